"""Runs one screen's dimmer in Home Assistant."""

from collections.abc import Awaitable, Callable
from typing import override

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector

from ..base.errors import LinkError
from ..common.const import CONF_HOLD_LEVEL
from ..common.control import LightControl
from ..common.storage import Memory
from ..dimming.keeper import Keeper
from ..dimming.plan import Mode
from ..dimming.record import KeeperRecord
from ..dimming.wanted import Command
from ..protocols.screen import Extent, Screen
from .dimmer import ScreenDimmer

OPTIONS = probatio.Schema(
    {probatio.Required(CONF_HOLD_LEVEL, default=False): selector.BooleanSelector()}
)


class ScreenControl(LightControl[ScreenDimmer]):
    """The light of one screen. A poll's failed link raises, and any other is reported."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        memory: Memory,
        screen: Screen,
        on_link_error: Callable[[LinkError], None],
    ) -> None:
        super().__init__(hass, entry, memory, screen.id)
        self._on_link_error = on_link_error
        self.on_work_done: Callable[[], None] = lambda: None
        """Called after each command, step and check, any of which may begin or end an alert."""
        record = KeeperRecord.from_dict(self._stored)
        hold = entry.options.get(CONF_HOLD_LEVEL, False)
        self.keeper = Keeper(self.intent, record, self.clock.now(), hold=hold)
        self.dimmer = ScreenDimmer(screen, self.keeper, self.clock.now, self._async_store)

    @property
    def fade_time_left(self) -> float:
        """Return the seconds until the last fade ends."""
        if (wanted := self.intent.wanted) is None:
            return 0
        return max((fade.ends - self.clock.now() for fade in wanted.fades), default=0)

    @override
    def _show_status(self) -> None:
        super()._show_status()
        self.on_work_done()

    async def _reporting_link_errors(self, work: Awaitable[None]) -> None:
        try:
            await work
        except LinkError as err:
            self._on_link_error(err)

    @override
    async def async_command(self, command: Command) -> None:
        await self._reporting_link_errors(super().async_command(command))

    @override
    async def async_follow(self) -> None:
        await self._reporting_link_errors(super().async_follow())

    @override
    async def _async_step(self) -> None:
        await self._reporting_link_errors(super()._async_step())

    @override
    async def async_choose_mode(self, mode: Mode) -> None:
        # The owner has settled how the wall is dimmed without its auto brightness.
        self.keeper.automatic_left_off = False
        await super().async_choose_mode(mode)

    async def async_poll(self) -> None:
        """Read the next cabinets, and apply the rule."""
        await self._run(self.dimmer.poll())

    async def async_correct(self) -> None:
        """After a gap, dim the wall at once."""
        await self._run(self.dimmer.correct())

    async def async_disturb(self, work: Callable[[], Awaitable[None]], extent: Extent) -> None:
        """Do something that may change the level, and then put the level back."""
        await self._run(self.dimmer.disturb(work, extent))
