"""Serves the dashboard card, and sends it each wall's data."""

from pathlib import Path
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import frontend, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.loader import async_get_integration

from ..base.errors import InputError
from .const import DOMAIN
from .translate import translated
from .wall import Wall

_FILES = Path(__file__).parent.with_name("frontend")


async def async_register_card(hass: HomeAssistant) -> None:
    """Have every dashboard load the card."""
    websocket_api.async_register_command(hass, _subscribe)
    if frontend.DOMAIN not in hass.config.components:
        return
    # With the version in the path, an update reaches browsers that have the old files.
    url = f"/{DOMAIN}/{(await async_get_integration(hass, DOMAIN)).version}"
    files = StaticPathConfig(url, str(_FILES), cache_headers=False)
    await hass.http.async_register_static_paths([files])
    frontend.add_extra_js_url(hass, f"{url}/index.js")


def _update_signal(entry: ConfigEntry) -> str:
    """Return a signal that belongs to the entry, so that an open card outlasts a reload."""
    return f"{DOMAIN}_{entry.entry_id}_card"


@callback
def async_update_cards(hass: HomeAssistant, entry: ConfigEntry, wall: Wall) -> None:
    """Send a wall's data to its open cards."""
    async_dispatcher_send(hass, _update_signal(entry), wall)


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/card",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        # A dashboard that has stayed open through an update still has a card that can't merge.
        probatio.Optional("merges", default=False): bool,
    }
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Send a wall's data now, and whenever it changes."""
    entry = readable_entry(hass, connection, message[ATTR_ENTITY_ID])
    sent: dict[str, Any] = {}

    @callback
    def send(wall: Wall) -> None:
        nonlocal sent
        if (data := wall.card_data()) != sent:
            connection.send_event(
                message["id"], _changes(sent, data) if message["merges"] else data
            )
            sent = data

    signal = _update_signal(entry)
    connection.subscriptions[message["id"]] = async_dispatcher_connect(hass, signal, send)
    connection.send_result(message["id"])
    if entry.state is ConfigEntryState.LOADED:
        send(entry.runtime_data)


def _changes(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """Return the changed fields of each cabinet by its index, or all if cabinets came or went."""
    before, after = old.get("cabinets"), new.get("cabinets")
    if not (before and after and len(before) == len(after)):
        return new
    changed = {
        index: {key: value for key, value in now.items() if value != was[key]}
        for index, (was, now) in enumerate(zip(before, after, strict=True))
        if was != now
    }
    return {"changed": changed}


def readable_entry(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, entity_id: str
) -> ConfigEntry:
    """Return the entry behind one of our entities, if the user may read that entity."""
    if not connection.user.permissions.check_entity(entity_id, POLICY_READ):
        raise Unauthorized(entity_id=entity_id)
    entity = er.async_get(hass).async_get(entity_id)
    entry = entity and hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if not entry or entry.domain != DOMAIN:
        raise translated(ServiceValidationError, InputError("not_a_wall", entity_id=entity_id))
    return entry
