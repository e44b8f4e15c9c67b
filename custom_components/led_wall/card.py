"""Serves the dashboard card, and feeds it."""

from pathlib import Path
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import frontend, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID, CONF_PROTOCOL, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.loader import async_get_integration

from .const import DOMAIN, Protocol
from .errors import InputError
from .novastar.coordinator import NovaStarCoordinator, news_signal
from .protocols.novastar.models import model
from .protocols.novastar.topology import Cabinet
from .translate import translated


async def async_register_card(hass: HomeAssistant) -> None:
    """Have every dashboard load the card."""
    websocket_api.async_register_command(hass, _subscribe)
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
    entity_id, registry = message[ATTR_ENTITY_ID], er.async_get(hass)
    if not connection.user.permissions.check_entity(entity_id, POLICY_READ):
        raise Unauthorized(entity_id=entity_id)
    entity = registry.async_get(entity_id)
    entry = entity and hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if not entry or entry.domain != DOMAIN:
        raise translated(ServiceValidationError, InputError("not_a_wall", entity_id=entity_id))

    @callback
    def send(coordinator: NovaStarCoordinator) -> None:
        cabinets = [_cabinet(coordinator, cab) for cab in coordinator.wall.topology.cabinets]
        connection.send_event(message["id"], {"cabinets": cabinets})

    signal = news_signal(entry)
    connection.subscriptions[message["id"]] = async_dispatcher_connect(hass, signal, send)
    connection.send_result(message["id"])
    if entry.data[CONF_PROTOCOL] != Protocol.NOVASTAR:
        camera = registry.async_get_entity_id(Platform.CAMERA, DOMAIN, f"{entry.entry_id}_preview")
        connection.send_event(message["id"], {"camera": camera})
    elif entry.state is ConfigEntryState.LOADED:
        send(entry.runtime_data)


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
