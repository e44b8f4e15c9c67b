"""The actions that put content on pixel walls."""

import probatio
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, service

from ..const import DOMAIN
from ..display import Frame
from ..render.fit import Fit, Framing
from ..render.picture import decode_still, open_picture
from ..translate import translate_errors
from .entity import PixelEntity
from .fetch import async_fetch, async_snapshot

SHOW_IMAGE = probatio.All(
    cv.make_entity_service_schema(
        {
            probatio.Exclusive("media", "content"): cv.string,
            probatio.Exclusive("source", "content"): cv.entity_domain(["camera", "image"]),
            probatio.Optional("fit", default=Fit.CONTAIN): probatio.Coerce(Fit),
        }
    ),
    cv.has_at_least_one_key("media", "source"),
)


@translate_errors
async def _show_image(entity: PixelEntity, call: ServiceCall) -> None:
    if source := call.data.get("source"):
        data = await async_snapshot(call.hass, source)
    else:
        data = await async_fetch(call.hass, call.data["media"])
    framing = Framing(entity.wall.display.size, call.data["fit"])

    def render() -> Frame:
        needed = None if framing.fit is Fit.CENTER else framing.size
        return framing.frame(decode_still(open_picture(data), needed))

    await entity.player.show(await call.hass.async_add_executor_job(render))


@callback
def async_register_content_actions(hass: HomeAssistant) -> None:
    """Register the actions."""
    service.async_register_platform_entity_service(
        hass,
        DOMAIN,
        "show_image",
        entity_domain=Platform.CAMERA,
        func=_show_image,
        schema=SHOW_IMAGE,
    )
