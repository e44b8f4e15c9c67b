"""Polls a controller, keeps its screens at their level, and sees it through outages."""

import asyncio
from collections.abc import Sequence
from datetime import timedelta
from typing import override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, RESTART_EXIT_CODE
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from ..base.errors import DeviceError, LinkError
from ..common.alerts import Alerts, wall_name
from ..common.const import DOMAIN, LOGGER
from ..common.control import status_signal
from ..common.storage import Memory
from ..common.translate import translated
from ..dimming.intent import SHORT_FADE
from ..dimming.situation import Gap
from ..dimming.wanted import Command
from ..protocols.controller import Controller, RivalError, Snapshot
from ..protocols.streams import port_name
from .alarms import dimming_alerts
from .control import ScreenControl
from .recovery import Recovery

POLL_INTERVAL = timedelta(seconds=10)


def _address(entry: ConfigEntry) -> str:
    if CONF_DEVICE in entry.data:
        return port_name(entry.data[CONF_DEVICE])
    return f"{entry.data[CONF_HOST]}:{entry.data[CONF_PORT]}"


class Coordinator[C: Controller](DataUpdateCoordinator[Snapshot]):
    """Owns a controller's link."""

    config_entry: ConfigEntry

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, controller: C) -> None:
        # Core logs an outage once, under this name.
        name = f"{wall_name(hass, entry)} ({_address(entry)})"
        super().__init__(hass, LOGGER, config_entry=entry, name=name, update_interval=POLL_INTERVAL)
        self.controller = controller
        self.exchanges = controller.exchanges
        self.data = Snapshot()
        self.controls: Sequence[ScreenControl] = ()
        """One for each screen."""
        self.memory = Memory(hass, entry)
        self.alerts = Alerts(hass, entry, self.memory)
        self._recovery = Recovery(hass, entry, self.alerts, self.async_refresh, self._async_give_up)
        self._switching_link = asyncio.Lock()
        self._error: DeviceError | None = None
        """Why the link failed, until a poll succeeds."""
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

    @property
    def address(self) -> str:
        """Return the controller's serial port, or its host and port."""
        return _address(self.config_entry)

    @property
    def outage(self) -> DeviceError | None:
        """Return why the wall is unavailable, if it is."""
        if self.released:
            return LinkError("link_released")
        if self._available:
            return None
        return self._error

    async def async_start(self) -> None:
        """Read the wall for the first time."""
        await self.memory.async_load()
        self.alerts.async_start()
        self.controls = [
            ScreenControl(self.hass, self.config_entry, self.memory, screen, self._failed)
            for screen in self.controller.screens
        ]
        for control in self.controls:
            control.on_work_done = self._show_link_alerts
            await control.async_start()
        self.controller.on_lost = self._failed
        if self.released or any(control.intent.wanted for control in self.controls):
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
        await self.alerts.async_stop()
        for control in self.controls:
            control.async_stop()
        # Only after a restart is it sure that we will be back to go on with a fade.
        await self._async_let_go(park=self.hass.exit_code != RESTART_EXIT_CODE)
        await self.memory.async_flush()

    async def _async_let_go(self, *, park: bool) -> None:
        self._recovery.async_stop()
        await self.controller.stop_reading()
        for control in self.controls:
            if park:
                await control.dimmer.park()
        await self.controller.disconnect()
        for control in self.controls:
            control.intent.lose_wall()
            if self.released:
                control.keeper.note_gap(Gap.RELEASE)
            await control.async_remember()

    async def async_release(self, *, released: bool) -> None:
        """Leave the link to another program, or take it back."""
        async with self._switching_link:
            self.memory.async_update(released=released)
            if not released:
                await self.async_refresh()
                return
            self._available = False
            self._error = None
            self._recovery.async_forget_contests()
            await self._async_let_go(park=True)

    # Polling

    @override
    async def _async_update_data(self) -> Snapshot:
        if not (self.released or self._recovery.waiting):
            await self._async_poll()
        if (error := self.outage) and not (self.released or self._stopped):
            raise translated(UpdateFailed, error) from error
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
            self._error = None
            self._recovery.async_succeeded()

    async def _async_correct_levels(self) -> None:
        for control in self.controls:
            await control.async_correct()

    async def _async_check_levels(self) -> None:
        for control in self.controls:
            await control.async_poll()
            # A new wall's plan begins once its level is known.
            await control.async_follow()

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
            control.keeper.note_gap(Gap.LINK)
        if isinstance(error, RivalError):
            self._recovery.async_contested()
        self._recovery.async_failed()
        self._show_link_alerts()

    @callback
    def _show_link_alerts(self) -> None:
        # Until the first poll has an outcome nothing is known, and the stored alerts stand.
        if self._available or self.outage:
            self.alerts.async_show_outage(self._error, self.address)
            blocked = dimming_alerts(self.controls, self._error, released=self.released)
            self.alerts.async_show("dimming", blocked)
        async_dispatcher_send(self.hass, status_signal(self.config_entry))

    @callback
    @override
    def async_update_listeners(self) -> None:
        super().async_update_listeners()
        self._show_link_alerts()

    async def _async_give_up(self) -> None:
        """Make the entities unavailable, because the outage goes on."""
        if self._error is None:
            return
        if self._available:
            self._available = False
            self.async_set_update_error(translated(UpdateFailed, self._error))
        # Also if the entities are unavailable already: a poll may have got half way since.
        for control in self.controls:
            control.intent.lose_wall()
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
