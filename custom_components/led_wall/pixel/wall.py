"""A loaded pixel wall."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers.dispatcher import async_dispatcher_send

from ..const import DOMAIN
from ..errors import DeviceError
from ..playback.player import Player
from ..translate import translated
from .displays import create_display


class PixelWall:
    """Joins a client to a player, and tells the entities when either has news."""

    platforms = (Platform.BINARY_SENSOR, Platform.CAMERA, Platform.LIGHT)

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.hass = hass
        self.entry = entry
        self.signal = f"{DOMAIN}_{entry.entry_id}"
        self.display = create_display(entry.data, entry.options)
        self.player = Player(self.display, self._changed)

    async def async_start(self) -> None:
        """Open the link and begin playing."""
        try:
            await self.display.start()
        except DeviceError as err:
            raise translated(ConfigEntryNotReady, err) from err
        self.display.on_change = self._changed
        self.player.start()

    async def async_shutdown(self) -> None:
        """Stop playing and close the link."""
        await self.player.stop()
        await self.display.stop()

    def diagnostics(self) -> dict[str, Any]:
        """Return the client's state."""
        return self.display.diagnostics()

    @callback
    def _changed(self) -> None:
        async_dispatcher_send(self.hass, self.signal)
