"""Tells the card how a light is dimmed, and why its wall is unavailable."""

from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry, ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from .brightness import loaded_light
from .card import readable_entry
from .const import DOMAIN
from .control import status_signal
from .wall import Wall


def _status(hass: HomeAssistant, entry: ConfigEntry, entity_id: str) -> dict[str, Any]:
    """Return the status. The card translates an outage's `reason` among the `exceptions`."""
    status: dict[str, Any] = dict.fromkeys(("dimming", "by_hand_until", "select", "outage"))
    if entry.state is ConfigEntryState.SETUP_RETRY:
        status["outage"] = {
            "reason": entry.error_reason_translation_key,
            "details": entry.error_reason_translation_placeholders or {},
            # The wall that failed to start is still there.
            "address": entry.runtime_data.address,
        }
    if entry.state is not ConfigEntryState.LOADED:
        return status
    wall: Wall = entry.runtime_data
    if error := wall.outage:
        status["outage"] = {"reason": error.key, "details": error.details, "address": wall.address}
    if light := loaded_light(hass, entity_id):
        light_status = light.control.status
        status["dimming"] = "controller" if light_status.resting else light_status.plan.mode
        status["by_hand_until"] = light_status.by_hand_until
        # Choosing the same option again ends a level set by hand. A drop-down doesn't send that.
        status["select"] = light.control.dimming_entity_id
    return status


@websocket_api.websocket_command(
    {probatio.Required("type"): f"{DOMAIN}/status", probatio.Required(ATTR_ENTITY_ID): str}
)
@callback
def subscribe_status(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Send a light's status now, and whenever it changes."""
    entity_id = message[ATTR_ENTITY_ID]
    entry = readable_entry(hass, connection, entity_id)
    sent: dict[str, Any] = {}

    @callback
    def send(*_cause: object) -> None:
        nonlocal sent
        if sent and entry.state is ConfigEntryState.SETUP_IN_PROGRESS:
            # Or the reason would blink at each of Home Assistant's retries.
            return
        if (status := _status(hass, entry, entity_id)) != sent:
            connection.send_event(message["id"], status)
            sent = status

    listeners = [
        async_dispatcher_connect(hass, status_signal(entry), send),
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, send),
    ]

    @callback
    def unsubscribe() -> None:
        for stop_listening in listeners:
            stop_listening()

    connection.subscriptions[message["id"]] = unsubscribe
    connection.send_result(message["id"])
    send()
