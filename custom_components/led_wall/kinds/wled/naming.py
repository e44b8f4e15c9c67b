"""A wall's name. Assist refuses a name that two lights share, and core's has the board's."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

_CORE_DOMAIN = "wled"


def wall_title(board_name: str) -> str:
    """Return a name that differs from the board's."""
    if board_name.casefold().endswith("wall"):
        return f"{board_name} display"
    return f"{board_name} wall"


@callback
def async_avoid_shared_name(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Rename a wall that has the name of a device of core's integration. Entity ids stay."""
    devices = dr.async_get(hass)
    taken = {
        (device.name_by_user or device.name or "").casefold()
        for other in hass.config_entries.async_entries(_CORE_DOMAIN)
        for device in dr.async_entries_for_config_entry(devices, other.entry_id)
    }
    if entry.title.casefold() in taken:
        hass.config_entries.async_update_entry(entry, title=wall_title(entry.title))
