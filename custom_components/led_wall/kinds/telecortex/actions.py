"""The action that gives a controller its ID."""

import probatio
from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, service

from ...base.errors import InputError
from ...common.const import DOMAIN
from ...common.translate import translate_errors
from ...pixel.wall import PixelWall
from ...protocols.telecortex.client import TeleCortexWall
from ...protocols.telecortex.codec import LARGEST_NUMBER
from .const import CONF_CONTROLLER_ID

_SCHEMA = probatio.Schema(
    {
        probatio.Required(ATTR_DEVICE_ID): cv.string,
        probatio.Required(CONF_CONTROLLER_ID): probatio.All(
            probatio.Coerce(int), probatio.Range(0, LARGEST_NUMBER)
        ),
    }
)


@translate_errors
async def _set_controller_id(call: ServiceCall) -> None:
    hass, number = call.hass, call.data[CONF_CONTROLLER_ID]
    device, entry = service.async_get_device_and_config_entry(
        hass, DOMAIN, call.data[ATTR_DEVICE_ID]
    )
    wall = entry.runtime_data
    if not (isinstance(wall, PixelWall) and isinstance(wall.display, TeleCortexWall)):
        raise InputError("not_telecortex", name=device.name_by_user or device.name)
    await wall.display.set_id(number)
    hass.config_entries.async_update_entry(entry, data=entry.data | {CONF_CONTROLLER_ID: number})


@callback
def async_register_id_action(hass: HomeAssistant) -> None:
    """Register the action, for administrators."""
    service.async_register_admin_service(
        hass, DOMAIN, "set_controller_id", _set_controller_id, _SCHEMA
    )
