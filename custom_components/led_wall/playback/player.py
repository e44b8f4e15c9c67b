"""Decides what a pixel wall shows, and feeds it the newest frame."""

import asyncio
from collections.abc import Callable

from ..display import FULL, Display, Frame
from ..render.fit import Rgb, solid
from ..tasks import Tasks


class Player:
    """The power, brightness and picture of one wall."""

    def __init__(self, display: Display, on_change: Callable[[], None]) -> None:
        self.is_on = True
        self.brightness = FULL
        self.color: Rgb | None = None
        self.frame = solid(display.size)
        self._display = display
        self._on_change = on_change
        self._tasks = Tasks()
        self._dirty = asyncio.Event()
        self._waiting: list[asyncio.Event] = []

    @property
    def level(self) -> int:
        """Return the brightness on the wall, which is 0 when it is off."""
        return self.brightness if self.is_on else 0

    def start(self) -> None:
        """Begin feeding the wall."""
        self._dirty.set()
        self._tasks.start(self._feed())

    async def stop(self) -> None:
        """Stop feeding the wall."""
        await self._tasks.stop()

    async def set_power(self, *, on: bool, brightness: int | None = None) -> None:
        """Switch or dim."""
        self.is_on = on
        self.brightness = brightness or self.brightness
        await self._send()

    async def show(self, frame: Frame, color: Rgb | None = None) -> None:
        """Replace the picture."""
        self.frame, self.color = frame, color
        await self._send()

    async def _send(self) -> None:
        self._on_change()
        self._waiting.append(sent := asyncio.Event())
        self._dirty.set()
        await sent.wait()

    async def _feed(self) -> None:
        while True:
            await self._dirty.wait()
            self._dirty.clear()
            waiting, self._waiting = self._waiting, []
            await self._display.show(self.frame, self.level)
            for sent in waiting:
                sent.set()
