"""The gains, gamma and overheating threshold of a NovaStar wall."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EntityCategory, UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .novastar.coordinator import NovaStarCoordinator
from .novastar.entity import NovaStarEntity, Row, named
from .protocols.novastar import registers
from .protocols.novastar.registers import Register

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Description(Row, NumberEntityDescription):
    """A number, where its value is, and how to set it."""

    value: Callable[[NovaStarEntity], float | None]
    set: Callable[[NovaStarEntity, float], Awaitable[None]]
    entity_category: EntityCategory = EntityCategory.CONFIG


def _gain(key: str, register: Register[int]) -> Description:
    return Description(
        **named(key),
        native_min_value=0,
        native_max_value=255,
        native_step=1,
        value=lambda e: e.wall.settings.get(register),
        set=lambda e, value: e.wall.settings.set(register, round(value)),
    )


WALL = (
    _gain("red_gain", registers.RED),
    _gain("green_gain", registers.GREEN),
    _gain("blue_gain", registers.BLUE),
    _gain("virtual_red_gain", registers.VIRTUAL_RED),
    Description(
        **named("gamma"),
        native_min_value=1,
        native_max_value=4,
        native_step=0.1,
        mode=NumberMode.BOX,
        value=lambda e: tenths / 10 if (tenths := e.wall.settings.get(registers.GAMMA)) else None,
        set=lambda e, value: e.wall.settings.set_gamma(value),
    ),
    Description(
        **named("overheating_threshold"),
        device_class=NumberDeviceClass.TEMPERATURE,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        native_min_value=20,
        native_max_value=120,
        native_step=1,
        mode=NumberMode.BOX,
        needs_link=False,
        value=lambda e: e.coordinator.threshold,
        set=lambda e, value: e.coordinator.async_set_threshold(value),
    ),
)


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[NovaStarCoordinator],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the numbers."""
    async_add_entities(Number.create_all(entry.runtime_data, WALL))


class Number(NovaStarEntity, NumberEntity):
    """One setting of the wall."""

    entity_description: Description

    @property
    @override
    def native_value(self) -> float | None:
        return self.entity_description.value(self)

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self._command(self.entity_description.set(self, value))
