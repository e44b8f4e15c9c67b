"""Names that the glue shares."""

import logging
from collections.abc import Mapping
from enum import StrEnum
from typing import Any

DOMAIN = "led_wall"
LOGGER = logging.getLogger(__package__)

type Stored = Mapping[str, Any]
"""A config entry's data or options."""


class Protocol(StrEnum):
    """The kind of wall that an entry describes."""

    NOVASTAR = "novastar"
    NUVOLED = "nuvoled"
    TELECORTEX = "telecortex"
    PWP = "pwp"


ATTR_CONFIRM = "confirm"

CONF_ANSWERING = "answering"
CONF_BAUD_RATE = "baud_rate"
CONF_BROADCAST = "broadcast"
CONF_COLOR_ORDER = "color_order"
CONF_CONTROLLER_ID = "controller_id"
CONF_FRAME_FINISH = "frame_finish"
CONF_HARDWARE_DIMMING = "hardware_dimming"
CONF_HOLD_LEVEL = "hold_level"
CONF_INTERFACE = "interface"
CONF_LAYOUT = "layout"
CONF_LINE_NUMBER = "line_number"
CONF_PANELS = "panels"
CONF_PIXEL_FORMAT = "pixel_format"
CONF_PLACEMENT = "placement"
CONF_STEREO = "stereo"
CONF_TOPOLOGY = "topology"
