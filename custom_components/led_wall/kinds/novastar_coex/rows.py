"""The entities of a COEX controller and its screens, beyond those of every controlled wall."""

from collections.abc import Awaitable, Callable
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.number import NumberMode
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import REVOLUTIONS_PER_MINUTE, UnitOfTemperature

from ...controlled.entities import (
    BinarySensorRow,
    ButtonRow,
    NumberRow,
    Row,
    SelectRow,
    SensorRow,
    SwitchRow,
    named,
)
from ...controlled.parts import AnyPart, AnyScreen
from ...controlled.rows import DIAGNOSTIC, MEASUREMENT, TEMPERATURE, VOLTAGE
from ...protocols.coex.codec import COLOR_TEMPERATURES, GAMMAS
from ...protocols.coex.controller import CoexController
from ...protocols.coex.monitor import BACKUP_STATES
from ...protocols.coex.screen import CoexScreen
from ...protocols.coex.settings import PATTERNS
from ...protocols.coex.survey import Survey


def _called(key: str, identifier: str, name: str) -> dict[str, Any]:
    """Return the fields of a row for something that the controller has named."""
    return named(key) | {"key": f"{key}_{identifier}", "translation_placeholders": {"name": name}}


def _signal(survey: Survey, source_id: str, name: str) -> BinarySensorRow[AnyPart]:
    return BinarySensorRow(
        **_called("coex_signal", source_id, name),
        device_class=BinarySensorDeviceClass.CONNECTIVITY,
        value=lambda _: source.signal if (source := survey.sources.get(int(source_id))) else None,
    )


def _fan(survey: Survey, name: str) -> SensorRow[AnyPart]:
    return SensorRow(
        **_called("coex_fan", name, name),
        **MEASUREMENT,
        **DIAGNOSTIC,
        native_unit_of_measurement=REVOLUTIONS_PER_MINUTE,
        value=lambda _: survey.monitor.fans.get(name),
    )


def controller_rows(controller: CoexController) -> list[Row[AnyPart]]:
    """Return the controller's own health, and its inputs' signals."""
    survey, layout = controller.survey, controller.layout
    return [
        *(_signal(survey, source_id, name) for source_id, name in layout.inputs.items()),
        *(_fan(survey, name) for name in layout.fans),
        SensorRow(
            **named("mainboard_temperature"),
            **TEMPERATURE,
            **DIAGNOSTIC,
            value=lambda _: survey.monitor.temperature,
        ),
        SensorRow(
            **named("mainboard_voltage"),
            **VOLTAGE,
            **DIAGNOSTIC,
            value=lambda _: survey.monitor.voltage,
        ),
        SensorRow(
            **named("backup_state"),
            **DIAGNOSTIC,
            device_class=SensorDeviceClass.ENUM,
            options=list(BACKUP_STATES.values()),
            value=lambda _: survey.monitor.backup,
        ),
        SensorRow(
            **named("redundant_cabinets"),
            **MEASUREMENT,
            **DIAGNOSTIC,
            value=lambda _: controller.cabinets_on_backup,
        ),
        BinarySensorRow(
            **named("controller_fault"),
            device_class=BinarySensorDeviceClass.PROBLEM,
            value=lambda _: survey.monitor.faulty,
        ),
    ]


def link_rows(
    lost: Callable[[], list[str] | None], rescan: Callable[[], Awaitable[None]]
) -> list[Row[AnyPart]]:
    """Return the alarm for lost output links, and the button that accepts their loss."""
    return [
        BinarySensorRow(
            **named("port_down"),
            device_class=BinarySensorDeviceClass.PROBLEM,
            value=lambda _: None if (ports := lost()) is None else bool(ports),
            attributes=lambda _: {"ports": lost() or []},
        ),
        ButtonRow(**named("rescan"), press=lambda _: rescan()),
    ]


def screen_rows(screen: CoexScreen) -> list[Row[AnyScreen]]:
    """Return a screen's settings."""
    settings = screen.settings
    display = screen.display
    return [
        SwitchRow(
            **named("freeze"),
            value=lambda _: display.frozen,
            set=lambda _, on: display.set_frozen(on=on),
        ),
        SwitchRow(
            **named("cabinet_numbers"),
            assumed=True,
            value=lambda _: display.numbered,
            set=lambda _, on: display.set_numbered(on=on),
        ),
        SelectRow(
            key="test_pattern",
            translation_key="coex_test_pattern",
            assumed=True,
            choices=lambda _: list(PATTERNS),
            value=lambda _: settings.pattern,
            set=lambda _, name: settings.set_pattern(name),
        ),
        NumberRow(
            **named("color_temperature"),
            native_min_value=COLOR_TEMPERATURES[0],
            native_max_value=COLOR_TEMPERATURES[1],
            native_step=100,
            native_unit_of_measurement=UnitOfTemperature.KELVIN,
            mode=NumberMode.BOX,
            value=lambda _: settings.color_temperature,
            set=lambda _, kelvin: settings.set_color_temperature(round(kelvin)),
        ),
        NumberRow(
            **named("gamma"),
            native_min_value=GAMMAS[0],
            native_max_value=GAMMAS[1],
            native_step=0.1,
            mode=NumberMode.BOX,
            value=lambda _: settings.gamma,
            set=lambda _, gamma: settings.set_gamma(gamma),
        ),
    ]
