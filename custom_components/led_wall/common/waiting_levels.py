"""Keeps a `set_brightness` for a light whose entry isn't loaded, also across a restart."""

from dataclasses import asdict
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..dimming.aim import Sunset
from ..dimming.wanted import Command
from .const import DOMAIN
from .sky import sun_at_home, system_time

WAITING_LEVELS: HassKey[WaitingLevels] = HassKey(f"{DOMAIN}_waiting_levels")
_VERSION = 1


class WaitingLevels:
    """One file for all walls, since an entry that is loading may be using its own."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._store = Store[dict[str, Any]](
            hass, _VERSION, f"{DOMAIN}.waiting_levels", atomic_writes=True
        )
        self._levels: dict[str, Any] = {}
        """By the light's unique id."""

    async def async_load(self) -> None:
        """Read the file, if there is one."""
        self._levels = await self._store.async_load() or {}

    async def async_add(self, unique_id: str, brightness: int, *, only_dim: bool) -> None:
        """Store a brightness for a light."""
        sunset = Sunset.after(system_time(), sun_at_home(self._hass))
        level = {"brightness": brightness, "only_dim": only_dim, "sunset": asdict(sunset)}
        if only_dim and (earlier := self._levels.get(unique_id)):
            level = earlier | {"brightness": min(earlier["brightness"], brightness)}
        await self._save(self._levels | {unique_id: level})

    def command_for(self, unique_id: str) -> Command | None:
        """Return what waits for a light. Once the sun has set on it, it can only dim."""
        if (level := self._levels.get(unique_id)) is None:
            return None
        too_late = Sunset(**level["sunset"]).has_come(system_time(), sun_at_home(self._hass))
        return Command(brightness=level["brightness"], only_dim=level["only_dim"] or too_late)

    async def async_forget(self, id_start: str) -> None:
        """Drop what waits for the lights whose unique id begins like this."""
        await self._save({k: v for k, v in self._levels.items() if not k.startswith(id_start)})

    async def _save(self, levels: dict[str, Any]) -> None:
        if levels != self._levels:
            self._levels = levels
            await self._store.async_save(levels)
