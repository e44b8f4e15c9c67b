"""A loaded NovaStar wall: its own entities, Save and Rescan."""

import asyncio
from dataclasses import replace
from typing import override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant, callback

from ...common.const import CONF_BAUD_RATE, Stored
from ...controlled.entities import Rows
from ...controlled.parts import Part
from ...controlled.wall import ControlledWall
from ...protocols.novastar.controller import NovaStarController
from ...protocols.novastar.topology import Topology
from ...protocols.screen import Extent
from ...protocols.streams import Endpoint, SerialPort, TcpPort
from .card_rows import MONITOR_CARD, function_card_rows, sender_rows
from .const import CONF_TOPOLOGY
from .parts import FunctionCardPart, MonitoredCabinet, SenderPart
from .rows import CABINET_SETTINGS, RESCAN, signal_rows


def endpoint(data: Stored) -> Endpoint:
    """Return where an entry's controller is."""
    if CONF_DEVICE in data:
        return SerialPort(data[CONF_DEVICE], data[CONF_BAUD_RATE])
    return TcpPort(data[CONF_HOST], data[CONF_PORT])


class NovaStarWall(ControlledWall[NovaStarController]):
    """A wall on the register protocol. It has one screen, or none if it is only a function card."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        topology = Topology.from_dict(entry.data[CONF_TOPOLOGY])
        super().__init__(hass, entry, NovaStarController(endpoint(entry.data), topology))
        self.senders = [SenderPart(self, sender) for sender in topology.senders]
        self.controller.senders.on_auto_brightness_set = self._auto_brightness_set
        self._saving: asyncio.Task[None] | None = None

    @override
    def own_rows(self) -> Rows:
        topology = self.controller.topology
        return [
            (Part(self), (RESCAN, *CABINET_SETTINGS) if topology.cabinets else (RESCAN,)),
            (Part(self), signal_rows(self.controller.processor.controls)),
            *((part, list(sender_rows(part.card))) for part in self.senders),
            *((MonitoredCabinet(self, c), MONITOR_CARD) for c in topology.cabinets if c.monitor),
            *(
                (FunctionCardPart(self, card), list(function_card_rows(card)))
                for card in topology.function_cards
            ),
        ]

    @callback
    def _auto_brightness_set(self) -> None:
        for control in self.controls:
            control.keeper.set_automatic(on=self.controller.senders.automatic)
            self.config_entry.async_create_task(self.hass, control.async_follow())

    async def async_save(self) -> None:
        """Store the cabinets' settings in their flash. A second request joins the first."""
        if self._saving is None or self._saving.done():
            self._saving = asyncio.create_task(
                self.controls[0].async_disturb(self._save, Extent.ALL)
            )
        # Nothing may cut short the silence that a save needs.
        await asyncio.shield(self._saving)

    async def _save(self) -> None:
        self.controls[0].keeper.saved_brightness = await self.controller.save_to_flash()

    @override
    async def _async_let_go(self, *, park: bool) -> None:
        if self._saving:
            await asyncio.wait([self._saving])
        await super()._async_let_go(park=park)

    async def async_rescan(self) -> None:
        """Make what is connected now the expected set. New cabinets get the others' level."""
        found = await self.controller.rescan()
        for control in self.controls:
            await control.async_poll()
            if level := control.intent.level(control.clock.now()):
                await self.controller.dim_new_cabinets(found, level)
        self._expect(found)

    @override
    def stop_expecting(self, label: str) -> None:
        # From the entry, which is ahead of the controller while several are removed in a row.
        topology = Topology.from_dict(self.config_entry.data[CONF_TOPOLOGY])
        cabinets = tuple(each for each in topology.cabinets if each.target.label != label)
        self._expect(replace(topology, cabinets=cabinets))

    def _expect(self, topology: Topology) -> None:
        entries, entry = self.hass.config_entries, self.config_entry
        if entries.async_update_entry(entry, data=entry.data | {CONF_TOPOLOGY: topology.as_dict()}):
            entries.async_schedule_reload(entry.entry_id)
