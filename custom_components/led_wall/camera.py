"""The preview of a pixel wall. A camera, because an image entity records every picture."""

import asyncio
from contextlib import suppress
from typing import override

from aiohttp import web
from homeassistant.components.camera import Camera
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONTENT_TYPE_MULTIPART
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .pixel.entity import PixelEntity
from .pixel.preview import INTERVAL
from .pixel.wall import PixelWall

PARALLEL_UPDATES = 0

_STREAM_SIDE = 640
"""Browsers blur what they enlarge, so the stream comes enlarged."""
_PART = b"--frame\r\nContent-Type: image/png\r\nContent-Length: %d\r\n\r\n%b\r\n"


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[PixelWall],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the preview."""
    async_add_entities([PreviewCamera(entry.runtime_data)])


class PreviewCamera(PixelEntity, Camera):
    """What the wall is showing."""

    def __init__(self, wall: PixelWall) -> None:
        super().__init__(wall, "preview")
        self.content_type = "image/png"
        self._removed = False

    @override
    async def async_camera_image(
        self, width: int | None = None, height: int | None = None
    ) -> bytes:
        return await self.wall.preview.async_png(min(width or 0, _STREAM_SIDE))

    @override
    async def handle_async_mjpeg_stream(self, request: web.Request) -> web.StreamResponse:
        response = web.StreamResponse()
        response.content_type = CONTENT_TYPE_MULTIPART.format("frame")
        await response.prepare(request)
        last, times_sent = b"", 0
        with suppress(ConnectionResetError):
            while not self._removed and request.transport and not self.hass.is_stopping:
                if (png := await self.wall.preview.async_png(_STREAM_SIDE)) != last:
                    last, times_sent = png, 0
                # Chrome shows a picture only when the next one comes, so a still is sent twice.
                if times_sent < 2:
                    times_sent += 1
                    await response.write(_PART % (len(png), png))
                await asyncio.sleep(INTERVAL)
        return response

    # Home Assistant sends these four to every camera of a device or area, whatever it supports.
    # An error would end the automation.

    @override
    async def async_turn_on(self) -> None:
        """Do nothing: the preview is always on."""

    @override
    async def async_turn_off(self) -> None:
        """Do nothing: the preview is always on."""

    @override
    async def async_enable_motion_detection(self) -> None:
        """Do nothing: the preview detects no motion."""

    @override
    async def async_disable_motion_detection(self) -> None:
        """Do nothing: the preview detects no motion."""

    @override
    async def async_will_remove_from_hass(self) -> None:
        self._removed = True
