"""The sensors of a NovaStar wall."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import LIGHT_LUX, UnitOfElectricPotential, UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .novastar.coordinator import NovaStarCoordinator
from .novastar.entity import Card, NovaStarEntity
from .protocols.novastar.codec import Target
from .protocols.novastar.wall import Wall

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Description(SensorEntityDescription):
    """A sensor, and where its value is."""

    value: Callable[[Wall, Target], float | None]
    state_class: SensorStateClass = SensorStateClass.MEASUREMENT


CABINET_SENSORS = (
    Description(
        key="temperature",
        device_class=SensorDeviceClass.TEMPERATURE,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        value=lambda wall, card: wall.cabinets.health[card].temperature,
    ),
    Description(
        key="voltage",
        device_class=SensorDeviceClass.VOLTAGE,
        native_unit_of_measurement=UnitOfElectricPotential.VOLT,
        suggested_display_precision=1,
        value=lambda wall, card: wall.cabinets.health[card].voltage,
    ),
)
ILLUMINANCE = Description(
    key="illuminance",
    device_class=SensorDeviceClass.ILLUMINANCE,
    native_unit_of_measurement=LIGHT_LUX,
    value=lambda wall, card: wall.illuminance[card],
)


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[NovaStarCoordinator],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensors of the cards that the scan found."""
    coordinator = entry.runtime_data
    topology = coordinator.wall.topology
    async_add_entities(
        [Sensor(coordinator, row, cab) for cab in topology.cabinets for row in CABINET_SENSORS]
        + [Sensor(coordinator, ILLUMINANCE, card) for card in topology.senders if card.light_sensor]
    )


class Sensor(NovaStarEntity, SensorEntity):
    """One reading of one card."""

    entity_description: Description

    def __init__(self, coordinator: NovaStarCoordinator, row: Description, card: Card) -> None:
        super().__init__(coordinator, row, card)
        self._card = card

    @property
    @override
    def native_value(self) -> float | None:
        return self.entity_description.value(self.wall, self._card.target)
