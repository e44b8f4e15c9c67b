"""Serves the dashboard card, and feeds it."""

import asyncio
from base64 import b64encode
from pathlib import Path
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import frontend, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID, CONF_PROTOCOL, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.loader import async_get_integration

from .const import DOMAIN, Protocol
from .errors import InputError
from .novastar.coordinator import NovaStarCoordinator, news_signal
from .pixel.preview import INTERVAL
from .protocols.novastar.models import model
from .protocols.novastar.topology import Cabinet
from .translate import translated

_PICTURE_WAIT = 5.0
"""Seconds until a request for a new picture is answered with none."""


async def async_register_card(hass: HomeAssistant) -> None:
    """Have every dashboard load the card."""
    websocket_api.async_register_command(hass, _subscribe)
    websocket_api.async_register_command(hass, _picture)
    if frontend.DOMAIN not in hass.config.components:
        return
    # With the version in the path, an update reaches browsers that have the old files.
    url = f"/{DOMAIN}/{(await async_get_integration(hass, DOMAIN)).version}"
    files = StaticPathConfig(url, str(Path(__file__).with_name("frontend")), cache_headers=False)
    await hass.http.async_register_static_paths([files])
    frontend.add_extra_js_url(hass, f"{url}/index.js")


@websocket_api.websocket_command(
    {probatio.Required("type"): f"{DOMAIN}/card", probatio.Required(ATTR_ENTITY_ID): cv.entity_id}
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Send the cabinets after each poll. On a large wall most readings have no enabled entity."""
    entry = _entry(hass, connection, message[ATTR_ENTITY_ID])

    @callback
    def send(coordinator: NovaStarCoordinator) -> None:
        cabinets = [_cabinet(coordinator, cab) for cab in coordinator.wall.topology.cabinets]
        connection.send_event(message["id"], {"cabinets": cabinets})

    signal = news_signal(entry)
    connection.subscriptions[message["id"]] = async_dispatcher_connect(hass, signal, send)
    connection.send_result(message["id"])
    if entry.data[CONF_PROTOCOL] != Protocol.NOVASTAR:
        unique_id = f"{entry.entry_id}_preview"
        camera = er.async_get(hass).async_get_entity_id(Platform.CAMERA, DOMAIN, unique_id)
        connection.send_event(message["id"], {"camera": camera})
    elif entry.state is ConfigEntryState.LOADED:
        send(entry.runtime_data)


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/picture",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_domain(Platform.CAMERA),
        probatio.Required("shown"): str,
    }
)
@websocket_api.async_response
async def _picture(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Answer with a pixel wall's picture, as soon as it isn't the one that the card shows."""
    entry, news = _entry(hass, connection, message[ATTR_ENTITY_ID]), None
    for _ in range(round(_PICTURE_WAIT / INTERVAL)):
        if entry.state is ConfigEntryState.LOADED:
            png = await entry.runtime_data.preview.async_png()
            if (tag := str(hash(png))) != message["shown"]:
                news = {"tag": tag, "png": b64encode(png).decode()}
                break
        await asyncio.sleep(INTERVAL)
    connection.send_result(message["id"], news)


def _entry(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, entity_id: str
) -> ConfigEntry:
    """Return the wall behind an entity that the user may read."""
    if not connection.user.permissions.check_entity(entity_id, POLICY_READ):
        raise Unauthorized(entity_id=entity_id)
    entity = er.async_get(hass).async_get(entity_id)
    entry = entity and hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if not entry or entry.domain != DOMAIN:
        raise translated(ServiceValidationError, InputError("not_a_wall", entity_id=entity_id))
    return entry


def _cabinet(coordinator: NovaStarCoordinator, cabinet: Cabinet) -> dict[str, Any]:
    target, device = cabinet.target, coordinator.device_of(cabinet)
    status, health = "unknown", None
    if coordinator.connected:
        health = coordinator.wall.cabinets.health.get(target)
        status = "overheating" if target in coordinator.overheating else "ok"
        status = status if health else "offline"
    return {
        "label": target.label,
        "name": device and device.name_by_user,
        "device_id": device and device.id,
        "box": cabinet.box,
        "model": model(cabinet.model).name,
        "firmware": cabinet.firmware,
        "status": status,
        "temperature": health and health.temperature,
        "voltage": health and health.voltage,
    }
