"""What a wall remembers across a restart."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from .const import DOMAIN

VERSION = 1
_SAVE_DELAY = 1.0


class Memory:
    """One file for each entry. Private, because a standing URL may hold a password."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.data: dict[str, Any] = {}
        self._store = Store[dict[str, Any]](
            hass, VERSION, f"{DOMAIN}.{entry.entry_id}", private=True, atomic_writes=True
        )
        self._unsaved = False

    async def async_load(self) -> None:
        """Read the file, if there is one."""
        self.data = await self._store.async_load() or {}

    @callback
    def async_update(self, **values: Any) -> None:
        """Change values, and save them soon: the power may be about to go."""
        if (data := self.data | values) == self.data:
            return
        self.data = data
        # Asking again would put the save off, for as long as changes keep coming.
        if not self._unsaved:
            self._unsaved = True
            self._store.async_delay_save(self._take, _SAVE_DELAY)

    def _take(self) -> dict[str, Any]:
        self._unsaved = False
        return self.data

    async def async_flush(self) -> None:
        """Save any change now."""
        if self._unsaved:
            await self._store.async_save(self._take())

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()
