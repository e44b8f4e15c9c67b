"""A NuvoLED client from a config entry."""

from homeassistant.const import CONF_PORT

from ...common.const import CONF_COLOR_ORDER, CONF_INTERFACE, CONF_LAYOUT, Stored
from ...protocols.display import Display
from ...protocols.nuvoled.client import NuvoLedWall
from ...protocols.nuvoled.codec import LINE_NUMBER
from ...protocols.nuvoled.network import Address
from ...protocols.nuvoled.picture import PixelFormat
from ...protocols.nuvoled.sender import Dialect
from ...protocols.tiles import Layout
from .const import (
    CONF_ANSWERING,
    CONF_BROADCAST,
    CONF_FRAME_FINISH,
    CONF_HARDWARE_DIMMING,
    CONF_LINE_NUMBER,
    CONF_PIXEL_FORMAT,
)


def nuvoled_address(data: Stored) -> Address:
    """Return where an entry's modules are."""
    return Address(data[CONF_INTERFACE], data[CONF_PORT], data.get(CONF_BROADCAST))


def create_display(data: Stored, options: Stored) -> Display:
    """Return the client."""
    dialect = Dialect(
        pixel_format=PixelFormat[options.get(CONF_PIXEL_FORMAT, "rgb888").upper()],
        color_order=options.get(CONF_COLOR_ORDER, "rgb").upper(),
        hardware_dimming=options.get(CONF_HARDWARE_DIMMING, False),
        frame_finish=options.get(CONF_FRAME_FINISH, False),
        line_number=options.get(CONF_LINE_NUMBER, LINE_NUMBER),
    )
    layout = Layout.from_dict(data[CONF_LAYOUT])
    return NuvoLedWall(nuvoled_address(data), layout, dialect, data[CONF_ANSWERING])
