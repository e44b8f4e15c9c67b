"""Polls a NovaStar wall."""

import asyncio
from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from ..const import CONF_BAUD_RATE, CONF_HOLD_LEVEL, CONF_TOPOLOGY, DOMAIN, LOGGER
from ..errors import DeviceError, LinkError
from ..protocols.novastar.codec import Target
from ..protocols.novastar.dimmer import Level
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
        self.level_signal = f"{DOMAIN}_{entry.entry_id}_level"
        self.device = dr.async_get(hass).async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            manufacturer="NovaStar",
            model=topology.model_name,
            name=entry.title,
            sw_version=topology.senders[0].firmware if topology.senders else None,
        )
        self._memory = Memory(hass, entry)
        self._recovery = Recovery(hass, entry, self.async_refresh)
        self._switching_link = asyncio.Lock()
        self._stopped = False

    @property
    def released(self) -> bool:
        """Return whether the link is left to another program."""
        return bool(self._memory.data.get("released"))

    @property
    def connected(self) -> bool:
        """Return whether the wall's readings are current."""
        return self.last_update_success and not self.released

    @property
    def threshold(self) -> float:
        """Return the temperature at which a cabinet is overheating, in °C."""
        return float(self._memory.data.get("threshold", DEFAULT_THRESHOLD))

    async def async_start(self) -> None:
        """Read the wall for the first time."""
        await self._memory.async_load()
        dimmer = self.wall.dimmer
        if level := self._memory.data.get("level"):
            dimmer.resume(Level(**level), owed=self._memory.data["owed"])
        dimmer.hold = self.config_entry.options.get(CONF_HOLD_LEVEL, False)
        dimmer.on_change = self._level_changed
        self.wall.link.on_lost = self._link_lost
        if dimmer.hold or dimmer.owed:
            # Home Assistant's own retries come minutes apart, with the wall bright meanwhile.
            await self.async_refresh()
        else:
            await self.async_config_entry_first_refresh()

    @override
    async def async_shutdown(self) -> None:
        self._stopped = True
        await super().async_shutdown()
        self._recovery.async_stop()
        await self.wall.disconnect()
        await self._memory.async_flush()

    @override
    async def _async_update_data(self) -> None:
        if self.released:
            return
        try:
            await self.wall.poll()
        except DeviceError as err:
            if self.released or self._stopped:
                return
            if err.key == "port_busy":
                self._recovery.async_contested()
            self._retry_later()
            await self.wall.link.close()
            raise translated(UpdateFailed, err) from err
        self.update_interval = POLL_INTERVAL
        self._recovery.async_succeeded()
        self._remember_level()
        self._find_overheating(self.threshold - _COOLING)

    @callback
    @override
    def async_update_listeners(self) -> None:
        super().async_update_listeners()
        async_dispatcher_send(self.hass, news_signal(self.config_entry), self)

    @callback
    def _link_lost(self) -> None:
        # A controller resets its one connection when a second comes. A serial port just vanishes.
        if CONF_HOST in self.config_entry.data:
            self._recovery.async_contested()
        self._retry_later()
        self.async_set_update_error(translated(UpdateFailed, LinkError("link_closed")))

    def _retry_later(self) -> None:
        self.wall.dimmer.link_lost()
        self._remember_level()
        self.update_interval = None
        self._async_unsub_refresh()
        self._recovery.async_failed()

    @callback
    def _level_changed(self) -> None:
        self._remember_level()
        async_dispatcher_send(self.hass, self.level_signal)

    def _remember_level(self) -> None:
        if goal := self.wall.dimmer.goal:
            self._memory.async_update(level=asdict(goal), owed=self.wall.dimmer.owed)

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
                self._recovery.async_stop()
                await self.wall.disconnect()
                self._remember_level()
            else:
                await self.async_refresh()

    async def async_rescan(self) -> None:
        """Make what is connected now the expected set."""
        self._adopt(await self.wall.rescan())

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
