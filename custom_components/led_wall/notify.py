"""Messages on a pixel wall."""

from typing import override

from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .pixel.entity import WallIdEntity
from .pixel.requests import Kind
from .pixel.wall import PixelWall
from .translate import translate_errors

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[PixelWall],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the notifier."""
    async_add_entities([Notifier(entry.runtime_data, "message")])


class Notifier(WallIdEntity, NotifyEntity):
    """Shows a message for as long as it takes to read."""

    _attr_supported_features = NotifyEntityFeature.TITLE

    @override
    @translate_errors
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        text = f"{title}\n{message}" if title else message
        await self.wall.async_notify(self._context, Kind.TEXT, {"message": text})
