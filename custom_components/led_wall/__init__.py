"""LED video walls as Home Assistant devices."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .common.brightness import async_register_brightness_action
from .common.card import async_register_card, async_update_cards
from .common.const import DOMAIN
from .common.storage import Memory
from .common.wall import LedWallConfigEntry
from .kinds import KINDS, kind_of

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, _config: ConfigType) -> bool:
    """Register the actions and the card."""
    async_register_brightness_action(hass)
    for register in {each for kind in KINDS.values() for each in kind.register_actions}:
        register(hass)
    await async_register_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> bool:
    """Connect to a wall and add its entities."""
    entry.runtime_data = wall = kind_of(entry).create_wall(hass, entry)
    entry.async_on_unload(wall.async_shutdown)
    await wall.async_start()

    # Entries aren't unloaded when Home Assistant stops.
    async def shut_down(_event: Event) -> None:
        await wall.async_shutdown()

    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, shut_down))
    await hass.config_entries.async_forward_entry_setups(entry, wall.platforms)
    async_update_cards(hass, entry, wall)
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> bool:
    """Bring an older entry up to date."""
    if entry.minor_version < 2:
        # Version 1.2 allows dark LEDs in a placement. Older data is valid as it is.
        hass.config_entries.async_update_entry(entry, minor_version=2)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> bool:
    """Remove a wall's entities and let go of its link."""
    wall = entry.runtime_data
    if unloaded := await hass.config_entries.async_unload_platforms(entry, wall.platforms):
        # Shut down here too: unload callbacks time out after 10 s, and a flash save takes 12 s.
        await wall.async_shutdown()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> None:
    """Delete what the wall remembered."""
    await Memory(hass, entry).async_remove()


async def async_remove_config_entry_device(
    _hass: HomeAssistant, entry: LedWallConfigEntry, device: dr.AnyDeviceEntry
) -> bool:
    """Let the user delete a cabinet that is gone."""
    return entry.state is ConfigEntryState.LOADED and entry.runtime_data.async_forget(device)
