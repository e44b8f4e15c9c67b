"""Polls a NovaStar wall."""

import asyncio
from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, RESTART_EXIT_CODE, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from ..const import CONF_BAUD_RATE, CONF_TOPOLOGY, DOMAIN, LOGGER
from ..controlled.control import ScreenControl
from ..controlled.dimmer import SHORT_FADE
from ..dimming.wanted import Command
from ..errors import DeviceError, LinkError
from ..protocols.novastar.codec import Target
from ..protocols.novastar.topology import Cabinet, Card, Topology
from ..protocols.novastar.wall import Wall
from ..protocols.streams import Endpoint, SerialPort, TcpPort
from ..storage import Memory
from ..translate import translated
from .devices import card_id
from .recovery import Recovery

POLL_INTERVAL = timedelta(seconds=10)
DEFAULT_THRESHOLD = 65.0
_COOLING = 2.0
"""How far below the threshold a cabinet stops overheating, so that the alarm doesn't flutter."""


def endpoint(data: Mapping[str, Any]) -> Endpoint:
    """Return where an entry's controller is."""
    if CONF_DEVICE in data:
        return SerialPort(data[CONF_DEVICE], data[CONF_BAUD_RATE])
    return TcpPort(data[CONF_HOST], data[CONF_PORT])


def news_signal(entry: ConfigEntry) -> str:
    """Return the signal that carries the coordinator after each poll, also across reloads."""
    return f"{DOMAIN}_{entry.entry_id}_news"


