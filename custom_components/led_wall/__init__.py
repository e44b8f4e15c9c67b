"""LED video walls as Home Assistant devices."""

from homeassistant.const import CONF_PROTOCOL, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN, Protocol
from .novastar.coordinator import NovaStarCoordinator
from .pixel.actions import async_register_content_actions
from .pixel.wall import PixelWall
from .runtime import LedWallConfigEntry

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, _config: ConfigType) -> bool:
    """Register the actions."""
    async_register_content_actions(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> bool:
    """Connect to a wall and add its entities."""
    kind = NovaStarCoordinator if entry.data[CONF_PROTOCOL] == Protocol.NOVASTAR else PixelWall
    entry.runtime_data = wall = kind(hass, entry)
    entry.async_on_unload(wall.async_shutdown)
    await wall.async_start()

    # Entries aren't unloaded when Home Assistant stops.
    async def shut_down(_event: Event) -> None:
        await wall.async_shutdown()

    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, shut_down))
    await hass.config_entries.async_forward_entry_setups(entry, wall.platforms)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> bool:
    """Remove a wall's entities and let go of its link."""
    wall = entry.runtime_data
    if unloaded := await hass.config_entries.async_unload_platforms(entry, wall.platforms):
        await wall.async_shutdown()
    return unloaded
