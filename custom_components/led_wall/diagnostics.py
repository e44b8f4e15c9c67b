"""What a bug report needs, without addresses and serial numbers."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_DEVICE, CONF_HOST
from homeassistant.core import HomeAssistant

from .common.const import CONF_INTERFACE, CONF_NOTIFY
from .common.evidence import async_exchanges
from .common.wall import LedWallConfigEntry
from .kinds import kind_of

# A port's name holds its USB serial number, and an adapter's name may hold its MAC address.
# A phone's notify entity is usually named after its owner.
_PRIVATE = {CONF_DEVICE, CONF_HOST, CONF_INTERFACE, CONF_NOTIFY, "id"}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: LedWallConfigEntry
) -> dict[str, Any]:
    """Return the entry, the exchanges with its wall and, if it is loaded, the wall's state."""
    loaded = entry.state is ConfigEntryState.LOADED
    log = None
    # A wall that failed to start is still there, and its exchanges say why.
    if hasattr(entry, "runtime_data"):
        log = entry.runtime_data.exchanges
    report = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "state": entry.state.value,
        # Only the key: the message names the address.
        "error": entry.error_reason_translation_key,
        "wall": entry.runtime_data.diagnostics() if loaded else None,
        "exchanges": await async_exchanges(hass, entry, log),
    }
    return async_redact_data(report, _PRIVATE | kind_of(entry).redacted)
