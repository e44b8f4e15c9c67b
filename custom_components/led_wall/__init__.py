"""LED video walls as Home Assistant devices."""

from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .common.alerts import async_withdraw_repairs
from .common.brightness import async_register_brightness_action
from .common.card import async_register_card, async_update_cards
from .common.chosen_entities import async_alert_while_missing, async_follow_renames
from .common.const import DOMAIN
from .common.evidence import async_forget_setup
from .common.status import subscribe_status
from .common.storage import Memory
from .common.waiting_levels import WAITING_LEVELS
from .common.wall import LedWallConfigEntry
from .kinds import KINDS, kind_of

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, _config: ConfigType) -> bool:
    """Register the actions and the card."""
    await async_register_brightness_action(hass)
    websocket_api.async_register_command(hass, subscribe_status)
    for register in {each for kind in KINDS.values() for each in kind.register_actions}:
        register(hass)
    await async_register_card(hass)
    async_follow_renames(hass)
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
    for control in wall.controls:
        control.async_entities_added()
    async_alert_while_missing(hass, entry, wall.alerts)
    async_update_cards(hass, entry, wall)
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> bool:
    """Bring an older entry up to date."""
    if entry.minor_version < 3:
        # Version 1.2 allows dark LEDs in a placement, and 1.3 the key `dimming` and the options of
        # plans and alerts. Older data is valid as it is.
        hass.config_entries.async_update_entry(entry, minor_version=3)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> bool:
    """Remove a wall's entities and let go of its link."""
    wall = entry.runtime_data
    if unloaded := await hass.config_entries.async_unload_platforms(entry, wall.platforms):
        # Shut down here too: unload callbacks time out after 10 s, and a flash save takes 12 s.
        await wall.async_shutdown()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: LedWallConfigEntry) -> None:
    """Delete the wall's repairs, and what it remembered."""
    memory = Memory(hass, entry)
    await memory.async_load()
    async_withdraw_repairs(hass, memory)
    await memory.async_remove()
    await async_forget_setup(hass, entry)
    # An entry that is disabled can be removed without the integration having been set up.
    if waiting := hass.data.get(WAITING_LEVELS):
        await waiting.async_forget(entry.entry_id)


async def async_remove_config_entry_device(
    _hass: HomeAssistant, entry: LedWallConfigEntry, device: dr.AnyDeviceEntry
) -> bool:
    """Let the user delete a cabinet that is gone."""
    return entry.state is ConfigEntryState.LOADED and entry.runtime_data.async_forget(device)
