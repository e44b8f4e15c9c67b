"""Builds each protocol's client from a config entry. Nothing else here knows a protocol."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.const import CONF_PORT, CONF_PROTOCOL

from ..const import (
    CONF_ANSWERING,
    CONF_BROADCAST,
    CONF_COLOR_ORDER,
    CONF_FRAME_FINISH,
    CONF_HARDWARE_DIMMING,
    CONF_INTERFACE,
    CONF_LAYOUT,
    CONF_LINE_NUMBER,
    CONF_PIXEL_FORMAT,
    Protocol,
)
from ..display import Display
from ..protocols.nuvoled.client import NuvoLedWall
from ..protocols.nuvoled.codec import LINE_NUMBER
from ..protocols.nuvoled.network import Address
from ..protocols.nuvoled.picture import PixelFormat
from ..protocols.nuvoled.sender import Dialect
from ..protocols.tiles import Layout

type Stored = Mapping[str, Any]


def nuvoled_address(data: Stored) -> Address:
    """Return where an entry's modules are."""
    return Address(data[CONF_INTERFACE], data[CONF_PORT], data.get(CONF_BROADCAST))


def _nuvoled(data: Stored, options: Stored) -> Display:
    dialect = Dialect(
        pixel_format=PixelFormat[options.get(CONF_PIXEL_FORMAT, "rgb888").upper()],
        color_order=options.get(CONF_COLOR_ORDER, "rgb").upper(),
        hardware_dimming=options.get(CONF_HARDWARE_DIMMING, False),
        frame_finish=options.get(CONF_FRAME_FINISH, False),
        line_number=options.get(CONF_LINE_NUMBER, LINE_NUMBER),
    )
    layout = Layout.from_dict(data[CONF_LAYOUT])
    return NuvoLedWall(nuvoled_address(data), layout, dialect, data[CONF_ANSWERING])


_BUILDERS: dict[str, Callable[[Stored, Stored], Display]] = {Protocol.NUVOLED: _nuvoled}


def create_display(data: Stored, options: Stored) -> Display:
    """Return a client that isn't started yet, or raise InputError if the wall can't be driven."""
    return _BUILDERS[data[CONF_PROTOCOL]](data, options)
