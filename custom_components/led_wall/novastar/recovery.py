"""When to try a lost link again, and when to tell the user that another program wants it."""

from collections import deque
from collections.abc import Callable, Coroutine
from datetime import datetime
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_call_later

from ..const import DOMAIN

FIRST_DELAY = 1.0
LONGEST_DELAY = 30.0
SETTLED_AFTER = 120.0
"""A link that we have kept for this long is no longer contested."""
_CONTESTS = 3


class Recovery:
    """Retries with a growing delay."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        retry: Callable[[], Coroutine[Any, Any, None]],
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._retry = retry
        self._issue_id = f"link_contested_{entry.entry_id}"
        self._delay = FIRST_DELAY
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._contests: deque[float] = deque(maxlen=_CONTESTS)

    @callback
    def async_failed(self) -> None:
        """Arrange the next attempt."""
        if self._cancel_timer is None:
            job = HassJob(self._due, cancel_on_shutdown=True)
            self._cancel_timer = async_call_later(self._hass, self._delay, job)
            self._delay = min(2 * self._delay, LONGEST_DELAY)

    @callback
    def _due(self, _now: datetime) -> None:
        self._cancel_timer = None
        self._entry.async_create_background_task(self._hass, self._retry(), f"{DOMAIN} reconnect")

    @callback
    def async_contested(self) -> None:
        """Note a sign of another program. One alone may be a controller's restart."""
        self._contests.append(now := self._hass.loop.time())
        if len(self._contests) == _CONTESTS and now - self._contests[0] < SETTLED_AFTER:
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                self._issue_id,
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key="link_contested",
                translation_placeholders={"name": self._entry.title},
            )

    @callback
    def async_succeeded(self) -> None:
        """Note a good poll."""
        if self._contests and self._hass.loop.time() - self._contests[-1] >= SETTLED_AFTER:
            self._forget_contests()
        # In a tug of war each attempt succeeds, and must still come later than the last.
        if len(self._contests) < _CONTESTS:
            self._delay = FIRST_DELAY

    @callback
    def async_stop(self) -> None:
        """Stop retrying."""
        if self._cancel_timer:
            self._cancel_timer()
        self._cancel_timer, self._delay = None, FIRST_DELAY
        self._forget_contests()

    def _forget_contests(self) -> None:
        self._contests.clear()
        ir.async_delete_issue(self._hass, DOMAIN, self._issue_id)
