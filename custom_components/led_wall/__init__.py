"""LED video walls as Home Assistant devices."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_PROTOCOL, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .brightness import async_register_brightness_action
from .card import async_register_card
from .const import DOMAIN, Protocol
from .novastar.actions import async_register_controller_actions
from .novastar.coordinator import NovaStarCoordinator
from .pixel.actions import async_register_content_actions
from .pixel.wall import PixelWall
from .runtime import LedWallConfigEntry
from .storage import Memory
from .telecortex.actions import async_register_id_action

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, _config: ConfigType) -> bool:
    """Register the actions and the card."""
    async_register_brightness_action(hass)
    async_register_content_actions(hass)
    async_register_controller_actions(hass)
    async_register_id_action(hass)
    await async_register_card(hass)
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
        # The hook serves a failed setup. Core gives it only ten seconds, and a save takes longer.
        await wall.async_shutdown()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> None:
    """Delete what the wall remembered."""
    await Memory(hass, entry).async_remove()


async def async_remove_config_entry_device(
    _hass: HomeAssistant, entry: LedWallConfigEntry, device: dr.AnyDeviceEntry
) -> bool:
    """Let the user delete a cabinet that is gone."""
    wall = entry.runtime_data if entry.state is ConfigEntryState.LOADED else None
    return isinstance(wall, NovaStarCoordinator) and wall.async_forget(device)
