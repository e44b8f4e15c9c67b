"""The sensors of a NovaStar wall."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import (
    LIGHT_LUX,
    PERCENTAGE,
    REVOLUTIONS_PER_MINUTE,
    EntityCategory,
    UnitOfElectricPotential,
    UnitOfTemperature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.typing import StateType

from .novastar.coordinator import NovaStarCoordinator
from .novastar.entity import NovaStarEntity, Row, named, numbered
from .novastar.readings import controller, function_card, health, monitor
from .protocols.novastar.models import model
from .protocols.novastar.topology import Cabinet, Card, FunctionCard, Sender

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Description(Row, SensorEntityDescription):
    """A sensor, and where its value is."""

    value: Callable[[NovaStarEntity], StateType]


_measurement = partial(Description, state_class=SensorStateClass.MEASUREMENT)
_fact = partial(Description, entity_category=EntityCategory.DIAGNOSTIC)
_temperature = partial(
    _measurement,
    device_class=SensorDeviceClass.TEMPERATURE,
    native_unit_of_measurement=UnitOfTemperature.CELSIUS,
)
_humidity = partial(
    _measurement, device_class=SensorDeviceClass.HUMIDITY, native_unit_of_measurement=PERCENTAGE
)
_voltage = partial(
    _measurement,
    device_class=SensorDeviceClass.VOLTAGE,
    native_unit_of_measurement=UnitOfElectricPotential.VOLT,
    suggested_display_precision=1,
)
_illuminance = partial(
    _measurement, device_class=SensorDeviceClass.ILLUMINANCE, native_unit_of_measurement=LIGHT_LUX
)


def _hottest_cabinet(entity: NovaStarEntity) -> str | None:
    temperatures = entity.wall.cabinets.readings("temperature")
    cabinets = [cab for cab in entity.wall.topology.cabinets if cab.target in temperatures]
    hottest = max(cabinets, key=lambda cabinet: temperatures[cabinet.target], default=None)
    return entity.coordinator.name_of(hottest) if hottest else None


def _fan(index: int) -> Description:
    return _measurement(
        **numbered("fan", index + 1),
        native_unit_of_measurement=REVOLUTIONS_PER_MINUTE,
        value=monitor(lambda card: card.fans[index]),
    )


def _supply(index: int) -> Description:
    name = numbered("supply_voltage", index) if index else named("monitor_voltage")
    return _voltage(**name, value=monitor(lambda card: card.voltages[index]))


def _rs485(kind: Callable[..., Description], reading: str, port: int) -> Description:
    return kind(
        **numbered(f"rs485_{reading}", port + 1),
        value=lambda entity: getattr(function_card(entity).sensors[port], reading),
    )


WALL = (
    _temperature(
        **named("highest_temperature"),
        value=lambda e: max(e.wall.cabinets.readings("temperature").values(), default=None),
    ),
    Description(**named("hottest_cabinet"), value=_hottest_cabinet),
    _voltage(
        **named("lowest_voltage"),
        value=lambda e: min(e.wall.cabinets.readings("voltage").values(), default=None),
    ),
    _measurement(
        **named("cabinets_online"),
        value=lambda e: len(e.wall.cabinets.online),
        attributes=lambda e: {"expected": len(e.wall.topology.cabinets)},
    ),
)
CABINET = (
    _temperature(key="temperature", on_large_walls=True, value=lambda e: health(e).temperature),
    _voltage(key="voltage", value=lambda e: health(e).voltage),
    # A child device has no fields for these.
    _fact(**named("model"), value=lambda e: model(e.card(Cabinet).model).name),
    _fact(**named("firmware"), value=lambda e: e.card(Cabinet).firmware),
)
CABINET_HUMIDITY = _humidity(key="humidity", value=lambda e: health(e).humidity)
MONITOR_CARD = (
    _temperature(**named("monitor_temperature"), value=monitor(lambda card: card.temperature)),
    _humidity(**named("monitor_humidity"), value=monitor(lambda card: card.humidity)),
    *map(_fan, range(4)),
    *map(_supply, range(9)),
)
CASCADED_SENDER = (
    _fact(**named("model"), value=lambda e: e.card(Sender).model_name),
    _fact(**named("firmware"), value=lambda e: e.card(Sender).firmware),
)
ILLUMINANCE = _illuminance(key="illuminance", value=lambda e: controller(e).illuminance)
REDUNDANT_CABINETS = _measurement(
    **named("redundant_cabinets"),
    entity_category=EntityCategory.DIAGNOSTIC,
    value=lambda e: controller(e).redundant_cabinets,
)


def _rows(card: Card) -> Iterator[Description]:
    match card:
        case Cabinet():
            yield from CABINET
            yield from [CABINET_HUMIDITY] if card.humidity else ()
            yield from MONITOR_CARD if card.monitor else ()
        case Sender():
            yield from CASCADED_SENDER if card.target.sender else ()
            yield from [ILLUMINANCE] if card.light_sensor else ()
            yield from [REDUNDANT_CABINETS] if card.classic else ()
        case FunctionCard():
            yield from (_rs485(_temperature, "temperature", port) for port in card.mth300)
            yield from (_rs485(_humidity, "humidity", port) for port in card.mth300)
            yield from (_rs485(_illuminance, "illuminance", port) for port in card.ns048c)


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[NovaStarCoordinator],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensors of the cards that the scan found."""
    async_add_entities(Sensor.create_all(entry.runtime_data, WALL, _rows))


class Sensor(NovaStarEntity, SensorEntity):
    """One reading."""

    entity_description: Description

    @property
    @override
    def native_value(self) -> StateType:
        return self.entity_description.value(self)
