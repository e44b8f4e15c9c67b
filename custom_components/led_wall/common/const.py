"""Names that the glue shares."""

import logging
from collections.abc import Mapping
from typing import Any

DOMAIN = "led_wall"
LOGGER = logging.getLogger(f"custom_components.{DOMAIN}")

type Stored = Mapping[str, Any]
"""A config entry's data or options."""

CONF_ALERT_UNREACHABLE = "alert_unreachable"
CONF_BAUD_RATE = "baud_rate"
CONF_COLOR_ORDER = "color_order"
CONF_DAY_LUX = "day_lux"
CONF_DIMMING = "dimming"
CONF_HOLD_LEVEL = "hold_level"
CONF_INTERFACE = "interface"
CONF_LAYOUT = "layout"
CONF_LIGHT_SENSOR = "light_sensor"
CONF_NIGHT_LUX = "night_lux"
CONF_NOTIFY = "notify"
CONF_ON_WHILE = "on_while"
