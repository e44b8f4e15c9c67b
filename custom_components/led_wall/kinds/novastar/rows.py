"""The entities of a NovaStar wall as a whole, beyond those of every controlled wall."""

from collections.abc import Mapping

from homeassistant.components.number import NumberMode

from ...controlled.entities import ButtonRow, NumberRow, Row, SelectRow, SwitchRow, named
from ...protocols.novastar import registers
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
    return None if (value := _settings(part).get(registers.FREEZE)) is None else value > 0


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
    SwitchRow(
        **named("freeze"),
        value=_frozen,
        set=lambda part, on: _settings(part).set(
            registers.FREEZE, registers.ON if on else registers.OFF
        ),
    ),
)
