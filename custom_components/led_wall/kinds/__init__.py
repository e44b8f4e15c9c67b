"""The table of kinds. Each kind of wall has a folder here, and a line in the table."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_PROTOCOL

from ..common.kind import Kind
from . import ddp, novastar, novastar_coex, nuvoled, pwp, telecortex, wled

KINDS = {
    kind.name: kind
    for kind in (
        novastar.KIND,
        novastar_coex.KIND,
        nuvoled.KIND,
        telecortex.KIND,
        pwp.KIND,
        wled.KIND,
        ddp.KIND,
    )
}
"""In the order of the setup menu."""


def kind_of(entry: ConfigEntry) -> Kind:
    """Return the kind of wall that an entry describes."""
    return KINDS[entry.data[CONF_PROTOCOL]]
