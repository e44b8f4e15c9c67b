"""The actions that configure a NovaStar controller. All are for administrators."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

import probatio
from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, service

from ...base.errors import InputError
from ...common.const import DOMAIN
from ...common.translate import translate_errors
from ...protocols.novastar.auto_brightness import Curve
from ...protocols.novastar.senders import Senders
from ...protocols.novastar.topology import Sender
from .wall import NovaStarWall

ATTR_CONFIRM = "confirm"

type Handler = Callable[[Senders, Sender, dict[str, Any]], Awaitable[None]]


def _between(low: int, high: int) -> probatio.All[int]:
    return probatio.All(probatio.Coerce(int), probatio.Range(low, high))


_CONFIRM: dict[Any, Any] = {probatio.Optional(ATTR_CONFIRM, default=False): cv.boolean}
_ACTIONS: dict[str, tuple[dict[Any, Any], Handler]] = {
    "set_auto_brightness_curve": (
        {
            probatio.Required("min_lux"): _between(0, 65534),
            probatio.Required("max_lux"): _between(0, 65534),
            probatio.Required("min_brightness"): _between(1, 255),
            probatio.Required("max_brightness"): _between(1, 255),
            probatio.Optional("steps", default=10): _between(1, 254),
        },
        lambda senders, sender, fields: senders.set_curve(sender, Curve(**fields)),
    ),
    "set_input_resolution": (
        {
            probatio.Required("width"): _between(64, 3840),
            probatio.Required("height"): _between(64, 3840),
            probatio.Optional("refresh_rate", default=60): _between(24, 120),
            **_CONFIRM,
        },
        lambda senders, sender, fields: senders.set_input_resolution(
            sender, fields["width"], fields["height"], fields["refresh_rate"]
        ),
    ),
    "factory_reset": (_CONFIRM, lambda senders, sender, _: senders.factory_reset(sender)),
}


@translate_errors
async def _run(handler: Handler, call: ServiceCall) -> None:
    fields = dict(call.data)
    device_id = fields.pop(ATTR_DEVICE_ID)
    device, entry = service.async_get_device_and_config_entry(call.hass, DOMAIN, device_id)
    wall = entry.runtime_data
    senders = wall.senders if isinstance(wall, NovaStarWall) else ()
    if (part := next((each for each in senders if each.is_device(device)), None)) is None:
        raise InputError("not_a_controller", name=device.name_by_user or device.name)
    if not fields.pop(ATTR_CONFIRM, True):
        raise InputError("not_confirmed")
    if wall.released:
        raise InputError("link_released")
    try:
        await wall.async_reconnect()
        await handler(part.senders, part.card, fields)
    finally:
        wall.async_command_done()


@callback
def async_register_controller_actions(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, (fields, handler) in _ACTIONS.items():
        schema = probatio.Schema({probatio.Required(ATTR_DEVICE_ID): cv.string, **fields})
        service.async_register_admin_service(hass, DOMAIN, name, partial(_run, handler), schema)
