"""Carries pictures between the dashboard card and a pixel wall."""

import asyncio
from base64 import b64encode
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import config_validation as cv

from ..base.errors import InputError
from ..common.card import readable_entry
from ..common.const import DOMAIN
from ..common.translate import translate_errors
from .preview import INTERVAL
from .requests import ContentType

_PICTURE_WAIT = 5.0
"""After this many seconds without a new picture, a request is answered with none."""


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/picture",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_domain(Platform.CAMERA),
        probatio.Required("shown"): str,
    }
)
@websocket_api.async_response
async def send_picture(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Answer with the wall's picture, as soon as it isn't the one that the card shows."""
    entry, picture = readable_entry(hass, connection, message[ATTR_ENTITY_ID]), None
    for _ in range(round(_PICTURE_WAIT / INTERVAL)):
        if entry.state is ConfigEntryState.LOADED:
            png = await entry.runtime_data.preview.async_png()
            if (tag := str(hash(png))) != message["shown"]:
                picture = {"tag": tag, "png": b64encode(png).decode()}
                break
        await asyncio.sleep(INTERVAL)
    connection.send_result(message["id"], picture)


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/upload",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_domain(Platform.MEDIA_PLAYER),
        probatio.Required("media"): probatio.All(str, probatio.Match("data:")),
        probatio.Required("name"): probatio.All(str, probatio.Length(max=255)),
    }
)
@websocket_api.async_response
@translate_errors
async def show_upload(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Show a picture from the user's device.

    Home Assistant's own image upload would keep every picture and serve it without a login, and
    the data of a `show_image` call would go to the recorder.
    """
    entity_id = message[ATTR_ENTITY_ID]
    if not connection.user.permissions.check_entity(entity_id, POLICY_CONTROL):
        raise Unauthorized(entity_id=entity_id, permission=POLICY_CONTROL)
    entry = readable_entry(hass, connection, entity_id)
    if entry.state is not ConfigEntryState.LOADED:
        raise InputError("wall_stopped")
    data = {"media": message["media"], "title": message["name"]}
    await entry.runtime_data.async_show(connection.context(message), ContentType.IMAGE, data)
    connection.send_result(message["id"])
