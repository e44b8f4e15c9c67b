"""The exchanges with a wall that go into its diagnostics: those of its setup, and the last ones."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import Store

from ..protocols.exchanges import ExchangeLog
from .const import DOMAIN

_VERSION = 1
_SETUP_SIZE = 60_000
_RECENT_SIZE = 139_000
"""In bytes. Together they stay under 200 kB, which any issue tracker takes."""


def _store(hass: HomeAssistant, entry: ConfigEntry) -> Store[list[str]]:
    """Return a file of its own, because the wall's main one is written often."""
    return Store(hass, _VERSION, f"{DOMAIN}.{entry.entry_id}.setup")


async def async_keep_setup(hass: HomeAssistant, entry: ConfigEntry, log: ExchangeLog) -> None:
    """Store what was exchanged while a wall was added or reconfigured."""
    if lines := await hass.async_add_executor_job(log.report, _SETUP_SIZE):
        await _store(hass, entry).async_save(lines)


async def async_forget_setup(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete that."""
    await _store(hass, entry).async_remove()


async def async_exchanges(
    hass: HomeAssistant, entry: ConfigEntry, log: ExchangeLog | None
) -> dict[str, Any]:
    """Return the exchanges of the setup, and those in the wall's log if it has one."""
    recent = []
    if log:
        recent = await hass.async_add_executor_job(log.report, _RECENT_SIZE)
    return {"setup": await _store(hass, entry).async_load() or [], "recent": recent}
