"""A TeleCortex client from a config entry."""

from homeassistant.const import CONF_DEVICE

from ...common.const import CONF_BAUD_RATE, CONF_COLOR_ORDER, Stored
from ...pixel.placement_flow import CONF_PLACEMENT
from ...protocols.display import Display
from ...protocols.placement import Placement
from ...protocols.streams import SerialPort
from ...protocols.telecortex.client import TeleCortexWall
from ...protocols.telecortex.link import Board
from .const import CONF_CONTROLLER_ID, CONF_PANELS


def create_display(data: Stored, options: Stored) -> Display:
    """Return the client."""
    return TeleCortexWall(
        SerialPort(data[CONF_DEVICE], options.get(CONF_BAUD_RATE, data[CONF_BAUD_RATE])),
        Board(data[CONF_CONTROLLER_ID], tuple(data[CONF_PANELS])),
        Placement.from_dict(data[CONF_PLACEMENT]),
        options.get(CONF_COLOR_ORDER, "rgb").upper(),
    )
