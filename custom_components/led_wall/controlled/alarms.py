"""The alerts that every controlled wall has: its cabinets, and what keeps it from dimming."""

from collections.abc import Collection, Iterable

from homeassistant.helpers.issue_registry import IssueSeverity

from ..base.errors import DeviceError
from ..common.alerts import FAULT_DELAY, Alert, listed
from ..protocols.controller import LockedError
from .control import ScreenControl
from .parts import AnyCabinet


def cabinet_alerts(
    cabinets: Collection[AnyCabinet],
    *,
    smoking: Collection[str],
    overheating: Collection[str],
    lost: Collection[str],
) -> list[Alert]:
    """Return one alert for each sort of fault, however many cabinets have it."""
    faults = (
        ("smoke", smoking, 0.0, IssueSeverity.CRITICAL),
        ("overheating", overheating, 0.0, IssueSeverity.ERROR),
        ("cabinet_lost", lost, FAULT_DELAY, IssueSeverity.ERROR),
    )
    alerts = []
    for key, labels, delay, severity in faults:
        if labels:
            names = [cabinet.name for cabinet in cabinets if cabinet.label in labels]
            alerts.append(Alert(key, listed(names), delay, severity))
    return alerts


def cable_alerts(
    cabinets: Collection[AnyCabinet], faults: Collection[str], *, experimental: bool
) -> list[Alert]:
    """Return one alert for all failing cables, which names the cabinet at each fault."""
    if not faults:
        return []
    key = "experimental_bit_errors" if experimental else "bit_errors"
    names = [cabinet.name for cabinet in cabinets if cabinet.label in faults]
    return [Alert(key, listed(names))]


def dimming_alerts(
    controls: Iterable[ScreenControl], link_error: DeviceError | None, *, released: bool
) -> list[Alert]:
    """Return what keeps the wall from being dimmed."""
    keys = set()
    refused = False
    for control in controls:
        if control.keeper.automatic_left_off:
            keys.add("auto_brightness_off")
        if not control.keeper.darker_level_waits:
            continue
        if released:
            keys.add("released_while_dimming")
        elif isinstance(link_error or control.dimmer.refusal, LockedError):
            keys.add("locked_while_dimming")
        elif control.dimmer.refusal:
            refused = True
    alerts = [Alert(key) for key in sorted(keys)]
    if refused:
        alerts.append(Alert("dimming_refused", delay=FAULT_DELAY, severity=IssueSeverity.ERROR))
    return alerts
