"""What all NovaStar entities share."""

from typing import override

from homeassistant.helpers.device_registry import ChildDeviceInfo, DeviceInfo
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from ..const import DOMAIN
from ..protocols.novastar.codec import Target
from ..protocols.novastar.topology import Cabinet, FunctionCard, Sender
from .coordinator import NovaStarCoordinator

type Card = Sender | Cabinet | FunctionCard

_PARTS = {Sender: "sending_card", Cabinet: "cabinet", FunctionCard: "function_card"}


def card_id(entry_id: str, card: Card | None) -> str:
    """Return a card's identifier. The first on the link, like None, is the wall's own device.

    Controllers have no serial number to rely on, so the config entry stands for the wall.
    """
    if card is None or card.target.label == "1":
        return entry_id
    return f"{entry_id}_{_PARTS[type(card)]}_{card.target.label}"


class NovaStarEntity(CoordinatorEntity[NovaStarCoordinator]):
    """An entity of the wall, or of one of its cards."""

    _attr_has_entity_name = True

    def __init__(
        self,
        coordinator: NovaStarCoordinator,
        description: EntityDescription,
        card: Card | None = None,
    ) -> None:
        super().__init__(coordinator)
        self.entity_description = description
        self.wall = coordinator.wall
        self._target: Target | None = card.target if card else None
        entry_id = coordinator.config_entry.entry_id
        identifier = card_id(entry_id, card)
        self._attr_unique_id = f"{identifier}_{description.key}"
        if card is None or identifier == entry_id:
            self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, identifier)})
        else:
            self._attr_device_info = ChildDeviceInfo(
                identifiers={(DOMAIN, identifier)},
                parent_device_id=coordinator.device.id,
                translation_key=_PARTS[type(card)],
                translation_placeholders={"label": card.target.label},
            )

    @property
    @override
    def available(self) -> bool:
        return super().available and self._target not in self.wall.cabinets.offline
