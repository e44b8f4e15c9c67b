"""A PRON-Wall client from a config entry."""

from ...common.const import CONF_COLOR_ORDER, CONF_INTERFACE, CONF_LAYOUT, Stored
from ...protocols.display import Display
from ...protocols.pwp.client import PwpWall
from ...protocols.pwp.panel import Panel
from ...protocols.tiles import Layout
from .const import CONF_PANELS, CONF_STEREO


def create_display(data: Stored, options: Stored) -> Display:
    """Return the client."""
    return PwpWall(
        data[CONF_INTERFACE],
        Layout.from_dict(data[CONF_LAYOUT]),
        [Panel.from_dict(panel) for panel in data[CONF_PANELS]],
        options.get(CONF_COLOR_ORDER, "rgb").upper(),
        stereo=options.get(CONF_STEREO, False),
    )
