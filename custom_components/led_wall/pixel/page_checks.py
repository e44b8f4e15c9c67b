"""Find the mistakes in a page's form. An entity or a file that is missing for now is none."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from copy import deepcopy
from typing import Any

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, TemplateError
from homeassistant.helpers import condition, config_validation as cv
from homeassistant.helpers.template import Template, is_template_string

from ..base.errors import InputError
from ..render.draw import Drawing
from ..render.draw.canvas import Supplies
from ..render.fonts import MOST_CHARACTERS
from ..render.icons import icon_mask

_TRIAL_SIZE = (64, 64)


def _check_syntax(hass: HomeAssistant, text: str) -> None:
    try:
        Template(text, hass).ensure_valid()
    except TemplateError as err:
        raise InputError("template_invalid", error=err.__cause__ or err) from None


async def _text(hass: HomeAssistant, text: str) -> None:
    if len(text) > MOST_CHARACTERS:
        raise InputError("text_too_long", limit=MOST_CHARACTERS)
    _check_syntax(hass, text)


async def _media(hass: HomeAssistant, media: object) -> None:
    if isinstance(media, str):
        _check_syntax(hass, media)


async def _icon(hass: HomeAssistant, icon: str) -> None:
    await _text(hass, icon)
    if not is_template_string(icon):
        await asyncio.to_thread(icon_mask, icon, 16)


async def _conditions(hass: HomeAssistant, conditions: list[Any]) -> None:
    try:
        validated = cv.CONDITIONS_SCHEMA(deepcopy(conditions))
        await condition.async_validate_conditions_config(hass, validated)
    except (probatio.Invalid, HomeAssistantError) as err:
        raise InputError("condition_invalid", error=err) from None


def _without_templates(hass: HomeAssistant, value: Any) -> Any:
    """Check each template, and put in its place what a dead sensor gives. A drawing takes that."""
    if isinstance(value, Mapping):
        return {key: _without_templates(hass, item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_templates(hass, item) for item in value]
    if isinstance(value, str) and is_template_string(value):
        _check_syntax(hass, value)
        return "unknown"
    return value


async def _payload(hass: HomeAssistant, payload: object) -> None:
    """Draw it once, without its files and its sensors."""
    if isinstance(payload, str) and is_template_string(payload):
        raise InputError("payload_is_template")
    if not isinstance(payload, list) or not payload:
        raise InputError("draw_payload")
    elements = _without_templates(hass, payload)
    for index, element in enumerate(payload):
        if isinstance(element, Mapping) and is_template_string(str(element.get("type"))):
            # Without its type, there is no telling which keys it needs.
            elements[index] = {"type": "text", "visible": False}
    await asyncio.to_thread(
        lambda: Drawing(elements).render(_TRIAL_SIZE, (0, 0, 0), Supplies({}, {}, {}))
    )


CHECKS: dict[str, Callable[[HomeAssistant, Any], Awaitable[None]]] = {
    "message": _text,
    "caption": _text,
    "icon": _icon,
    "media": _media,
    "address": _media,
    "payload": _payload,
    "conditions": _conditions,
}
"""By field. Each raises an `InputError`."""
