"""Hands a wall the newest frame, as fast as it takes them."""

import asyncio
import logging

from ..protocols.display import Display
from ..render.fit import solid
from .showing import Showing

_LOGGER = logging.getLogger(__name__)


class Feed:
    """Frames that come while the wall is busy replace each other, so there is never a backlog."""

    def __init__(self, display: Display) -> None:
        self._black = self.frame = solid(display.size)
        self.level = 0
        """With `frame`, what the wall was last given."""
        self._display = display
        self._wanted: tuple[Showing | None, int] = (None, 0)
        self._stale = asyncio.Event()
        self._waiting: list[asyncio.Event] | None = None

    def update(self, showing: Showing | None, level: int) -> None:
        """Have the wall show a content's newest frame."""
        self._wanted = (showing, level)
        self._stale.set()

    async def sent(self) -> None:
        """Wait until the wall has been given all updates so far, if the feed is running."""
        if self._waiting is not None:
            self._waiting.append(done := asyncio.Event())
            self._stale.set()
            await done.wait()

    async def run(self) -> None:
        """Feed the wall, until cancelled."""
        waiting: list[asyncio.Event] = []
        self._waiting = waiting
        try:
            while await self._stale.wait():
                self._stale.clear()
                served = len(waiting)
                try:
                    await self._send(*self._wanted)
                except Exception:
                    _LOGGER.exception("A frame could not be sent")
                for done in waiting[:served]:
                    done.set()
                del waiting[:served]
        finally:
            self._waiting = None
            for done in waiting:
                done.set()

    async def _send(self, showing: Showing | None, level: int) -> None:
        frame = showing.frame if showing else self._black
        caption = showing and showing.item.caption
        if showing and caption:
            frame = await asyncio.to_thread(caption.apply, frame, showing.clock.now())
        self.frame, self.level = frame, level
        if not (showing and caption and caption.moving and showing.clock.running):
            await self._display.show(frame, level)
            return
        await asyncio.gather(
            self._display.show(frame, level), asyncio.sleep(self._display.frame_interval * 0.8)
        )
        self._stale.set()
