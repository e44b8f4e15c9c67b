"""The options that every kind of wall has: its plan's entities, and its alerts."""

import probatio
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import LIGHT_LUX, Platform
from homeassistant.helpers import selector

from ..dimming.plan import LuxRange
from .const import (
    CONF_ALERT_UNREACHABLE,
    CONF_DAY_LUX,
    CONF_LIGHT_SENSOR,
    CONF_NIGHT_LUX,
    CONF_NOTIFY,
    CONF_ON_WHILE,
)
from .flow import whole_number

_LUX = whole_number(1, 200_000, LIGHT_LUX)
_ON_OR_OFF = ["binary_sensor", "calendar", "input_boolean", "schedule", "switch"]

SHARED_OPTIONS = probatio.Schema(
    {
        probatio.Optional(CONF_NOTIFY): selector.EntitySelector(
            selector.EntitySelectorConfig(domain=Platform.NOTIFY, multiple=True)
        ),
        probatio.Required(CONF_ALERT_UNREACHABLE, default=True): selector.BooleanSelector(),
        probatio.Optional(CONF_ON_WHILE): selector.EntitySelector(
            selector.EntitySelectorConfig(domain=_ON_OR_OFF)
        ),
        probatio.Optional(CONF_LIGHT_SENSOR): selector.EntitySelector(
            selector.EntitySelectorConfig(
                domain=Platform.SENSOR, device_class=SensorDeviceClass.ILLUMINANCE
            )
        ),
        probatio.Required(CONF_NIGHT_LUX, default=LuxRange().night): _LUX,
        probatio.Required(CONF_DAY_LUX, default=LuxRange().day): _LUX,
    }
)
