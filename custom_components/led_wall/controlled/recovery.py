"""An outage: when to try the link again, when to give up, and when to blame another program."""

from collections import deque
from collections.abc import Callable, Coroutine
from datetime import datetime
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ..common.alerts import Alert, Alerts
from ..common.const import DOMAIN

GRACE = 30.0
"""For this long after the link is lost, the entities stay available."""
FIRST_DELAY = 1.0
LONGEST_DELAY = 5.0
"""Short, because a wall that has had a power cut is bright until we are back."""
LONGEST_CONTESTED_DELAY = 20.0
"""Leaves another program some peace, and still ends within the grace."""
SETTLED_AFTER = 120.0
"""A link that we have kept for this long is no longer contested."""
_CONTESTS = 3
_CONTESTED = "link_contested"

type Job = Callable[[], Coroutine[Any, Any, None]]


class _Timer:
    """Runs a job once, after a delay."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, job: Job) -> None:
        self._hass = hass
        self._entry = entry
        self._job = job
        self._cancel: CALLBACK_TYPE | None = None

    @property
    def running(self) -> bool:
        return self._cancel is not None

    def start(self, delay: float) -> None:
        if not self.running:
            job = HassJob(self._fire, cancel_on_shutdown=True)
            self._cancel = async_call_later(self._hass, delay, job)

    def stop(self) -> None:
        if self._cancel:
            self._cancel()
        self._cancel = None

    @callback
    def _fire(self, _now: datetime) -> None:
        self._cancel = None
        self._entry.async_create_background_task(self._hass, self._job(), f"{DOMAIN} recovery")


class Recovery:
    """Calls `retry` with a growing delay, and `give_up` once an outage outlasts the grace."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, alerts: Alerts, retry: Job, give_up: Job
    ) -> None:
        self._hass = hass
        self._alerts = alerts
        self._retry = _Timer(hass, entry, retry)
        self._grace = _Timer(hass, entry, give_up)
        self._delay = FIRST_DELAY
        self._contests: deque[float] = deque(maxlen=_CONTESTS)
        self._contested = False
        # An alert from before a restart also needs the link to hold for a while.
        self._last_contest = hass.loop.time()

    @property
    def waiting(self) -> bool:
        """Return whether the next attempt is still to come."""
        return self._retry.running

    @callback
    def async_failed(self) -> None:
        """Arrange the next attempt."""
        self._grace.start(GRACE)
        if not self.waiting:
            longest = LONGEST_CONTESTED_DELAY if self._contested else LONGEST_DELAY
            self._retry.start(min(self._delay, longest))
            self._delay = min(2 * self._delay, longest)

    @callback
    def async_skip_wait(self) -> None:
        """Cancel the next attempt, because the caller makes it now."""
        self._retry.stop()

    @callback
    def async_contested(self) -> None:
        """Note a sign of another program. One alone may be a controller's restart."""
        self._last_contest = now = self._hass.loop.time()
        self._contests.append(now)
        if len(self._contests) == _CONTESTS and now - self._contests[0] < SETTLED_AFTER:
            self._contested = True
            self._alerts.async_show(_CONTESTED, [Alert(_CONTESTED)])

    @callback
    def async_succeeded(self) -> None:
        """Note that the controller answers."""
        self._grace.stop()
        if self._hass.loop.time() - self._last_contest >= SETTLED_AFTER:
            self.async_forget_contests()
        # While another program keeps taking the link, each attempt succeeds. Still back off.
        if not self._contested:
            self._delay = FIRST_DELAY

    @callback
    def async_stop(self) -> None:
        """Stop retrying."""
        self._retry.stop()
        self._grace.stop()
        self._delay = FIRST_DELAY

    @callback
    def async_forget_contests(self) -> None:
        """Stop blaming another program."""
        self._contests.clear()
        self._contested = False
        self._alerts.async_show(_CONTESTED, [])
