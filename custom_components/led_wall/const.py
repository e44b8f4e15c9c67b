"""Names that the glue shares."""

import logging
from enum import StrEnum

DOMAIN = "led_wall"
LOGGER = logging.getLogger(__package__)


class Protocol(StrEnum):
    """The kind of wall that an entry describes."""

    NOVASTAR = "novastar"
    NUVOLED = "nuvoled"


ATTR_CONFIRM = "confirm"

CONF_ANSWERING = "answering"
CONF_BAUD_RATE = "baud_rate"
CONF_BROADCAST = "broadcast"
CONF_COLOR_ORDER = "color_order"
CONF_FRAME_FINISH = "frame_finish"
CONF_HARDWARE_DIMMING = "hardware_dimming"
CONF_HOLD_LEVEL = "hold_level"
CONF_INTERFACE = "interface"
CONF_LAYOUT = "layout"
CONF_LINE_NUMBER = "line_number"
CONF_PIXEL_FORMAT = "pixel_format"
CONF_TOPOLOGY = "topology"
