"""Registers what all pixel walls share."""

from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant, callback

from .actions import async_register_content_actions
from .card import send_picture, show_upload


@callback
def register_pixel_actions(hass: HomeAssistant) -> None:
    """Register the content actions and the card's commands for pictures."""
    async_register_content_actions(hass)
    websocket_api.async_register_command(hass, send_picture)
    websocket_api.async_register_command(hass, show_upload)
