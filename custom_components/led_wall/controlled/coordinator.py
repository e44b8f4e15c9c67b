"""Polls a controller, keeps its screens at their level, and sees it through outages."""

import asyncio
from datetime import timedelta
from typing import override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import RESTART_EXIT_CODE
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from ..base.errors import DeviceError, LinkError
from ..common.const import DOMAIN, LOGGER
from ..common.storage import Memory
from ..common.translate import translated
from ..dimming.wanted import Command
from ..protocols.controller import Controller, RivalError, Snapshot
from .control import ScreenControl
from .dimmer import SHORT_FADE
from .recovery import Recovery

POLL_INTERVAL = timedelta(seconds=10)


class Coordinator[C: Controller](DataUpdateCoordinator[Snapshot]):
    """Owns a controller's link."""

    config_entry: ConfigEntry

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, controller: C) -> None:
        super().__init__(
            hass, LOGGER, config_entry=entry, name=entry.title, update_interval=POLL_INTERVAL
        )
        self.controller = controller
        self.data = Snapshot()
        self.controls: list[ScreenControl] = []
        """One for each screen."""
        self.memory = Memory(hass, entry)
        self._recovery = Recovery(hass, entry, self.async_refresh, self._async_give_up)
        self._switching_link = asyncio.Lock()
        self._error: DeviceError = LinkError("link_closed")
        self._available = False
        self._stopped = False

    @property
    def released(self) -> bool:
        """Return whether the link is left to another program."""
        return bool(self.memory.data.get("released"))

    @property
    def available(self) -> bool:
        """Return whether the wall answers, or stopped doing so only a moment ago."""
        return self._available and self.last_update_success

    async def async_start(self) -> None:
        """Read the wall for the first time."""
        await self.memory.async_load()
        self.controls = [
            ScreenControl(self.hass, self.config_entry, self.memory, screen, self._failed)
            for screen in self.controller.screens
        ]
        self.controller.on_lost = self._failed
        if self.released or any(control.keeper.wanted for control in self.controls):
            # Home Assistant's own retries come minutes apart, with the wall bright meanwhile.
            await self.async_refresh()
        else:
            await self.async_config_entry_first_refresh()

    @override
    async def async_shutdown(self) -> None:
        if self._stopped:
            return
        self._stopped = True
        await super().async_shutdown()
        for control in self.controls:
            control.async_stop()
        # Only after a restart is it sure that we will be back to go on with a fade.
        await self._async_let_go(finish_fades=self.hass.exit_code != RESTART_EXIT_CODE)
        await self.memory.async_flush()

    async def _async_let_go(self, *, finish_fades: bool) -> None:
        self._recovery.async_stop()
        await self.controller.stop_reading()
        for control in self.controls if finish_fades else ():
            await control.dimmer.finish_fades()
        await self.controller.disconnect()

    async def async_release(self, *, released: bool) -> None:
        """Leave the link to another program, or take it back."""
        async with self._switching_link:
            self.memory.async_update(released=released)
            if not released:
                await self.async_refresh()
                return
            self._available = False
            await self._async_let_go(finish_fades=True)
            for control in self.controls:
                control.keeper.release()
                await control.async_remember()

    # Polling

    @override
    async def _async_update_data(self) -> Snapshot:
        if not (self.released or self._recovery.waiting):
            await self._async_poll()
        if not (self._available or self.released or self._stopped):
            raise translated(UpdateFailed, self._error) from self._error
        return self.controller.snapshot()

    async def _async_poll(self) -> None:
        fading = max((control.fade_time_left for control in self.controls), default=0)
        if self.data.lost and 0 < fading <= SHORT_FADE:
            # Asking for a lost cabinet can stall the fade for a second.
            await asyncio.sleep(fading)
            if self.released or self._stopped:
                return
        try:
            await self.controller.poll(
                correct_level=self._async_correct_levels, check_level=self._async_check_levels
            )
        except DeviceError as err:
            self._failed(err)
        else:
            self._available = True
            self._recovery.async_succeeded()

    async def _async_correct_levels(self) -> None:
        for control in self.controls:
            await control.async_correct()

    async def _async_check_levels(self) -> None:
        for control in self.controls:
            await control.async_poll()

    # Outages

    @callback
    def _failed(self, error: DeviceError) -> None:
        """Begin an outage, or go on with one."""
        if self.released or self._stopped:
            return
        LOGGER.debug("%s failed: %s", self.name, error)
        self._error = error
        self.controller.abandon()
        for control in self.controls:
            control.keeper.gap()
        if isinstance(error, RivalError):
            self._recovery.async_contested()
        self._recovery.async_failed()

    async def _async_give_up(self) -> None:
        """Make the entities unavailable, because the outage goes on."""
        if not self._available:
            return
        self._available = False
        self.async_set_update_error(translated(UpdateFailed, self._error))
        for control in self.controls:
            control.keeper.unavailable()
        for control in self.controls:
            await control.async_remember()

    # Commands

    async def async_reconnect(self) -> None:
        """If the link was lost a moment ago, take it again for a command."""
        if not self.controller.connected:
            self._recovery.async_skip_wait()
            await self.async_refresh()

    async def async_dim(self, control: ScreenControl, command: Command) -> None:
        """Carry out a command for the level. Without a link it waits, and we try the link now."""
        connected = self.controller.connected
        await control.async_command(command)
        if self._available and not connected:
            self.config_entry.async_create_background_task(
                self.hass, self.async_reconnect(), f"{DOMAIN} reconnect"
            )

    @callback
    def async_command_done(self) -> None:
        """Show what a command has changed."""
        self.data = self.controller.snapshot()
        self.async_update_listeners()
