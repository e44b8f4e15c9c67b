"""Messages on a pixel wall."""

from typing import override

from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature

from ..common.translate import translate_errors
from .entity import WallIdEntity
from .requests import ContentType


class Notifier(WallIdEntity, NotifyEntity):
    """Shows a message for as long as it takes to read."""

    _attr_supported_features = NotifyEntityFeature.TITLE

    @override
    @translate_errors
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        text = f"{title}\n{message}" if title else message
        await self.wall.async_notify(self._context, ContentType.TEXT, {"message": text})
