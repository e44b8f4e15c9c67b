"""The entities of sending cards, function cards and monitor cards."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import LIGHT_LUX, REVOLUTIONS_PER_MINUTE

from ...controlled.entities import BinarySensorRow, Row, SensorRow, SwitchRow, named, numbered
from ...controlled.rows import DIAGNOSTIC, HUMIDITY, MEASUREMENT, TEMPERATURE, VOLTAGE
from ...protocols.novastar import registers
from ...protocols.novastar.readings import MonitorCard
from ...protocols.novastar.topology import FunctionCard, Sender
from .parts import FunctionCardPart, MonitoredCabinet, SenderPart

_ILLUMINANCE: dict[str, Any] = MEASUREMENT | {
    "device_class": SensorDeviceClass.ILLUMINANCE,
    "native_unit_of_measurement": LIGHT_LUX,
}

# Sending cards


def _curve(part: SenderPart) -> dict[str, Any]:
    setting = part.status.auto_brightness
    return asdict(setting.curve) if setting and setting.curve else {}


_CASCADED: tuple[Row[SenderPart], ...] = (
    SensorRow(**named("model"), **DIAGNOSTIC, value=lambda part: part.card.model_name),
    SensorRow(**named("firmware"), **DIAGNOSTIC, value=lambda part: part.card.firmware),
)
_LIGHT_SENSOR = SensorRow[SenderPart](
    key="illuminance", **_ILLUMINANCE, value=lambda part: part.status.illuminance
)
_CLASSIC: tuple[Row[SenderPart], ...] = (
    BinarySensorRow(
        **named("input_signal"),
        device_class=BinarySensorDeviceClass.CONNECTIVITY,
        value=lambda part: part.status.input_signal,
    ),
    BinarySensorRow(
        **named("redundant_port"),
        **DIAGNOSTIC,
        value=lambda part: None if (ports := part.status.redundant_ports) is None else bool(ports),
        attributes=lambda part: {"ports": [n + 1 for n in part.status.redundant_ports or ()]},
    ),
    SensorRow(
        **named("redundant_cabinets"),
        **MEASUREMENT,
        **DIAGNOSTIC,
        value=lambda part: part.status.redundant_cabinets,
    ),
    SwitchRow(
        **named("auto_brightness"),
        value=lambda part: setting.enabled if (setting := part.status.auto_brightness) else None,
        set=lambda part, on: part.senders.set_auto_brightness(part.card, on=on),
        attributes=_curve,
    ),
)


def sender_rows(sender: Sender) -> Iterator[Row[SenderPart]]:
    """Return the entities that a sending card's model and place give it."""
    if sender.target.sender:
        yield from _CASCADED
    if sender.light_sensor:
        yield _LIGHT_SENSOR
    if sender.classic:
        yield from _CLASSIC


# Function cards


def _relay(index: int) -> SwitchRow[FunctionCardPart]:
    return SwitchRow(
        **numbered("relay", index + 1),
        value=lambda part: part.status.relays[index],
        set=lambda part, on: part.function_cards.set_relay(part.card.target, index, on=on),
    )


def _rs485(reading: str, fields: dict[str, Any], port: int) -> SensorRow[FunctionCardPart]:
    return SensorRow(
        **numbered(f"rs485_{reading}", port + 1),
        **fields,
        value=lambda part: getattr(part.status.sensors[port], reading),
    )


def function_card_rows(card: FunctionCard) -> Iterator[Row[FunctionCardPart]]:
    """Return a function card's relays, and the sensors that the scan found on it."""
    yield from map(_relay, range(len(registers.RELAYS)))
    for port in card.mth300:
        yield _rs485("temperature", TEMPERATURE, port)
        yield _rs485("humidity", HUMIDITY, port)
    for port in card.ns048c:
        yield _rs485("illuminance", _ILLUMINANCE, port)


# Monitor cards


def _monitor[T](value: Callable[[MonitorCard], T]) -> Callable[[MonitoredCabinet], T | None]:
    return lambda cabinet: value(card) if (card := cabinet.monitor) else None


def _fan(index: int) -> SensorRow[MonitoredCabinet]:
    return SensorRow(
        **numbered("fan", index + 1),
        **MEASUREMENT,
        native_unit_of_measurement=REVOLUTIONS_PER_MINUTE,
        value=_monitor(lambda card: card.fans[index]),
    )


def _supply(index: int) -> SensorRow[MonitoredCabinet]:
    name = numbered("supply_voltage", index) if index else named("monitor_voltage")
    return SensorRow(**name, **VOLTAGE, value=_monitor(lambda card: card.voltages[index]))


def _door(index: int) -> BinarySensorRow[MonitoredCabinet]:
    return BinarySensorRow(
        **numbered("door", index + 1),
        device_class=BinarySensorDeviceClass.DOOR,
        value=_monitor(lambda card: card.doors[index]),
    )


MONITOR_CARD: tuple[Row[MonitoredCabinet], ...] = (
    SensorRow(
        **named("monitor_temperature"), **TEMPERATURE, value=_monitor(lambda card: card.temperature)
    ),
    SensorRow(**named("monitor_humidity"), **HUMIDITY, value=_monitor(lambda card: card.humidity)),
    *map(_fan, range(4)),
    *map(_supply, range(9)),
    BinarySensorRow(
        key="smoke",
        device_class=BinarySensorDeviceClass.SMOKE,
        value=_monitor(lambda card: card.smoke),
    ),
    *map(_door, range(2)),
)
