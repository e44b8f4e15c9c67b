"""The device's end of a byte stream, optionally held to a serial line's speed."""

import asyncio
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Self

BITS_PER_BYTE = 10  # 8N1: a start bit and a stop bit
# Catch up on at most this many seconds after the machine stalls, or the line would send a burst.
MAX_CREDIT = 0.02
# Up to this long between a request and its reply is Python's slowness, not a device's delay.
MAX_HANDLING = 0.001

type Handler = Callable[[Stream], Awaitable[None]]


class Stream:
    """One connection, or one plugging-in of a serial port. It owns its descriptor."""

    def __init__(self, fd: int, link: Link) -> None:
        os.set_blocking(fd, False)
        self.fd = fd
        self._link = link
        self._loop = asyncio.get_running_loop()
        self._ready = asyncio.Event()
        self._credit = 0.0
        self._working_since = 0.0

    async def read(self) -> bytes:
        """Return the next bytes, or none once the client has gone."""
        while True:
            await self._wait(self._loop.add_reader)
            # Small reads keep a slow line from delivering its backlog in one lump.
            data = os.read(self.fd, 512 if self._link.line_rate else 65536)
            if not data or self._link.intelligible():
                self._discount_own_work()
                await self._hold(len(data))
                return data

    async def readable(self, timeout: float) -> bool:
        """Wait for bytes, without taking them."""
        with suppress(TimeoutError):
            await asyncio.wait_for(self._wait(self._loop.add_reader), timeout)
            return True
        return False

    async def write(self, data: bytes) -> None:
        """Send all the bytes."""
        self._discount_own_work()
        await self._hold(len(data))
        while data:
            try:
                data = data[os.write(self.fd, data) :]
            except BlockingIOError:
                await self._wait(self._loop.add_writer)

    def close(self) -> None:
        """Release the descriptor."""
        self._unwatch()
        os.close(self.fd)

    async def _wait(self, watch: Callable[[int, Callable[[], None]], None]) -> None:
        self._ready.clear()
        watch(self.fd, self._wake)
        await self._ready.wait()

    def _discount_own_work(self) -> None:
        if (handling := time.perf_counter() - self._working_since) < MAX_HANDLING:
            self._credit += handling

    def _wake(self) -> None:
        self._working_since = time.perf_counter()
        self._unwatch()
        self._ready.set()

    def _unwatch(self) -> None:
        self._loop.remove_reader(self.fd)
        self._loop.remove_writer(self.fd)

    async def _hold(self, count: int) -> None:
        if not self._link.line_rate:
            return
        # Sleeps overshoot by about a millisecond, so each takes the excess off the next.
        owed = count * BITS_PER_BYTE / self._link.line_rate - self._credit
        start = time.perf_counter()
        if owed > 0:
            await asyncio.sleep(owed)
        self._working_since = time.perf_counter()
        self._credit = min(self._working_since - start - owed, MAX_CREDIT)


class Link(ABC):
    """Runs a handler for the one stream that is current."""

    def __init__(self, handler: Handler, line_rate: int | None) -> None:
        self.line_rate = line_rate
        self._handler = handler
        self._current: tuple[Stream, asyncio.Task[None]] | None = None
        self._tasks: set[asyncio.Task[None]] = set()

    async def __aenter__(self) -> Self:
        self.plug()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        self.unplug()
        await self._finish()

    @abstractmethod
    def plug(self) -> None:
        """Let a client connect."""

    @abstractmethod
    def unplug(self) -> None:
        """Drop the client, and let none connect."""

    @property
    def connected(self) -> bool:
        """Whether a stream is being served."""
        return self._current is not None

    def intelligible(self) -> bool:
        """Whether bytes that arrive now reach the device as they were sent."""
        return True

    def drop(self) -> None:
        """End the current stream, with whatever was in flight."""
        if self._current:
            stream, task = self._current
            self._current = None
            task.cancel()
            stream.close()

    def _attach(self, fd: int) -> None:
        self.drop()
        task = asyncio.create_task(self._serve(stream := Stream(fd, self)))
        self._current = (stream, task)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _serve(self, stream: Stream) -> None:
        try:
            await self._handler(stream)
        except ConnectionError:
            pass
        finally:
            if self._current and self._current[0] is stream:
                self._current = None
                stream.close()

    async def _finish(self) -> None:
        if self._tasks:
            await asyncio.wait(self._tasks)
