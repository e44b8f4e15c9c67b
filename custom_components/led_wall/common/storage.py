"""What a wall remembers across a restart."""

from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.storage import Store

from ..protocols.screen import ONLY_SCREEN
from .const import DOMAIN

VERSION = 3
SCREENS = "screens"
"""The key of each light's record, by its screen's id. A pixel wall has one screen."""
ALERTS = "alerts"
MESSAGES = "messages"
_SAVE_DELAY = 1.0


def _to_version_2(old: dict[str, Any]) -> dict[str, Any]:
    """Version 1 had one level, and a flag for a failed write that the rule has no use for."""
    data = {key: value for key, value in old.items() if key not in ("level", "owed")}
    if level := old.get("level"):
        released = bool(old.get("released"))
        data[SCREENS] = {ONLY_SCREEN: {"wanted": {"goal": level}, "after_release": released}}
    return data


def _to_version_3(old: dict[str, Any]) -> dict[str, Any]:
    """Version 2 kept a pixel wall's level, and a processor's own black, outside the records."""
    data = {
        key: value for key, value in old.items() if key not in ("on", "brightness", "own_black")
    }
    if "brightness" in old:
        goal = {"brightness": old["brightness"], "blackout": not old.get("on", True)}
        data[SCREENS] = {ONLY_SCREEN: {"wanted": {"goal": goal}}}
    if old.get("own_black"):
        screens = data.get(SCREENS, {})
        data[SCREENS] = {name: record | {"own_black": True} for name, record in screens.items()}
    return data


class _Store(Store[dict[str, Any]]):
    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: dict[str, Any]
    ) -> dict[str, Any]:
        if old_major_version < 2:
            old_data = _to_version_2(old_data)
        return _to_version_3(old_data)


class Memory:
    """One file for each entry. Private, because a standing URL may hold a password."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.data: dict[str, Any] = {}
        self._store = _Store(
            hass, VERSION, f"{DOMAIN}.{entry.entry_id}", private=True, atomic_writes=True
        )
        self._unsaved = False

    async def async_load(self) -> None:
        """Read the file, if there is one."""
        self.data = await self._store.async_load() or {}

    @callback
    def async_update(self, **values: Any) -> None:
        """Change values, and save them soon: the power may be about to go."""
        # Asking again would put the save off, for as long as changes keep coming.
        if self._change(values) and not self._unsaved:
            self._unsaved = True
            self._store.async_delay_save(self._take, _SAVE_DELAY)

    @callback
    def async_update_now(self, **values: Any) -> None:
        """Change values that must not be lost, and begin to save them at once."""
        if self._change(values):
            self._unsaved = True
            self._store.async_delay_save(self._take)

    def _change(self, values: dict[str, Any]) -> bool:
        before, self.data = self.data, self.data | values
        return self.data != before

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
