"""The one clip cache of a Home Assistant, and when it is cleaned up."""

from datetime import timedelta
from pathlib import Path

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry, ConfigEntryChange
from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.singleton import singleton

from ..common.const import DOMAIN
from ..render.clip_cache import ClipCache

_TIDY_INTERVAL = timedelta(hours=1)


@callback
@singleton(f"{DOMAIN}_clip_cache")
def async_clip_cache(hass: HomeAssistant) -> ClipCache:
    """Return the cache. Backups leave out the folder that it is in."""
    cache = ClipCache(Path(hass.config.cache_path(DOMAIN, "video")))

    async def tidy(_now: object = None) -> None:
        await hass.async_add_executor_job(cache.tidy)

    async def clear(_event: object = None) -> None:
        await hass.async_add_executor_job(cache.clear)

    @callback
    def entry_changed(change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if change is ConfigEntryChange.REMOVED and entry.domain == DOMAIN:
            hass.async_create_task(clear())

    hass.async_create_task(tidy())
    async_track_time_interval(hass, tidy, _TIDY_INTERVAL, cancel_on_shutdown=True)
    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, entry_changed)
    hass.bus.async_listen_once(EVENT_HOMEASSISTANT_FINAL_WRITE, clear)
    return cache