class NovaStarCoordinator(DataUpdateCoordinator[None]):
    """Tells the entities when `wall` has news."""

    config_entry: ConfigEntry
    control: ScreenControl
    platforms = (
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.LIGHT,
        Platform.NUMBER,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.SWITCH,
    )

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(
            hass, LOGGER, config_entry=entry, name=entry.title, update_interval=POLL_INTERVAL
        )
        topology = Topology.from_dict(entry.data[CONF_TOPOLOGY])
        self.wall = Wall(endpoint(entry.data), topology)
        self.overheating: set[Target] = set()
        self.device = dr.async_get(hass).async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            manufacturer="NovaStar",
            model=topology.model_name,
            name=entry.title,
            sw_version=topology.senders[0].firmware if topology.senders else None,
        )
        self._memory = Memory(hass, entry)
        self._recovery = Recovery(hass, entry, self.async_refresh, self._async_give_up)
        self._saving: asyncio.Task[None] | None = None
        self._available = False
        self._error: DeviceError = LinkError("link_closed")
        self._switching_link = asyncio.Lock()
        self._stopped = False

    @property
    def released(self) -> bool:
        """Return whether the link is left to another program."""
        return bool(self._memory.data.get("released"))

    @property
    def connected(self) -> bool:
        """Return whether the wall answers, or stopped doing so only a moment ago."""
        return self._available and self.last_update_success

    @property
    def threshold(self) -> float:
        """Return the temperature at which a cabinet is overheating, in °C."""
        return float(self._memory.data.get("threshold", DEFAULT_THRESHOLD))

    async def async_start(self) -> None:
        """Read the wall for the first time."""
        await self._memory.async_load()
        self.control = ScreenControl(
            self.hass, self.config_entry, self._memory, self.wall.screen, self._failed
        )
        self.wall.link.on_lost = self._link_lost
        self.wall.controllers.on_auto_brightness_set = self._auto_brightness_set
        if self.control.keeper.wanted:
            # Home Assistant's own retries come minutes apart, with the wall bright meanwhile.
            await self.async_refresh()
        else:
            await self.async_config_entry_first_refresh()

    @override
    async def async_shutdown(self) -> None:
        if self._stopped or not hasattr(self, "control"):
            return
        self._stopped = True
        await super().async_shutdown()
        self.control.async_stop()
        # Only after a restart is it sure that somebody will go on with a fade.
        await self._async_let_go(finish_fades=self.hass.exit_code != RESTART_EXIT_CODE)
        await self._memory.async_flush()

    async def _async_let_go(self, *, finish_fades: bool) -> None:
        self._recovery.async_stop()
        await self.wall.stop_reading()
        if self._saving:
            await asyncio.wait([self._saving])
        if finish_fades:
            await self.control.dimmer.finish_fades()
        await self.wall.disconnect()

    @override
    async def _async_update_data(self) -> None:
        if self.released:
            return
        if not self._recovery.waiting:
            await self._async_poll()
        if not (self._available or self.released or self._stopped):
            raise translated(UpdateFailed, self._error) from self._error

    async def _async_poll(self) -> None:
        control = self.control
        if self.wall.cabinets.offline and 0 < (left := control.fade_time_left) <= SHORT_FADE:
            # Asking for a lost cabinet would stall the fade for a second.
            await asyncio.sleep(left)
            if self.released or self._stopped:
                return
        try:
            await self.wall.poll(
                correct_level=control.async_correct, check_level=control.async_poll
            )
        except DeviceError as err:
            if err.key == "port_busy":
                self._recovery.async_contested()
            self._failed(err)
            return
        self._available = True
        self._recovery.async_succeeded()
        self._find_overheating(self.threshold - _COOLING)

    @callback
    def _link_lost(self, error: Exception | None) -> None:
        # A controller resets its one connection when a second comes. An idle one is just closed.
        if error and CONF_HOST in self.config_entry.data:
            self._recovery.async_contested()
        self._failed(LinkError("link_closed"))

    @callback
    def _failed(self, error: DeviceError) -> None:
        """Begin an outage, or go on with one."""
        if self.released or self._stopped:
            return
        LOGGER.debug("%s failed: %s", self.name, error)
        self._error = error
        self.wall.link.abandon()
        self.control.keeper.gap()
        self._recovery.async_failed()

    async def _async_give_up(self) -> None:
        """Make the entities unavailable, because the outage goes on."""
        if self._available:
            self._available = False
            self.control.keeper.unavailable()
            self.async_set_update_error(translated(UpdateFailed, self._error))
            await self.control.async_remember()

    async def async_reconnect(self) -> None:
        """If the link was lost a moment ago, take it again for a command."""
        if not self.wall.screen.connected:
            self._recovery.async_skip_wait()
            await self.async_refresh()

    async def async_dim(self, command: Command) -> None:
        """Carry out a command for the level. Without a link it waits, and we try the link now."""
        connected = self.wall.screen.connected
        await self.control.async_command(command)
        if self._available and not connected:
            self.config_entry.async_create_background_task(
                self.hass, self.async_reconnect(), f"{DOMAIN} reconnect"
            )

    @callback
    def _auto_brightness_set(self) -> None:
        self.control.keeper.automatic = self.wall.controllers.automatic
        self.config_entry.async_create_task(self.hass, self.control.async_remember())

    @callback
    @override
    def async_update_listeners(self) -> None:
        super().async_update_listeners()
        async_dispatcher_send(self.hass, news_signal(self.config_entry), self)

    def _find_overheating(self, cooled: float) -> None:
        self.overheating = {
            cabinet
            for cabinet, celsius in self.wall.cabinets.readings("temperature").items()
            if celsius >= self.threshold or (cabinet in self.overheating and celsius > cooled)
        }

    async def async_set_threshold(self, celsius: float) -> None:
        """Change the temperature at which a cabinet is overheating."""
        self._memory.async_update(threshold=celsius)
        self._find_overheating(celsius)

    async def async_release(self, *, released: bool) -> None:
        """Leave the link to another program, or take it back."""
        async with self._switching_link:
            self._memory.async_update(released=released)
            if released:
                self._available = False
                await self._async_let_go(finish_fades=True)
                self.control.keeper.release()
                await self.control.async_remember()
            else:
                await self.async_refresh()

    async def async_rescan(self) -> None:
        """Make what is connected now the expected set."""
        found = await self.wall.rescan()
        await self.control.async_poll()
        if level := self.control.level:
            await self.wall.dim_new_cabinets(found, level)
        self._adopt(found)

    async def async_save(self) -> None:
        """Store the cabinets' settings in their flash. A second request joins the first."""
        if self._saving is None or self._saving.done():
            self._saving = asyncio.create_task(self._save())
        # Nothing may cut short the silence that a save needs.
        await asyncio.shield(self._saving)

    async def _save(self) -> None:
        async with self.control.dimmer.disturbed():
            self.control.keeper.saved_brightness = await self.wall.save_to_flash()
        await self.control.async_remember()

    @callback
    def async_forget(self, device: dr.AnyDeviceEntry) -> bool:
        """Stop expecting a device. Return False for one that is still part of the wall."""
        if (card := self.card_of(device)) is None:
            return True
        if not isinstance(card, Cabinet) or card.target not in self.wall.cabinets.offline:
            return False
        # From the entry, which is ahead of the wall while several are removed in a row.
        topology = Topology.from_dict(self.config_entry.data[CONF_TOPOLOGY])
        self._adopt(replace(topology, cabinets=tuple(c for c in topology.cabinets if c != card)))
        return True

    def _adopt(self, topology: Topology) -> None:
        entries, entry = self.hass.config_entries, self.config_entry
        if entries.async_update_entry(entry, data=entry.data | {CONF_TOPOLOGY: topology.as_dict()}):
            entries.async_schedule_reload(entry.entry_id)

    def diagnostics(self) -> dict[str, Any]:
        """Return the state of the link and of every card."""
        return {"connected": self.connected, "stored": self._memory.data} | self.wall.diagnostics()

    def card_of(self, device: dr.AnyDeviceEntry) -> Card | None:
        """Return the card that a device stands for."""
        entry_id = self.config_entry.entry_id
        cards = self.wall.topology.cards
        return next(
            (c for c in cards if (DOMAIN, card_id(entry_id, c)) in device.identifiers), None
        )

    def device_of(self, cabinet: Cabinet) -> dr.ChildDeviceEntry | None:
        """Return a cabinet's device, once its entities are added."""
        entry_id = self.config_entry.entry_id
        identifier = (DOMAIN, card_id(entry_id, cabinet))
        return dr.async_get(self.hass).async_get_child_device_by_identifier(identifier, entry_id)

    def name_of(self, cabinet: Cabinet) -> str:
        """Return what the user calls a cabinet."""
        device = self.device_of(cabinet)
        return (device and device.name_by_user) or cabinet.target.label
