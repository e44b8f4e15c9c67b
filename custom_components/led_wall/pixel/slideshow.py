"""A folder as content: its pictures and videos in turn, without end."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import override

from homeassistant.exceptions import Unauthorized

from ..base.errors import LedWallError
from ..common.const import LOGGER
from ..playback.clock import Clock
from ..playback.content import Content, Emit
from ..protocols.display import Frame
from .folder import Folder

DEFAULT_INTERVAL = 10.0


class Slideshow(Content):
    """Each file's last frame stays on the wall until the next file has its first."""

    def __init__(
        self, folder: Folder, load: Callable[[str], Awaitable[Content]], interval: float
    ) -> None:
        self._folder = folder
        self._load = load
        self._interval = interval
        self._has_begun = False
        self._warned = False

    @override
    async def play(self, clock: Clock, emit: Emit) -> None:
        failed: set[str] = set()
        while True:
            if self._has_begun:
                # This waits for as long as the slideshow is hidden or paused.
                await clock.until(0)
            media = await self._folder.async_next()
            try:
                await self._take_turn(await self._load(media), clock, emit)
            except (LedWallError, Unauthorized) as err:
                if media in failed:
                    # It has gone round the folder without finding anything to show.
                    raise
                failed.add(media)
                if not self._warned:
                    self._warned = True
                    reason = err.key if isinstance(err, LedWallError) else "unauthorized"
                    LOGGER.warning("A slideshow skips %s: %s", media, reason)
            else:
                failed.clear()

    async def _take_turn(self, content: Content, clock: Clock, emit: Emit) -> None:
        """Show a video to its end, and anything endless for the interval."""
        has_frame, ends = asyncio.Event(), 0.0

        def forward(frame: Frame) -> None:
            nonlocal ends
            if not has_frame.is_set():
                has_frame.set()
                ends = clock.now() + self._interval
                self._has_begun, self.live = True, content.live
            emit(frame)

        async def play_passes() -> None:
            """Repeat a short animation for as long as another whole pass fits."""
            while True:
                began = clock.now()
                await content.play(clock, forward)
                if clock.now() + (clock.now() - began) > ends:
                    return

        async def wait_for_interval() -> None:
            await has_frame.wait()
            await clock.until(ends)

        playing = asyncio.create_task(play_passes())
        waiting = asyncio.create_task(wait_for_interval())
        try:
            await asyncio.wait([playing, waiting], return_when=asyncio.FIRST_COMPLETED)
            if content.finite or playing.done():
                await playing
        finally:
            self.live = False
            playing.cancel()
            waiting.cancel()
            await asyncio.gather(playing, waiting, return_exceptions=True)
