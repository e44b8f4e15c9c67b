"""Builds each protocol's client from a config entry. Nothing else here knows a protocol."""

from homeassistant.const import CONF_PROTOCOL

from ...const import Protocol, Stored
from ...display import Display
from . import nuvoled, pwp, telecortex

_BUILDERS = {
    Protocol.NUVOLED: nuvoled.create,
    Protocol.TELECORTEX: telecortex.create,
    Protocol.PWP: pwp.create,
}


def create_display(data: Stored, options: Stored) -> Display:
    """Return a client that isn't started yet, or raise InputError if the wall can't be driven."""
    return _BUILDERS[data[CONF_PROTOCOL]](data, options)
