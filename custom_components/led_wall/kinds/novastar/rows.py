"""The entities of a NovaStar wall as a whole, beyond those of every controlled wall."""

from collections.abc import Mapping

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.number import NumberMode
from homeassistant.util import slugify

from ...controlled.entities import (
    BinarySensorRow,
    ButtonRow,
    NumberRow,
    Row,
    SelectRow,
    SwitchRow,
    named,
)
from ...controlled.rows import DIAGNOSTIC
from ...protocols.novastar import registers
from ...protocols.novastar.families import Controls
from ...protocols.novastar.registers import Register
from ...protocols.novastar.settings import CALIBRATIONS, PATTERNS, Settings
from .parts import Whole


def _settings(part: Whole) -> Settings:
    return part.wall.controller.settings


def _gain(key: str, register: Register[int]) -> NumberRow[Whole]:
    return NumberRow(
        **named(key),
        native_min_value=0,
        native_max_value=255,
        native_step=1,
        value=lambda part: _settings(part).get(register),
        set=lambda part, value: _settings(part).set(register, round(value)),
    )


def _choice(key: str, register: Register[int], names: Mapping[int, str]) -> SelectRow[Whole]:
    """Return a select for a register. Of two values with one name, the first is written."""
    values = {name: value for value, name in reversed(list(names.items()))}
    options = list(dict.fromkeys(names.values()))

    def current(part: Whole) -> str | None:
        value = _settings(part).get(register)
        return None if value is None else names.get(value)

    return SelectRow(
        **named(key),
        choices=lambda _: options,
        value=current,
        set=lambda part, option: _settings(part).set(register, values[option]),
    )


def _gamma(part: Whole) -> float | None:
    return tenths / 10 if (tenths := _settings(part).get(registers.GAMMA)) else None


def _frozen(part: Whole) -> bool | None:
    if part.wall.controller.processor.frozen:
        return True
    return None if (value := _settings(part).get(registers.FREEZE)) is None else value > 0


async def _freeze(part: Whole, on: bool) -> None:  # noqa: FBT001
    """Prefer the processor's freeze, which its front panel shows and can end. End both."""
    processor = part.wall.controller.processor
    if not on:
        await processor.end_freeze()
    elif await processor.freeze():
        return
    await _settings(part).set(registers.FREEZE, registers.ON if on else registers.OFF)


def _signal(name: str) -> BinarySensorRow[Whole]:
    return BinarySensorRow(
        key=f"signal_{slugify(name)}",
        translation_key="connector_signal",
        translation_placeholders={"name": name},
        device_class=BinarySensorDeviceClass.CONNECTIVITY,
        **DIAGNOSTIC,
        value=lambda part: part.wall.controller.processor.signals.get(name),
    )


def signal_rows(controls: Controls) -> list[Row[Whole]]:
    """Return a sensor for each input whose signal the model reports."""
    return [_signal(name) for name in controls.signals.places] if controls.signals else []


RESCAN = ButtonRow[Whole](**named("rescan"), press=lambda part: part.wall.async_rescan())
CABINET_SETTINGS: tuple[Row[Whole], ...] = (
    ButtonRow(**named("save"), press=lambda part: part.wall.async_save()),
    _gain("red_gain", registers.RED),
    _gain("green_gain", registers.GREEN),
    _gain("blue_gain", registers.BLUE),
    _gain("virtual_red_gain", registers.VIRTUAL_RED),
    NumberRow(
        **named("gamma"),
        native_min_value=1,
        native_max_value=4,
        native_step=0.1,
        mode=NumberMode.BOX,
        value=_gamma,
        set=lambda part, value: _settings(part).set_gamma(value),
    ),
    _choice("test_pattern", registers.PATTERN, PATTERNS),
    _choice("calibration", registers.CALIBRATION, CALIBRATIONS),
    SwitchRow(**named("freeze"), value=_frozen, set=_freeze),
)
