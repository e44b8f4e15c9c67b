"""Tells the owner what is wrong with a wall. Every repair of the integration is made here.

A wall shows its alerts in groups, and gives a group whole each time. An alert that has lasted for
its delay becomes a repair, a line in the log and a message. It ends when its group is given
without it. Alerts are stored, so a restart neither ends one nor begins it again, and Home
Assistant remembers that its repair was ignored.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import partial

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_call_later

from ..base.errors import DeviceError
from .const import CONF_ALERT_UNREACHABLE, DOMAIN, LOGGER
from .messenger import Messenger
from .storage import ALERTS, Memory
from .translate import describe_locally, text

FAULT_DELAY = 60.0
"""How long a lost part or a fault must last, so that a restart or a replugged cable is no alert."""
UNREACHABLE_DELAY = 300.0
_UNREACHABLE = "unreachable"
_MOST_NAMED = 5


@dataclass(frozen=True, slots=True)
class Alert:
    """Something that is wrong at present."""

    key: str
    """Names its texts among the translations' `issues`."""
    details: Mapping[str, str] = field(default_factory=dict)
    """Their placeholders, beside the wall's `name`."""
    delay: float = 0
    severity: str = ir.IssueSeverity.WARNING
    subject: str = ""
    """Tells alerts with one key apart, where a wall can have several. Unique across walls."""
    logged: bool = True
    """False if the log has said so already."""


def listed(names: Sequence[str]) -> dict[str, str]:
    """Return the placeholders `parts` and `count`. A phone has no room for a thousand names."""
    parts = ", ".join(names[:_MOST_NAMED])
    if len(names) > _MOST_NAMED:
        parts += f" … (+{len(names) - _MOST_NAMED})"
    return {"parts": parts, "count": str(len(names))}


def wall_name(hass: HomeAssistant, entry: ConfigEntry) -> str:
    """Return the wall's name as its owner chose it, on its device or its entry."""
    devices = dr.async_get(hass)
    device = devices.async_get_device_by_identifier((DOMAIN, entry.entry_id), entry.entry_id)
    return (device and device.name_by_user) or entry.title


@callback
def async_withdraw_repairs(hass: HomeAssistant, memory: Memory) -> None:
    """Delete the repairs of a wall that is disabled or removed."""
    for issue_id in memory.data.get(ALERTS, {}):
        ir.async_delete_issue(hass, DOMAIN, issue_id)


@dataclass(slots=True)
class _Case:
    group: str
    alert: Alert
    cancel_delay: CALLBACK_TYPE | None = None
    """Set for as long as the alert hasn't lasted long enough."""


class Alerts:
    """The alerts of one wall."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory) -> None:
        self._hass = hass
        self._entry = entry
        self._memory = memory
        self._messenger = Messenger(hass, entry, memory)
        self._cases: dict[str, _Case] = {}
        """By the id of the repair."""
        self._listeners: list[CALLBACK_TYPE] = []
        self._name = ""

    @callback
    def async_start(self) -> None:
        """Bring back the stored alerts. They last until the wall is known to be free of them."""
        self._messenger.async_start()
        self._name = wall_name(self._hass, self._entry)
        for issue_id, stored in self._memory.data.get(ALERTS, {}).items():
            self._cases[issue_id] = _Case(stored["group"], Alert(**stored["alert"]))
            self._publish(issue_id)
        self._listeners = [
            self._hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, self._check_name),
            async_dispatcher_connect(self._hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._check_name),
        ]

    async def async_stop(self) -> None:
        """Raise no more alerts. The repairs stay, unless the wall is being disabled."""
        while self._listeners:
            self._listeners.pop()()
        for group in self.groups:
            self.async_suspend(group)
        await self._messenger.async_stop()
        if self._entry.disabled_by:
            async_withdraw_repairs(self._hass, self._memory)

    @property
    def groups(self) -> set[str]:
        """Return the groups that have an alert."""
        return {case.group for case in self._cases.values()}

    @callback
    def async_show(self, group: str, alerts: Sequence[Alert]) -> None:
        """Say all that is wrong in a group at present."""
        if not self._listeners:
            return
        present = {f"{each.key}_{each.subject or self._entry.entry_id}": each for each in alerts}
        for issue_id, case in list(self._cases.items()):
            if case.group == group and issue_id not in present:
                self._end(issue_id)
        for issue_id, alert in present.items():
            if issue_id in self._cases:
                self._update(issue_id, alert)
            else:
                self._add(issue_id, _Case(group, alert))

    @callback
    def async_suspend(self, group: str) -> None:
        """Say that nothing is known of a group at present. Its repairs stay, and none is added."""
        for issue_id, case in list(self._cases.items()):
            if case.group == group and case.cancel_delay:
                self._end(issue_id)

    @property
    def expects_outages(self) -> bool:
        """Return whether the wall is switched off at the mains, so that silence is no fault."""
        return not self._entry.options.get(CONF_ALERT_UNREACHABLE, True)

    @callback
    def async_show_outage(self, error: DeviceError | None, address: str) -> None:
        """Say why the wall doesn't answer, or with None, that it does."""
        alerts = []
        if error and not self.expects_outages:
            details = {"reason": describe_locally(self._hass, error), "address": address}
            severity = ir.IssueSeverity.ERROR
            alerts.append(Alert(_UNREACHABLE, details, UNREACHABLE_DELAY, severity, logged=False))
        self.async_show(_UNREACHABLE, alerts)

    def _add(self, issue_id: str, case: _Case) -> None:
        self._cases[issue_id] = case
        if not case.alert.delay:
            self._begin(issue_id)
            return
        job = HassJob(partial(self._begin, issue_id), cancel_on_shutdown=True)
        case.cancel_delay = async_call_later(self._hass, case.alert.delay, job)

    @callback
    def _begin(self, issue_id: str, _now: datetime | None = None) -> None:
        case = self._cases[issue_id]
        case.cancel_delay = None
        self._publish(issue_id)
        self._store()
        if case.alert.logged:
            placeholders = {"name": self._name, **case.alert.details}
            title = text(self._hass, "en", f"issues.{case.alert.key}.title", placeholders)
            if reason := case.alert.details.get("reason"):
                title += f": {reason}"
            LOGGER.warning("%s", title)

    def _update(self, issue_id: str, alert: Alert) -> None:
        case = self._cases[issue_id]
        if alert == case.alert:
            return
        case.alert = alert
        if not case.cancel_delay:
            self._publish(issue_id)
            self._store()

    def _end(self, issue_id: str) -> None:
        case = self._cases.pop(issue_id)
        if case.cancel_delay:
            case.cancel_delay()
            return
        ir.async_delete_issue(self._hass, DOMAIN, issue_id)
        self._messenger.async_ended(issue_id)
        self._store()

    def _publish(self, issue_id: str) -> None:
        alert = self._cases[issue_id].alert
        placeholders = {"name": self._name, **alert.details}
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity(alert.severity),
            translation_key=alert.key,
            translation_placeholders=placeholders,
        )
        self._messenger.async_lasts(issue_id, alert.key, placeholders)

    def _raised(self) -> dict[str, _Case]:
        return {issue_id: case for issue_id, case in self._cases.items() if not case.cancel_delay}

    def _store(self) -> None:
        stored = {
            issue_id: {"group": case.group, "alert": asdict(case.alert)}
            for issue_id, case in self._raised().items()
        }
        self._memory.async_update(**{ALERTS: stored})

    @callback
    def _check_name(self, *_cause: object) -> None:
        if (name := wall_name(self._hass, self._entry)) != self._name:
            self._name = name
            for issue_id in self._raised():
                self._publish(issue_id)
