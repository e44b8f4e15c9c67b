"""Sends the dashboard card a pixel wall's picture."""

import asyncio
from base64 import b64encode
from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv

from ..common.card import readable_entry
from ..common.const import DOMAIN
from .preview import INTERVAL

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
