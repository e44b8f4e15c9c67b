"""The switches of a NovaStar wall."""

from collections.abc import Awaitable, Callable, Iterator
from dataclasses import asdict, dataclass
from typing import Any, override

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .novastar.coordinator import NovaStarCoordinator
from .novastar.entity import NovaStarEntity, Row, named, numbered
from .novastar.readings import controller, function_card
from .protocols.novastar import registers
from .protocols.novastar.topology import Card, FunctionCard, Sender

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Description(Row, SwitchEntityDescription):
    """A switch, where its value is, and how to set it."""

    value: Callable[[NovaStarEntity], bool | None]
    set: Callable[[NovaStarEntity, bool], Awaitable[None]]
    entity_category: EntityCategory = EntityCategory.CONFIG
    """Keeps a switch out of actions on a device or area, which are meant for the light."""


def _relay(index: int) -> Description:
    return Description(
        **numbered("relay", index + 1),
        value=lambda e: function_card(e).relays[index],
        set=lambda e, on: e.wall.function_cards.set_relay(
            e.card(FunctionCard).target, index, on=on
        ),
    )


def _curve(entity: NovaStarEntity) -> dict[str, Any]:
    setting = controller(entity).auto_brightness
    return asdict(setting.curve) if setting and setting.curve else {}


FREEZE = Description(
    **named("freeze"),
    value=lambda e: None if (value := e.wall.settings.get(registers.FREEZE)) is None else value > 0,
    set=lambda e, on: e.wall.settings.set(registers.FREEZE, registers.ON if on else registers.OFF),
)
RELEASE_LINK = Description(
    **named("release_link"),
    needs_link=False,
    value=lambda e: e.coordinator.released,
    set=lambda e, on: e.coordinator.async_release(released=on),
)
AUTO_BRIGHTNESS = Description(
    **named("auto_brightness"),
    value=lambda e: setting.enabled if (setting := controller(e).auto_brightness) else None,
    set=lambda e, on: e.wall.controllers.set_auto_brightness(e.card(Sender), on=on),
    attributes=_curve,
)
RELAYS = tuple(map(_relay, range(len(registers.RELAYS))))


def _rows(card: Card) -> Iterator[Description]:
    yield from [AUTO_BRIGHTNESS] if isinstance(card, Sender) and card.classic else ()
    yield from RELAYS if isinstance(card, FunctionCard) else ()


def _withdraw_from_assist(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Stop Assist from switching, along with their area, what was registered without a category.

    Home Assistant exposed those by default. One that its owner has named is in use, and stays.
    This happens once, because adding the entity stores its category.
    """
    for row in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        in_use = row.name or any(isinstance(alias, str) for alias in row.aliases)
        if row.domain == Platform.SWITCH and row.entity_category is None and not in_use:
            async_expose_entity(hass, "conversation", row.entity_id, should_expose=False)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: ConfigEntry[NovaStarCoordinator],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the switches."""
    _withdraw_from_assist(hass, entry)
    coordinator = entry.runtime_data
    release = Switch(coordinator, RELEASE_LINK)
    async_add_entities([release, *Switch.create_all(coordinator, [FREEZE], _rows)])


class Switch(NovaStarEntity, SwitchEntity):
    """One switch."""

    entity_description: Description

    @property
    @override
    def is_on(self) -> bool | None:
        return self.entity_description.value(self)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._command(self.entity_description.set(self, True))  # noqa: FBT003

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._command(self.entity_description.set(self, False))  # noqa: FBT003
