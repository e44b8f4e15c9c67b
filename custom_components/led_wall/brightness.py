"""The action that dims a wall without switching it on, as `light.turn_on` would."""

import probatio
from homeassistant.components import light
from homeassistant.components.light import ATTR_BRIGHTNESS_PCT, ATTR_TRANSITION
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import service

from .const import DOMAIN
from .display import FULL
from .novastar.entity import NovaStarEntity
from .pixel.entity import PixelEntity
from .translate import translate_errors


@translate_errors
async def _set_brightness(entity: NovaStarEntity | PixelEntity, call: ServiceCall) -> None:
    brightness = max(1, round(call.data[ATTR_BRIGHTNESS_PCT] * FULL / 100))
    dimmable = entity.player if isinstance(entity, PixelEntity) else entity.wall.dimmer
    await dimmable.set_brightness(brightness, call.data[ATTR_TRANSITION])


@callback
def async_register_brightness_action(hass: HomeAssistant) -> None:
    """Register the action."""
    service.async_register_platform_entity_service(
        hass,
        DOMAIN,
        "set_brightness",
        entity_domain=light.DOMAIN,
        func=_set_brightness,
        schema={
            probatio.Required(ATTR_BRIGHTNESS_PCT): light.VALID_BRIGHTNESS_PCT,
            probatio.Optional(ATTR_TRANSITION, default=0): light.VALID_TRANSITION,
        },
    )
