"""Runs a pixel wall's dimmer in Home Assistant."""

from dataclasses import replace
from typing import override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..common.control import LightControl
from ..common.storage import Memory
from ..dimming.wanted import Command
from ..playback.player import Player
from ..protocols.screen import ONLY_SCREEN
from .dimmer import PixelDimmer


class PixelControl(LightControl[PixelDimmer]):
    """The light of a pixel wall. A command that waited for its colour never undoes a later one."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, memory: Memory, player: Player
    ) -> None:
        super().__init__(hass, entry, memory, ONLY_SCREEN)
        self.dimmer = PixelDimmer(player, self.intent, self.clock.now, self._async_store)
        self._player = player
        self._power_ticket = 0
        self._brightness_ticket = 0

    @override
    async def async_command(self, command: Command) -> None:
        await self.async_command_as_of(self._player.ticket(), command)

    async def async_command_as_of(self, ticket: int, command: Command) -> None:
        """Carry out what is left of a command that was given when the player's ticket was drawn."""
        if command.on:
            # A slider's every move mustn't make the wall blink.
            await self._player.prepare_to_light(insist=command.brightness is None)
        if ticket < self._power_ticket:
            command = replace(command, on=None)
        if ticket < self._brightness_ticket:
            command = replace(command, brightness=None)
        if command.on is not None:
            self._power_ticket = ticket
        if command.brightness:
            self._brightness_ticket = ticket
        await super().async_command(command)

    @callback
    def async_set_available(self, *, available: bool) -> None:
        """Note whether the wall answers."""
        if available != self.intent.available:
            self.dimmer.set_available(available=available)
            self._in_background(self._async_step(), "outage")

    @callback
    def async_adopt_switch(self, on: bool) -> None:  # noqa: FBT001
        """Follow the wall's own switch."""
        self.dimmer.adopt_switch(on=on)
        self._in_background(self._async_step(), "switch")
