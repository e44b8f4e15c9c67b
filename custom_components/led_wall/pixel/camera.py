"""The preview of a pixel wall.

It is a camera, because an image entity would write a state to the recorder for every picture.
"""

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING, override

from aiohttp import web
from homeassistant.components.camera import Camera
from homeassistant.const import CONTENT_TYPE_MULTIPART

from .entity import PixelEntity
from .preview import INTERVAL

if TYPE_CHECKING:
    from .wall import PixelWall

_STREAM_SIDE = 640
"""Browsers blur a picture when they enlarge it, so the stream is enlarged here, up to this size."""
_MULTIPART_FRAME = b"--frame\r\nContent-Type: image/png\r\nContent-Length: %d\r\n\r\n%b\r\n"


class PreviewCamera(PixelEntity, Camera):
    """What the wall is showing."""

    _removed = False

    def __init__(self, wall: PixelWall, key: str) -> None:
        super().__init__(wall, key)
        self.content_type = "image/png"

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
                    await response.write(_MULTIPART_FRAME % (len(png), png))
                await asyncio.sleep(INTERVAL)
        return response

    # An action that targets a device or area calls these four on every camera there, even if the
    # camera doesn't support them. An error would stop the automation.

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
