"""The time of one piece of content."""

import asyncio
import time


class Clock:
    """Seconds that pass only while the content can be seen. It starts stopped."""

    def __init__(self) -> None:
        # Seconds passed, and when the clock last started (None while stopped). They are one tuple,
        # so that a decoder's thread never reads one old and one new value.
        self._state: tuple[float, float | None] = (0.0, None)
        self._running = asyncio.Event()

    @property
    def running(self) -> bool:
        """Return whether time passes."""
        return self._running.is_set()

    def now(self) -> float:
        """Return the time. Any thread may ask."""
        passed, since = self._state
        return passed if since is None else passed + time.monotonic() - since

    def run(self, *, running: bool) -> None:
        """Start or stop."""
        self._state = (self.now(), time.monotonic() if running else None)
        if running:
            self._running.set()
        else:
            self._running.clear()

    async def until(self, moment: float) -> None:
        """Wait until a time has come, and the clock is running."""
        while await self._running.wait():
            if (left := moment - self.now()) <= 0:
                return
            await asyncio.sleep(left)
