"""What all NovaStar entities share."""

from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass
from typing import Any, Self, override

from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from ..protocols.novastar.topology import Cabinet, Card
from ..translate import translate_errors
from .coordinator import NovaStarCoordinator
from .devices import card_id, device_info

SMALL_WALL = 32
"""Up to this many cabinets, all their entities are enabled."""


def named(key: str) -> dict[str, Any]:
    """Return the fields of a description whose name is translated under its key."""
    return {"key": key, "translation_key": key}


def numbered(key: str, number: int) -> dict[str, Any]:
    """Return the fields of a description that is one of several."""
    placeholders = {"number": str(number)}
    return named(key) | {"key": f"{key}_{number}", "translation_placeholders": placeholders}


@dataclass(frozen=True, kw_only=True)
class Row(EntityDescription):
    """The part of a description that every platform's table has."""

    attributes: Callable[[NovaStarEntity], dict[str, Any]] | None = None
    on_large_walls: bool = False
    """Whether a cabinet's entity is enabled however many cabinets there are."""
    needs_link: bool = True


class NovaStarEntity(CoordinatorEntity[NovaStarCoordinator]):
    """An entity of the wall, or of one of its cards."""

    _attr_has_entity_name = True
    entity_description: Row

    def __init__(
        self, coordinator: NovaStarCoordinator, row: Row, card: Card | None = None
    ) -> None:
        super().__init__(coordinator)
        self.entity_description = row
        self.wall = coordinator.wall
        self._card = card
        self._attr_unique_id = f"{card_id(coordinator.config_entry.entry_id, card)}_{row.key}"
        self._attr_device_info = device_info(coordinator.device, card)
        if isinstance(card, Cabinet) and len(self.wall.topology.cabinets) > SMALL_WALL:
            self._attr_entity_registry_enabled_default = row.on_large_walls

    @classmethod
    def create_all(
        cls,
        coordinator: NovaStarCoordinator,
        wall_rows: Iterable[Row],
        card_rows: Callable[[Card], Iterable[Row]] = lambda _: (),
    ) -> list[Self]:
        """Return the entities of each card, and of the wall if it has cabinets."""
        topology = coordinator.wall.topology
        entities = [cls(coordinator, row) for row in wall_rows if topology.cabinets]
        return entities + [cls(coordinator, row, c) for c in topology.cards for row in card_rows(c)]

    def card[C: Card](self, kind: type[C]) -> C:
        """Return the entity's card, whose kind its table knows."""
        assert isinstance(self._card, kind)  # noqa: S101
        return self._card

    @property
    @override
    def available(self) -> bool:
        if not self.entity_description.needs_link:
            return True
        card = self._card
        return self.coordinator.connected and (card is None or self.wall.answers(card.target))

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        attributes = self.entity_description.attributes
        return attributes(self) if attributes else None

    @translate_errors
    async def _command(self, command: Awaitable[None]) -> None:
        """Carry a command out, and show what it changed, even if it failed half way."""
        try:
            if self.entity_description.needs_link:
                await self.coordinator.async_reconnect()
            await command
        finally:
            self.coordinator.async_update_listeners()
