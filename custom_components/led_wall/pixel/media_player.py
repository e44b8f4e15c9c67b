"""The media player of a pixel wall."""

import itertools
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

from ..base.errors import InputError
from ..common.translate import translate_errors
from ..dimming.wanted import Command
from .actions import NOTIFICATION, PICTURE
from .entity import WallIdEntity
from .requests import ContentType

_EXTRA = probatio.Schema(PICTURE | NOTIFICATION, extra=probatio.REMOVE_EXTRA)
_FEATURES = (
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
_PAGE_FEATURES = (
    MediaPlayerEntityFeature.NEXT_TRACK
    | MediaPlayerEntityFeature.PREVIOUS_TRACK
    | MediaPlayerEntityFeature.SELECT_SOURCE
)


class MediaPlayer(WallIdEntity, MediaPlayerEntity):
    """Plays Home Assistant's media and cameras, and is the target of the content actions."""

    _attr_device_class = MediaPlayerDeviceClass.TV

    @property
    @override
    def supported_features(self) -> MediaPlayerEntityFeature:
        return _FEATURES | _PAGE_FEATURES if self.player.rotation.pages else _FEATURES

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
        player, rotation = self.player, self.player.rotation
        attributes: dict[str, Any] = {"notifications": len(player.notices.all)}
        if rotation.pages:
            in_front = player.current is rotation.showing
            attributes["page"] = rotation.page.title if rotation.page and in_front else None
        return attributes

    @property
    def _sources(self) -> dict[str, str]:
        """Return the pages' ids by title. Of equal titles, the later ones get a number."""
        sources: dict[str, str] = {}
        for page in self.player.rotation.pages:
            names = (page.title if n == 1 else f"{page.title} ({n})" for n in itertools.count(1))
            sources[next(name for name in names if name not in sources)] = page.id
        return sources

    @property
    @override
    def source_list(self) -> list[str]:
        return list(self._sources)

    @property
    @override
    def source(self) -> str | None:
        # Only a page that is held: a scene restores the source, and would hold any other.
        held = self.player.rotation.held
        return next((name for name, page in self._sources.items() if page == held), None)

    @override
    @translate_errors
    async def async_select_source(self, source: str) -> None:
        if source not in (sources := self._sources):
            raise InputError("page_unknown", page=source, pages=", ".join(sources))
        await self.player.hold_page(sources[source])

    @override
    async def async_media_next_track(self) -> None:
        await self.player.skip_pages(1)

    @override
    async def async_media_previous_track(self) -> None:
        await self.player.skip_pages(-1)

    @override
    async def async_turn_on(self) -> None:
        await self.player.prepare_to_light(insist=False)
        # A scene calls this right after turning the light on. Don't interrupt the light's fade.
        if not self.player.is_on:
            await self.wall.control.async_command(Command(on=True))

    @override
    async def async_turn_off(self) -> None:
        await self.wall.control.async_command(Command(on=False))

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
