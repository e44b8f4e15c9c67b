"""What a bug report needs, without addresses and serial numbers."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.const import CONF_DEVICE, CONF_HOST
from homeassistant.core import HomeAssistant

from .const import CONF_ANSWERING, CONF_BROADCAST, CONF_INTERFACE
from .runtime import LedWallConfigEntry

# A port's name holds its USB serial number, and an adapter's name may hold its MAC address.
_PRIVATE = {CONF_ANSWERING, CONF_BROADCAST, CONF_DEVICE, CONF_HOST, CONF_INTERFACE, "id"}
_BULKY = {"pixels"}


async def async_get_config_entry_diagnostics(
    _hass: HomeAssistant, entry: LedWallConfigEntry
) -> dict[str, Any]:
    """Return the entry and the wall's state."""
    report = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "wall": entry.runtime_data.diagnostics(),
    }
    return async_redact_data(report, _PRIVATE | _BULKY)
