"""The actions that put content on pixel walls."""

from collections.abc import Callable, Coroutine, Mapping
from functools import partial
from typing import Any

import probatio
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, service

from ..base.errors import InputError
from ..common.const import DOMAIN
from ..common.translate import translate_errors
from ..render.colors import refuse_unquoted
from ..render.draw import ROTATIONS
from ..render.fit import Fit
from ..render.fonts import as_text
from .entity import PixelEntity
from .requests import ContentType

type Fields = dict[Any, Any]


def _media(value: object) -> str:
    """Accept the media picker's value, or plain text."""
    return cv.string(value.get("media_content_id") if isinstance(value, Mapping) else value)


def _text(value: object) -> str:
    if value is None:
        raise probatio.Invalid("expected text")
    return as_text(value)


def _or_none(validator: object) -> object:
    """Let a template that gives None leave a field out."""
    return probatio.Any(None, validator)


def _seconds(value: object) -> float:
    try:
        return float(cv.time_period(value).total_seconds())
    except OverflowError:
        raise probatio.Invalid("expected a time period") from None


def _scroll(value: object) -> bool | None:
    names: dict[object, bool | None] = {"auto": None, "always": True, "never": False}
    return names[value] if isinstance(value, str) and value in names else cv.boolean(value)


NOTIFICATION: Fields = {
    probatio.Optional("duration"): probatio.All(
        _seconds, probatio.Range(min=0, min_included=False)
    ),
    probatio.Optional("interrupt"): cv.boolean,
    probatio.Optional("wake"): cv.boolean,
}
_FRAMING: Fields = {
    probatio.Optional("fit"): probatio.In([fit.value for fit in Fit]),
    probatio.Optional("background"): object,
    probatio.Optional("caption"): _or_none(_text),
}
PICTURE: Fields = {
    **_FRAMING,
    probatio.Optional("shuffle"): cv.boolean,
    probatio.Optional("interval"): probatio.All(_seconds, probatio.Range(min=0.1)),
}
_CONTENT: dict[str, tuple[ContentType, Fields]] = {
    "show_image": (
        ContentType.IMAGE,
        {
            probatio.Optional("media"): _media,
            probatio.Optional("source"): cv.entity_domain(["camera", "image", "media_player"]),
            **PICTURE,
        },
    ),
    "show_camera": (
        ContentType.CAMERA,
        {probatio.Required("source"): cv.entity_domain("camera"), **_FRAMING},
    ),
    "show_text": (
        ContentType.TEXT,
        {
            probatio.Required("message"): _text,
            probatio.Optional("color"): object,
            probatio.Optional("background"): object,
            probatio.Optional("icon"): _or_none(cv.string),
            probatio.Optional("size"): probatio.All(probatio.Coerce(int), probatio.Range(4, 1024)),
            probatio.Optional("font"): _or_none(_media),
            probatio.Optional("scroll"): _scroll,
            probatio.Optional("speed"): probatio.All(
                probatio.Coerce(float), probatio.Range(1, 2000)
            ),
        },
    ),
    "draw": (
        ContentType.DRAWING,
        {
            probatio.Required("payload"): object,
            probatio.Optional("background"): object,
            probatio.Optional("rotate"): probatio.All(probatio.Coerce(int), probatio.In(ROTATIONS)),
            probatio.Optional("dry-run"): cv.boolean,
            # These only mean something to e-paper, and are taken so that a pasted call works.
            probatio.Optional("ttl"): object,
            probatio.Optional("dither"): object,
        },
    ),
}


async def _show(kind: ContentType, entity: PixelEntity, call: ServiceCall) -> None:
    data = service.remove_entity_service_fields(call)
    if kind is ContentType.IMAGE and ("media" in data) == ("source" in data):
        raise InputError("media_or_source")
    for field in ("color", "background"):
        refuse_unquoted(data.get(field))
    if data.get("dry-run"):
        await entity.wall.async_check(call.context, kind, data)
    elif "duration" in data:
        await entity.wall.async_notify(call.context, kind, data)
    else:
        await entity.wall.async_show(call.context, kind, data)


async def _clear(entity: PixelEntity, _call: ServiceCall) -> None:
    await entity.player.clear()


async def _dismiss(entity: PixelEntity, _call: ServiceCall) -> None:
    await entity.player.dismiss()


@callback
def async_register_content_actions(hass: HomeAssistant) -> None:
    """Register the actions, and the command that the card uses in place of `show_image`."""

    def register(
        name: str,
        handler: Callable[[PixelEntity, ServiceCall], Coroutine[Any, Any, None]],
        fields: Fields,
    ) -> None:
        service.async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.MEDIA_PLAYER,
            func=translate_errors(handler),
            schema=fields,
        )

    for name, (kind, fields) in _CONTENT.items():
        register(name, partial(_show, kind), fields | NOTIFICATION)
    register("clear", _clear, {})
    register("dismiss", _dismiss, {})
