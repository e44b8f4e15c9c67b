"""Runs one light's dimmer in Home Assistant: its clock, its store, its timers and its entities."""

import asyncio
from collections.abc import Awaitable, Coroutine
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_track_state_change_event, async_track_time_interval

from ..base.errors import InputError
from ..base.level import Level
from ..dimming.intent import Intent
from ..dimming.plan import Mode, Plan
from ..dimming.record import IntentRecord
from ..dimming.wanted import Command
from .const import CONF_DIMMING, DOMAIN
from .dimmer import Dimmer
from .sky import SteadyClock, sun_at_home
from .storage import SCREENS, Memory
from .surroundings import SurroundingEntities

PLAN_INTERVAL = timedelta(seconds=5)


def status_signal(entry: ConfigEntry) -> str:
    """Return the signal that is sent when a light's status, or the wall's outage, changes."""
    return f"{DOMAIN}_{entry.entry_id}_status"


@dataclass(frozen=True, slots=True)
class LightStatus:
    """What a light's entities and its card show."""

    level: Level | None
    plan: Plan
    resting: bool
    by_hand_until: float | None


class LightControl[D: Dimmer]:
    """One light's intent, brought to life. A subclass sets `dimmer` for its sort of wall."""

    dimmer: D
    status: LightStatus
    """It changes only after a write, or the attempt at one."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory, screen_id: str
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._memory = memory
        self._screen_id = screen_id
        self.signal = status_signal(entry)
        self.clock = SteadyClock(hass.loop)
        self._surroundings = SurroundingEntities(hass, entry)
        self._stored = memory.data.get(SCREENS, {}).get(screen_id, {})
        first_plan = Plan(Mode(entry.data.get(CONF_DIMMING, Mode.MANUAL)))
        self.intent = Intent(
            IntentRecord.from_dict(self._stored, first_plan),
            sun_at_home(hass),
            self._surroundings.lux_range,
            self.clock.now(),
        )
        if not self._surroundings.on_while:
            self.intent.forget_opening()
        self.status = LightStatus(None, self.intent.plan, resting=False, by_hand_until=None)
        self.dimming_entity_id: str | None = None
        """The Dimming select, unless it is disabled."""
        self._listeners: list[CALLBACK_TYPE] = []
        self._step_timer: asyncio.TimerHandle | None = None
        self._stopped = False

    async def async_start(self) -> None:
        """Work out the plan. This comes before the first frame or write."""
        await self.async_follow()
        self._listen()

    @callback
    def async_entities_added(self) -> None:
        """Look for the wall's own light sensor again, which a new wall didn't have at its start."""
        self._surroundings.find_light_sensor()
        self._listen()
        self._follow_soon()

    @callback
    def async_stop(self) -> None:
        """Take no more steps."""
        self._stopped = True
        self._correct_clock()
        self._stop_listening()
        self._cancel_step()

    def _listen(self) -> None:
        self._stop_listening()
        if self._stopped:
            return
        hass = self._hass
        self._listeners = [
            async_track_time_interval(
                hass, self._follow_soon, PLAN_INTERVAL, cancel_on_shutdown=True
            ),
            async_track_state_change_event(hass, self._surroundings.entity_ids, self._follow_soon),
            hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, self._location_changed),
        ]

    def _stop_listening(self) -> None:
        while self._listeners:
            self._listeners.pop()()

    # Commands

    async def async_command(self, command: Command) -> None:
        """Carry a command out, or let it wait for the link."""
        self._correct_clock()
        await self._run(self.dimmer.command(command))

    async def async_choose_mode(self, mode: Mode) -> None:
        """Choose how the wall is dimmed. That ends a level set by hand."""
        if self.intent.resting and mode is not Mode.MANUAL:
            raise InputError("auto_brightness_on")
        self.intent.end_by_hand()
        await self.async_change_plan(mode=mode)

    async def async_change_plan(self, **fields: Any) -> None:
        """Change some fields of the plan."""
        self.intent.choose(replace(self.intent.plan, **fields), self.clock.now())
        await self.async_follow()

    async def async_remember(self) -> None:
        """Store and show a change that was made to the intent or the keeper."""
        await self._run(self.dimmer.remember())

    # The plan

    async def async_follow(self) -> None:
        """Do what the plan and the opening hours call for at present."""
        self._correct_clock()
        await self._run(self.dimmer.follow(self._surroundings.read()))

    @callback
    def _follow_soon(self, _cause: object = None) -> None:
        self._in_background(self.async_follow(), "plan")

    @callback
    def _location_changed(self, _event: object) -> None:
        self.intent.correct_clock(0, self.clock.now())
        self._follow_soon()

    def _correct_clock(self) -> None:
        if seconds := self.clock.correct():
            self.intent.correct_clock(seconds, self.clock.now())

    # Running the dimmer

    def _in_background(self, work: Coroutine[Any, Any, None], name: str) -> None:
        self._entry.async_create_background_task(self._hass, work, f"{DOMAIN} {name}")

    async def _async_store(self, record: dict[str, Any]) -> None:
        screens = self._memory.data.get(SCREENS, {})
        if screens.get(self._screen_id) != record:
            self._memory.async_update(**{SCREENS: screens | {self._screen_id: record}})
            await self._memory.async_flush()

    async def _run(self, work: Awaitable[None]) -> None:
        """Wait for some work of the dimmer, and show its result."""
        try:
            await work
        finally:
            self._set_step_timer()
            self._show_status()

    def _show_status(self) -> None:
        intent = self.intent
        status = LightStatus(self.dimmer.shown, intent.plan, intent.resting, intent.by_hand_until)
        if status != self.status:
            self.status = status
            async_dispatcher_send(self._hass, self.signal)

    def _set_step_timer(self) -> None:
        if self._stopped or (due := self.dimmer.next_step()) is None:
            self._cancel_step()
            return
        when = self.clock.loop_time(max(due, self.clock.now() + self.dimmer.step_interval))
        # Never put a step off, or a sensor that reports often would hold a fade up.
        if self._step_timer is None or when < self._step_timer.when():
            self._cancel_step()
            self._step_timer = self._hass.loop.call_at(when, self._step_due, when)

    def _cancel_step(self) -> None:
        if self._step_timer:
            self._step_timer.cancel()
            self._step_timer = None

    @callback
    def _step_due(self, when: float) -> None:
        self._step_timer = None
        self.clock.reach(when)
        self._in_background(self._async_step(), "fade")

    async def _async_step(self) -> None:
        await self._run(self.dimmer.step())
