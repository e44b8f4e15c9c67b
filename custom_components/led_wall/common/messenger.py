"""Sends the notify entities in a wall's options one message when an alert begins and ends."""

import asyncio
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import timedelta

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE, Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval

from .const import CONF_NOTIFY, DOMAIN, LOGGER
from .sky import system_time
from .storage import MESSAGES, Memory
from .translate import local_message, text

_QUIET_TIMES = (0, 600, 7200)
"""For how many seconds an alert must stay away before its end is sent, by how often it has come
back. That is what keeps a flapping cabinet from flooding a phone."""
_COMES_BACK_WITHIN = 7200
_FORGOTTEN_AFTER = 24 * 3600
"""An end that couldn't be sent for this long is no news."""
_CHECK_INTERVAL = timedelta(seconds=15)
_RETRY_DELAYS = (60, 300, 900, 3600)
"""The seconds between attempts at a message. They outlast a router's restart, and they are few,
because a notifier that raises an error may have delivered the message all the same."""
_SEND_TIME = 30


@dataclass(slots=True)
class _Story:
    """What was said of one alert. It is kept for a while after the end, in case it comes back."""

    key: str
    placeholders: Mapping[str, str]
    told: list[str] = field(default_factory=list)
    """The notify entities that know of its beginning, and not yet of its end."""
    ended: float | None = None
    comebacks: int = 0
    failures: Mapping[str, list[float]] = field(default_factory=dict)
    """For each notify entity, the times of the failed attempts at its next message."""

    def is_due(self, target: str, now: float) -> bool:
        """Return whether to tell a notify entity of the beginning or the end now."""
        failed = self.failures.get(target)
        if failed and abs(now - failed[-1]) < _RETRY_DELAYS[len(failed) - 1]:
            return False
        if target in self.told:
            return self.is_over(now)
        return self.ended is None

    def note_attempt(self, target: str, now: float, *, succeeded: bool) -> None:
        """Note an attempt at a message. The last one counts as delivered, whatever came of it."""
        # The lists and mappings are replaced, because the stored data shares them.
        failures = dict(self.failures)
        failed = failures.pop(target, [])
        if not succeeded and len(failed) < len(_RETRY_DELAYS):
            failures[target] = [*failed, now]
        elif target in self.told:
            self.told = [each for each in self.told if each != target]
        else:
            self.told = [*self.told, target]
        self.failures = failures

    def is_over(self, now: float) -> bool:
        quiet_time = _QUIET_TIMES[min(self.comebacks, len(_QUIET_TIMES) - 1)]
        return self.ended is not None and abs(now - self.ended) >= quiet_time

    def is_forgotten(self, now: float) -> bool:
        if self.ended is None:
            return False
        if self.told:
            return now - self.ended > _FORGOTTEN_AFTER
        return now - self.ended > max(_QUIET_TIMES) + _COMES_BACK_WITHIN


class Messenger:
    """Stores who was told what, so that a restart repeats no message and loses none."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory) -> None:
        self._hass = hass
        self._entry = entry
        self._memory = memory
        self._targets: list[str] = entry.options.get(CONF_NOTIFY, [])
        self._stories: dict[str, _Story] = {}
        self._sending: dict[str, asyncio.Task[None]] = {}
        """Each notify entity has a task of its own, so that a slow one holds up no other."""
        self._stop_retrying: CALLBACK_TYPE | None = None

    @callback
    def async_start(self) -> None:
        """Send what is still owed. A phone's notify entity may load long after the wall."""
        if not self._targets:
            self._store()
            return
        stored = self._memory.data.get(MESSAGES, {})
        self._stories = {alert_id: _Story(**fields) for alert_id, fields in stored.items()}
        self._stop_retrying = async_track_time_interval(
            self._hass, self._catch_up, _CHECK_INTERVAL, cancel_on_shutdown=True
        )
        self._catch_up()

    async def async_stop(self) -> None:
        """Send no more."""
        if self._stop_retrying:
            self._stop_retrying()
            self._stop_retrying = None
        for task in self._sending.values():
            task.cancel()
        await asyncio.gather(*self._sending.values(), return_exceptions=True)

    @callback
    def async_lasts(self, alert_id: str, key: str, placeholders: Mapping[str, str]) -> None:
        """Note that an alert has begun, or goes on with other details."""
        if not self._targets:
            return
        story = self._stories.setdefault(alert_id, _Story(key, placeholders))
        story.placeholders = placeholders
        if story.ended is not None:
            story.ended = None
            story.comebacks += 1
        self._catch_up()

    @callback
    def async_ended(self, alert_id: str) -> None:
        """Note that an alert has ended."""
        if story := self._stories.get(alert_id):
            story.ended = system_time()
            self._catch_up()

    @callback
    def _catch_up(self, _now: object = None) -> None:
        now = system_time()
        self._stories = {
            alert_id: story
            for alert_id, story in self._stories.items()
            if not story.is_forgotten(now)
        }
        self._store()
        for target in self._targets:
            if target not in self._sending or self._sending[target].done():
                self._sending[target] = self._entry.async_create_background_task(
                    self._hass, self._inform(target), f"{DOMAIN} alert", eager_start=False
                )

    def _next_due(self, target: str) -> _Story | None:
        now = system_time()
        return next((story for story in self._stories.values() if story.is_due(target, now)), None)

    async def _inform(self, target: str) -> None:
        while self._is_ready(target) and (story := self._next_due(target)):
            succeeded = await self._send(target, story)
            story.note_attempt(target, system_time(), succeeded=succeeded)
            self._store()

    def _is_ready(self, target: str) -> bool:
        state = self._hass.states.get(target)
        return state is not None and state.state != STATE_UNAVAILABLE

    async def _send(self, target: str, story: _Story) -> bool:
        language = self._hass.config.language
        message = text(self._hass, language, f"issues.{story.key}.title", story.placeholders)
        if target in story.told:
            message = local_message(self._hass, "alert_ended", {"alert": message})
        fields = {ATTR_ENTITY_ID: target, "message": message}
        try:
            async with asyncio.timeout(_SEND_TIME):
                await self._hass.services.async_call(
                    Platform.NOTIFY, "send_message", fields, blocking=True
                )
        except Exception as err:  # noqa: BLE001 - another integration may raise anything
            LOGGER.warning("%s didn't take the message %r: %r", target, message, err)
            return False
        return True

    def _store(self) -> None:
        stored = {alert_id: asdict(story) for alert_id, story in self._stories.items()}
        if stored != self._memory.data.get(MESSAGES, {}):
            self._memory.async_update_now(**{MESSAGES: stored})
