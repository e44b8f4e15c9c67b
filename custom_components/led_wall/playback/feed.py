"""Hands a wall the newest frame, as fast as it takes them."""

import asyncio
import logging

from ..base.waiters import Waiters
from ..protocols.display import Display
from ..render.fit import solid
from .showing import Showing

_LOGGER = logging.getLogger(__name__)


class Feed:
    """Frames that come while the wall is busy replace each other, so there is never a backlog."""

    def __init__(self, display: Display) -> None:
        self._black = self.frame = solid(display.size)
        self.level = 0
        """`frame` and `level` are what the wall was last given."""
        self._display = display
        self._wanted: tuple[Showing | None, int] = (None, 0)
        self._send_needed = asyncio.Event()
        self._waiters = Waiters()
        self._running = False

    def update(self, showing: Showing | None, level: int) -> None:
        """Have the wall show a content's newest frame."""
        self._wanted = (showing, level)
        self._send_needed.set()

    async def sent(self) -> None:
        """Wait until the wall has been given all updates so far, if the feed is running."""
        if self._running:
            self._send_needed.set()
            await self._waiters.wait()

    async def run(self) -> None:
        """Feed the wall, until cancelled."""
        self._running = True
        # The client may have corrected its size as it started.
        self._black = self.frame = solid(self._display.size)
        try:
            while await self._send_needed.wait():
                self._send_needed.clear()
                batch = self._waiters.batch()
                try:
                    await self._send(*self._wanted)
                except Exception:
                    _LOGGER.exception("A frame could not be sent")
                self._waiters.release(batch)
        finally:
            self._running = False
            self._waiters.release_all()

    async def _send(self, showing: Showing | None, level: int) -> None:
        frame = showing.frame if showing else self._black
        caption = showing and showing.item.caption
        if showing and caption:
            frame = await asyncio.to_thread(caption.apply, frame, showing.clock.now())
        self.frame, self.level = frame, level
        if level and not showing:
            await self._display.idle(frame, level)
            return
        if not (showing and caption and caption.moving and showing.clock.running):
            await self._display.show(frame, level)
            return
        await asyncio.gather(
            self._display.show(frame, level), asyncio.sleep(self._display.frame_interval * 0.8)
        )
        self._send_needed.set()
