"""Turn files and URLs into content. Their bytes decide the format, not their names."""

import io
import os
from collections.abc import Callable
from functools import partial
from typing import BinaryIO

import certifi
from homeassistant.components.camera import Camera
from homeassistant.components.stream import CONF_RTSP_TRANSPORT
from homeassistant.const import CONF_VERIFY_SSL
from homeassistant.core import HomeAssistant

from ..playback.content import Content, Movie, Still
from ..render.animation import AnimationReader, is_animation
from ..render.clip_cache import ClipKey
from ..render.fit import Framing
from ..render.on_demand import open_video
from ..render.picture import open_picture, still_frame
from ..render.remote import Remote
from ..render.replay import ReplayReader
from ..render.sniff import HEAD_SIZE, is_video
from ..render.timeline import Reader
from .access import Address, LocalFile
from .fetch import async_download
from .video_cache import async_clip_cache


class Loader:
    """Makes content for one wall and one way of fitting it."""

    def __init__(self, hass: HomeAssistant, framing: Framing, frame_interval: float) -> None:
        self.hass = hass
        self.framing = framing
        self.frame_interval = frame_interval

    async def async_load(self, location: LocalFile | Address) -> Content:
        """Return a picture, an animation or a video."""
        if isinstance(location, LocalFile):
            key = ClipKey(location.path, self.framing, self.frame_interval)
            replay = partial(ReplayReader, key=key, cache=async_clip_cache(self.hass))
            return await self.hass.async_add_executor_job(self._from_file, location.open, replay)
        if (data := await async_download(self.hass, location)) is None:
            return self.stream(location)
        return await self.async_from_bytes(data)

    async def async_from_bytes(self, data: bytes) -> Content:
        """Return the picture, animation or video in these bytes."""
        video = partial(open_video, framing=self.framing, frame_interval=self.frame_interval)
        return await self.hass.async_add_executor_job(
            self._from_file, partial(io.BytesIO, data), video
        )

    def stream(self, address: Address, camera: Camera | None = None) -> Movie:
        """Return the video at a URL. As in core, a camera's certificate may be self-signed."""
        options = camera.stream_options if camera else {CONF_VERIFY_SSL: True}
        trusted = os.environ.get("REQUESTS_CA_BUNDLE", certifi.where())
        remote = Remote(
            address.url,
            trusted if options.get(CONF_VERIFY_SSL) else None,
            str(options.get(CONF_RTSP_TRANSPORT, "")),
            is_camera=camera is not None,
        )
        return Movie(partial(open_video, remote, self.framing, self.frame_interval))

    def _from_file(
        self, open_file: Callable[[], BinaryIO], read_video: Callable[[BinaryIO], Reader]
    ) -> Content:
        with open_file() as file:
            if is_video(file.read(HEAD_SIZE), local=True):
                return Movie(lambda: read_video(open_file()))
            image = open_picture(file)
            if not is_animation(image):
                return Still(still_frame(image, self.framing))
        return Movie(lambda: AnimationReader(open_file(), self.framing, self.frame_interval))
