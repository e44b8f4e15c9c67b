"""The entities that every controlled wall and cabinet has."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.number import NumberDeviceClass, NumberMode
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import (
    PERCENTAGE,
    EntityCategory,
    UnitOfElectricPotential,
    UnitOfTemperature,
)

from ..protocols.controller import CabinetInfo
from ..protocols.screen import Choice, Extent, Screen
from .entities import BinarySensorRow, NumberRow, Row, SelectRow, SensorRow, SwitchRow, named
from .parts import AnyCabinet, AnyPart, AnyScreen

# Fields that sensors of one sort share.
MEASUREMENT: dict[str, Any] = {"state_class": SensorStateClass.MEASUREMENT}
DIAGNOSTIC: dict[str, Any] = {"entity_category": EntityCategory.DIAGNOSTIC}
TEMPERATURE: dict[str, Any] = MEASUREMENT | {
    "device_class": SensorDeviceClass.TEMPERATURE,
    "native_unit_of_measurement": UnitOfTemperature.CELSIUS,
}
HUMIDITY: dict[str, Any] = MEASUREMENT | {
    "device_class": SensorDeviceClass.HUMIDITY,
    "native_unit_of_measurement": PERCENTAGE,
}
VOLTAGE: dict[str, Any] = MEASUREMENT | {
    "device_class": SensorDeviceClass.VOLTAGE,
    "native_unit_of_measurement": UnitOfElectricPotential.VOLT,
    "suggested_display_precision": 1,
}


def _alarm(
    key: str, device_class: BinarySensorDeviceClass, labels: Callable[[AnyPart], Collection[str]]
) -> BinarySensorRow[AnyPart]:
    """Return an alarm for the whole wall that names the cabinets that raised it."""

    def attributes(part: AnyPart) -> dict[str, Any]:
        raised = labels(part)
        return {"cabinets": [each.name for each in part.wall.cabinets if each.label in raised]}

    return BinarySensorRow(
        **named(key),
        device_class=device_class,
        value=lambda part: bool(labels(part)),
        attributes=attributes,
    )


def _hottest_cabinet(part: AnyPart) -> str | None:
    temperatures = part.wall.readings("temperature")
    cabinets = [cabinet for cabinet in part.wall.cabinets if cabinet.label in temperatures]
    hottest = max(cabinets, key=lambda cabinet: temperatures[cabinet.label], default=None)
    return hottest.name if hottest else None


RELEASE_LINK = SwitchRow[AnyPart](
    **named("release_link"),
    needs_link=False,
    value=lambda part: part.wall.released,
    set=lambda part, on: part.wall.async_release(released=on),
)
_SUMMARY: tuple[Row[AnyPart], ...] = (
    SensorRow(
        **named("highest_temperature"),
        **TEMPERATURE,
        value=lambda part: max(part.wall.readings("temperature").values(), default=None),
    ),
    SensorRow(**named("hottest_cabinet"), value=_hottest_cabinet),
    SensorRow(
        **named("lowest_voltage"),
        **VOLTAGE,
        value=lambda part: min(part.wall.readings("voltage").values(), default=None),
    ),
    SensorRow(
        **named("cabinets_online"),
        **MEASUREMENT,
        value=lambda part: len(part.wall.cabinets) - len(part.wall.data.lost),
        attributes=lambda part: {"expected": len(part.wall.cabinets)},
    ),
    _alarm("cabinet_lost", BinarySensorDeviceClass.PROBLEM, lambda part: part.wall.data.lost),
    _alarm("overheating", BinarySensorDeviceClass.HEAT, lambda part: part.wall.overheating),
    NumberRow(
        **named("overheating_threshold"),
        device_class=NumberDeviceClass.TEMPERATURE,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        native_min_value=20,
        native_max_value=120,
        native_step=1,
        mode=NumberMode.BOX,
        needs_link=False,
        value=lambda part: part.wall.threshold,
        set=lambda part, celsius: part.wall.async_set_threshold(celsius),
    ),
)
_SMOKE = _alarm(
    "any_smoke",
    BinarySensorDeviceClass.SMOKE,
    lambda part: {label for label, reading in part.wall.data.readings.items() if reading.smoke},
)
_CABINET: tuple[Row[AnyCabinet], ...] = (
    SensorRow(
        key="temperature",
        **TEMPERATURE,
        flicker=0.5,
        value=lambda cabinet: cabinet.reading.temperature,
    ),
    SensorRow(key="voltage", **VOLTAGE, flicker=0.1, value=lambda cabinet: cabinet.reading.voltage),
    SensorRow(**named("firmware"), **DIAGNOSTIC, value=lambda cabinet: cabinet.info.firmware),
)
# A child device has no field for its model or its firmware.
_MODEL = SensorRow[AnyCabinet](**named("model"), **DIAGNOSTIC, value=lambda part: part.info.model)
_CABINET_HUMIDITY = SensorRow[AnyCabinet](
    key="humidity", **HUMIDITY, value=lambda cabinet: cabinet.reading.humidity
)


def summary_rows(cabinets: Collection[CabinetInfo]) -> tuple[Row[AnyPart], ...]:
    """Return the sensors and alarms that speak for all cabinets."""
    if any(cabinet.detects_smoke for cabinet in cabinets):
        return (*_SUMMARY, _SMOKE)
    return _SUMMARY if cabinets else ()


@cache
def _named_model(model: str) -> SensorRow[AnyCabinet]:
    """Return a Model sensor that starts disabled. The device's page shows only its name."""
    placeholders = {"model": model}
    return replace(
        _MODEL, translation_key="named_model", translation_placeholders=placeholders, labelled=True
    )


def cabinet_rows(cabinet: AnyCabinet) -> tuple[Row[AnyCabinet], ...]:
    """Return one cabinet's sensors."""
    model = cabinet.info.model
    rows = (*_CABINET, _named_model(model) if model and cabinet.one_of_many else _MODEL)
    return (*rows, _CABINET_HUMIDITY) if cabinet.info.measures_humidity else rows


def screen_rows(screen: Screen) -> list[Row[AnyScreen]]:
    """Return a screen's Input and Preset, where it has them."""
    choices = (("input", screen.inputs), ("preset", screen.presets))
    return [_choice(key, choice) for key, choice in choices if choice]


def _choice(key: str, choice: Choice) -> SelectRow[AnyScreen]:
    return SelectRow(
        key=key,
        translation_key=f"experimental_{key}" if choice.experimental else key,
        labelled=choice.experimental,
        attributes=(lambda _: {"experimental": True}) if choice.experimental else None,
        entity_category=None,
        assumed=choice.assumed,
        choices=lambda _: choice.options,
        value=lambda _: choice.current,
        # A preset may bring a brightness of its own.
        set=lambda part, option: part.control.async_disturb(
            lambda: choice.select(option), Extent.ONE
        ),
    )
