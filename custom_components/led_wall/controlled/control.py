"""Runs one screen's dimmer in Home Assistant: its store, its fade timer and its light's updates."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from dataclasses import replace

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import selector
from homeassistant.helpers.dispatcher import async_dispatcher_send

from ..base.errors import LinkError
from ..base.level import Level
from ..common.const import CONF_HOLD_LEVEL, DOMAIN
from ..common.storage import SCREENS, Memory
from ..dimming.keeper import Keeper
from ..dimming.record import Record
from ..dimming.wanted import Command
from ..protocols.screen import Extent, Screen
from .dimmer import Dimmer

OPTIONS = probatio.Schema(
    {probatio.Required(CONF_HOLD_LEVEL, default=False): selector.BooleanSelector()}
)
_REPORT_INTERVAL = 0.5
"""The shortest time between two updates of the light during a fade."""
_WATCH_INTERVAL = 0.05
"""The time between two checks of a screen whose preset may still change its level."""


class ScreenControl:
    """What a screen's light shows, and where its commands go."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        memory: Memory,
        screen: Screen,
        on_link_error: Callable[[LinkError], None],
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._memory = memory
        self._on_link_error = on_link_error
        # Stored times must be dates, but a fade must not jump when the system's clock is set.
        self._epoch = time.time() - hass.loop.time()
        self._last_step = self._last_report = 0.0
        self._timer: asyncio.TimerHandle | None = None
        self._stopped = False

        record = Record.from_dict(memory.data.get(SCREENS, {}).get(screen.id, {}))
        hold = entry.options.get(CONF_HOLD_LEVEL, False)
        self.keeper = Keeper(record, self._now(), hold=hold)
        self.dimmer = Dimmer(screen, self.keeper, self._now, self._async_store)
        self.update_signal = f"{DOMAIN}_{entry.entry_id}_{screen.id}_level"
        self.level: Level | None = None
        """What the light shows. It changes only after a write, or the attempt at one."""

    def _now(self) -> float:
        # A timer can fire early. The step that it was set for is due all the same.
        return max(self._epoch + self._hass.loop.time(), self._last_step)

    @property
    def fade_time_left(self) -> float:
        """Return the seconds until the last fade ends."""
        fades = wanted.fades if (wanted := self.keeper.wanted) else ()
        return max((fade.ends - self._now() for fade in fades), default=0)

    async def _async_store(self, record: Record) -> None:
        screens = self._memory.data.get(SCREENS, {}) | {self.dimmer.screen.id: record.as_dict()}
        if screens != self._memory.data.get(SCREENS):
            self._memory.async_update(**{SCREENS: screens})
            await self._memory.async_flush()

    async def async_command(self, command: Command) -> None:
        """Carry a command out, or let it wait for the link."""
        try:
            await self._run(self.dimmer.command(command))
        except LinkError as err:
            self._on_link_error(err)

    async def async_poll(self) -> None:
        """Read the next cabinets, and apply the rule."""
        await self._run(self.dimmer.poll())

    async def async_correct(self) -> None:
        """After a gap, dim the wall at once."""
        await self._run(self.dimmer.correct())

    async def async_disturb(
        self, work: Callable[[], Awaitable[None]], extent: Extent = Extent.ONE
    ) -> None:
        """Do something that may change the level, and then put the level back."""
        await self._run(self.dimmer.disturb(work, extent))

    async def _run(self, work: Awaitable[None]) -> None:
        """Wait for some work of the dimmer, and show its result."""
        try:
            await work
        finally:
            self._changed(report=True)

    async def async_remember(self) -> None:
        """Store and show a change that was made to the keeper."""
        await self._run(self._async_store(self.keeper.record()))

    @callback
    def async_stop(self) -> None:
        """Take no more steps."""
        self._stopped = True
        self._changed(report=False)

    @callback
    def _changed(self, *, report: bool) -> None:
        """Set the timer for a fade's next step, and update the light."""
        now, wanted = self._now(), self.keeper.wanted
        if self._timer:
            self._timer.cancel()
            self._timer = None
        if wanted is None or self._stopped:
            return
        # From the level that was last written, so that a step that is overdue is taken at once.
        since = min(now, self.keeper.level_time)
        screen, change = self.dimmer.screen, wanted.next_change(since)
        times = (change, now + _WATCH_INTERVAL if screen.unsettled else None)
        if (due := min(filter(None, times), default=None)) is not None:
            due = max(due, now + screen.step_interval)
            self._timer = self._hass.loop.call_at(due - self._epoch, self._step_due, due)
        self.level = wanted.level_at(since)
        if screen.own_black:
            self.level = replace(self.level, blackout=True)
        if report or change is None or now - self._last_report >= _REPORT_INTERVAL:
            self._last_report = now
            async_dispatcher_send(self._hass, self.update_signal)

    @callback
    def _step_due(self, due: float) -> None:
        self._timer, self._last_step = None, due
        self._entry.async_create_background_task(self._hass, self._step(), f"{DOMAIN} fade")

    async def _step(self) -> None:
        try:
            await self.dimmer.step()
        except LinkError as err:
            self._on_link_error(err)
        finally:
            self._changed(report=False)
