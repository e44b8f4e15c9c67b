"""The kinds of content, each of which knows when its next frame is due."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from datetime import datetime
from typing import Never, override

from ..base.errors import InputError
from ..protocols.display import Frame
from ..render.scene import Scene
from ..render.timeline import Reader
from .clock import Clock

type Emit = Callable[[Frame], None]

_SHORTEST_PASS = 0.1
_LONGEST_CLOSE = 1.0


class Content(ABC):
    """Something to show."""

    live = False
    """Whether it can't pause, like a camera. It is closed while hidden, and reopened on failure."""
    finite = False
    """Whether it is expected to end. A download of unknown size is both finite and live."""
    length: float | None = None
    """How many seconds it takes to show all of it. Known only after the first frame."""

    @abstractmethod
    async def play(self, clock: Clock, emit: Emit) -> None:
        """Emit the first frame at once, and the others on time. Return only if there is an end."""

    def position(self, seconds: float) -> float | None:  # noqa: ARG002
        """Return how many pixels it has scrolled when its clock reads this, if it can scroll."""
        return None

    def start_at(self, position: float) -> None:  # noqa: B027
        """Before playing: begin at a position, if it can scroll."""


async def _forever() -> Never:
    while True:
        await asyncio.Event().wait()


class Still(Content):
    """One frame."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame

    @override
    async def play(self, clock: Clock, emit: Emit) -> None:
        emit(self.frame)
        await _forever()


class Text(Content):
    """A message, which may scroll."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.length = scene.step and scene.step * scene.count
        self._head_start = 0.0
        self._start = 0.0
        """The clock's reading at which the scene was, or would have been, at its first frame."""

    @override
    def position(self, seconds: float) -> float:
        return self._scene.position(seconds - self._start)

    @override
    def start_at(self, position: float) -> None:
        self._head_start = self._scene.seconds_to(position)

    @override
    async def play(self, clock: Clock, emit: Emit) -> None:
        self._start = start = clock.now() - self._head_start
        scene = self._scene
        index = int(self._head_start / (scene.step or 1))
        emit(await asyncio.to_thread(scene.frame, index))
        while scene.step:
            index = max(index + 1, int((clock.now() - start) / scene.step))
            frame = await asyncio.to_thread(scene.frame, index)
            await clock.until(start + index * scene.step)
            emit(frame)
        await _forever()


class TimeOfDay(Content):
    """A clock face that is drawn again each minute."""

    live = True

    def __init__(self, now: Callable[[], datetime], face: Callable[[datetime], Frame]) -> None:
        self._now = now
        self._face = face

    @override
    async def play(self, clock: Clock, emit: Emit) -> None:
        while True:
            now = self._now()
            emit(await asyncio.to_thread(self._face, now))
            await asyncio.sleep(60 - now.second - now.microsecond / 1e6)


class Movie(Content):
    """An animation, a video or a stream, decoded in a thread of its own."""

    def __init__(self, open_reader: Callable[[], Reader]) -> None:
        self._open_reader = open_reader

    @override
    async def play(self, clock: Clock, emit: Emit) -> None:
        # Use a thread of our own, because a stalled stream would block one in the shared pool.
        thread = ThreadPoolExecutor(1, "led_wall decoder")
        opening = thread.submit(self._open_reader)
        longest_close: float | None = _LONGEST_CLOSE
        try:
            reader = await asyncio.wrap_future(opening)
            self.live, self.finite, self.length = reader.live, reader.finite, reader.length
            if reader.holds_port:
                longest_close = None
            await self._play(reader, thread, clock, emit)
        finally:
            await asyncio.to_thread(
                _shut_down, thread, thread.submit(_close, opening), longest_close
            )

    async def _play(
        self, reader: Reader, thread: ThreadPoolExecutor, clock: Clock, emit: Emit
    ) -> None:
        start: float | None = None

        def now() -> float:
            return 0 if start is None else clock.now() - start

        while timed := await asyncio.wrap_future(thread.submit(reader.read, now)):
            if start is None:
                start = clock.now()
            else:
                await clock.until(start + timed[0])
            emit(timed[1])
        if start is None:
            raise InputError("damaged_video")
        await clock.until(start + max(reader.end, _SHORTEST_PASS))


def _shut_down(thread: ThreadPoolExecutor, closing: Future[None], timeout: float | None) -> None:
    """Wait for the decoder's thread to end, but no longer than the timeout.

    PyAV can't be interrupted while it waits for a silent server. When it gives up, the thread
    closes the reader and ends by itself.
    """
    wait([closing], timeout)
    thread.shutdown(wait=closing.done())


def _close(opening: Future[Reader]) -> None:
    if not opening.cancelled() and opening.exception() is None:
        opening.result().close()
