"""The media player of a pixel wall."""

from typing import Any, override

import probatio
from homeassistant.components import media_source
from homeassistant.components.media_player import (
    ATTR_MEDIA_ANNOUNCE,
    ATTR_MEDIA_EXTRA,
    BrowseMedia,
    MediaPlayerDeviceClass,
    MediaPlayerEntity,
    MediaPlayerEntityFeature,
    MediaPlayerState,
    MediaType,
    RepeatMode,
)

from ..common.translate import translate_errors
from .actions import NOTIFICATION, PICTURE
from .entity import WallIdEntity
from .requests import ContentType

_EXTRA = probatio.Schema(PICTURE | NOTIFICATION, extra=probatio.REMOVE_EXTRA)


class MediaPlayer(WallIdEntity, MediaPlayerEntity):
    """Plays Home Assistant's media and cameras, and is the target of the content actions."""

    _attr_device_class = MediaPlayerDeviceClass.TV
    _attr_supported_features = (
        MediaPlayerEntityFeature.BROWSE_MEDIA
        | MediaPlayerEntityFeature.MEDIA_ANNOUNCE
        | MediaPlayerEntityFeature.PAUSE
        | MediaPlayerEntityFeature.PLAY
        | MediaPlayerEntityFeature.PLAY_MEDIA
        | MediaPlayerEntityFeature.REPEAT_SET
        | MediaPlayerEntityFeature.STOP
        | MediaPlayerEntityFeature.TURN_OFF
        | MediaPlayerEntityFeature.TURN_ON
    )

    @property
    @override
    def state(self) -> MediaPlayerState:
        player = self.player
        if not player.lit:
            return MediaPlayerState.OFF
        if player.current is None:
            return MediaPlayerState.IDLE
        return MediaPlayerState.PAUSED if player.current.paused else MediaPlayerState.PLAYING

    @property
    @override
    def media_title(self) -> str | None:
        return showing.item.title if (showing := self.player.current) else None

    @property
    @override
    def repeat(self) -> RepeatMode:
        showing = self.player.standing
        repeats = (
            showing.item.repeat if showing and showing.item.content.finite else self.wall.repeat
        )
        return RepeatMode.ALL if repeats else RepeatMode.OFF

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {"notifications": len(self.player.notices.all)}

    @override
    async def async_turn_on(self) -> None:
        # A scene calls this right after turning the light on. Don't interrupt the light's fade.
        if not self.player.is_on:
            await self.player.set_power(on=True)

    @override
    async def async_turn_off(self) -> None:
        await self.player.set_power(on=False)

    @override
    async def async_toggle(self) -> None:
        await self.wall.async_toggle(self._context, super().async_toggle)

    @override
    async def async_media_play(self) -> None:
        await self.player.set_paused(paused=False)

    @override
    async def async_media_pause(self) -> None:
        await self.player.set_paused(paused=True)

    @override
    async def async_media_stop(self) -> None:
        await self.player.stop_standing()

    @override
    async def async_set_repeat(self, repeat: RepeatMode) -> None:
        self.wall.async_set_repeat(repeat=repeat != RepeatMode.OFF)

    @override
    @translate_errors
    async def async_play_media(
        self, media_type: MediaType | str, media_id: str, **kwargs: Any
    ) -> None:
        data = _EXTRA(kwargs.get(ATTR_MEDIA_EXTRA, {})) | {"media": media_id}
        if kwargs.get(ATTR_MEDIA_ANNOUNCE) or "duration" in data:
            await self.wall.async_notify(self._context, ContentType.IMAGE, data)
        else:
            await self.wall.async_show(
                self._context, ContentType.IMAGE, data | {"repeat": self.wall.repeat}
            )

    @override
    async def async_browse_media(
        self, media_content_type: MediaType | str | None = None, media_content_id: str | None = None
    ) -> BrowseMedia:
        return await media_source.async_browse_media(
            self.hass,
            media_content_id,
            content_filter=lambda item: not item.media_content_type.startswith("audio/"),
        )
