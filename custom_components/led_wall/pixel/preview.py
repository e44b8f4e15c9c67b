"""What a wall is showing, as a file for the camera and the card."""

import asyncio

from ..playback.feed import Feed
from ..protocols.display import Frame, dim
from ..render.picture import encode_png

INTERVAL = 1 / 12
"""Seconds between two pictures of a live view."""


class Preview:
    """Encodes the wall's picture as PNG on request, and caches it until the picture changes."""

    def __init__(self, feed: Feed) -> None:
        self._feed = feed
        self._shown = (feed.frame, feed.level)
        self._by_scale: dict[int, bytes] = {}

    async def async_png(self, side: int = 0) -> bytes:
        """Return the picture, enlarged by a whole factor to at most `side` pixels."""
        frame, level = self._feed.frame, self._feed.level
        if self._shown[0] is not frame or self._shown[1] != level:
            self._shown, self._by_scale = (frame, level), {}
        files, scale = self._by_scale, max(1, side // max(frame.shape[:2]))
        if scale not in files:
            files[scale] = await asyncio.to_thread(_encode, frame, level, scale)
        return files[scale]


def _encode(frame: Frame, level: int, scale: int) -> bytes:
    return encode_png(dim(frame, level), scale)
