"""Keeps one piece of content playing, whatever its source does."""

import asyncio
import logging
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import InputError, LedWallError
from ..base.tasks import Tasks
from ..protocols.display import Frame
from ..render.caption import Caption
from .clock import Clock
from .content import Content

_LOGGER = logging.getLogger(__name__)

FIRST_RETRY = 0.5
LONGEST_RETRY = 15.0
_HEALTHY_AFTER = 3.0


@dataclass(slots=True)
class Item:
    """Content, and how to present it."""

    content: Content
    title: str | None = None
    """A name that is safe to put in an entity's state or in the log."""
    caption: Caption | None = None
    repeat: bool = True
    memo: Mapping[str, Any] = field(default_factory=dict)
    """What is needed to build this item again after a restart."""
    scroll_key: Hashable = None
    """An item that replaces one with the same key scrolls on from there, even with other text."""


class Showing:
    """An item's clock, newest frame and task."""

    frame: Frame

    def __init__(self, item: Item, tasks: Tasks, on_update: Callable[[Showing], None]) -> None:
        """`on_update` is called for each frame, and at the end."""
        self.item = item
        self.clock = Clock()
        self.ended = False
        self.paused = False
        self._tasks = tasks
        self._on_update = on_update
        self._task: asyncio.Task[None] | None = None
        self._opened: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._emitted = False

    async def open(self, replacing: Showing | None = None) -> None:
        """Get the first frame, or raise what is wrong with the source."""
        key = self.item.scroll_key
        if replacing is None or key is None or key != replacing.item.scroll_key:
            await self._open()
            return
        old, clock, running = replacing.item, replacing.clock, replacing.clock.running
        if (position := old.content.position(clock.now())) is None:
            await self._open()
        else:
            self.item.content.start_at(position)
            # Hold the old text meanwhile, or the new one's first frame could be a step back.
            clock.run(running=False)
            try:
                await self._open()
            finally:
                clock.run(running=running)
        # A camera may take seconds to open, and the old caption scrolls on until then.
        if self.item.caption and old.caption:
            self.item.caption.start_at(old.caption.position(clock.now()))

    async def _open(self) -> None:
        self._task = task = self._tasks.start(self._run())
        task.add_done_callback(lambda _: self._fail_to_open(InputError("wall_stopped")))
        try:
            await self._opened
        except BaseException:
            self.close()
            raise

    def _fail_to_open(self, error: Exception) -> None:
        if not self._opened.done():
            self._opened.set_exception(error)

    def set_running(self, *, running: bool) -> None:
        """Play or pause. Live content can't pause, so it is closed."""
        self.clock.run(running=running)
        if running and self._task is None:
            self._task = self._tasks.start(self._run())
        elif not running and self.item.content.live:
            self.close()

    def close(self) -> None:
        """Let go of the source. Running again starts it from its beginning."""
        if self._task:
            self._task.cancel()
            self._task = None

    def _emit(self, frame: Frame) -> None:
        self.frame, self._emitted = frame, True
        if not self._opened.done():
            self._opened.set_result(None)
        self._on_update(self)

    async def _run(self) -> None:
        content, delay, warned = self.item.content, FIRST_RETRY, False
        while True:
            self._emitted, started = False, self.clock.now()
            try:
                await content.play(self.clock, self._emit)
            except Exception as err:  # noqa: BLE001 - no source may stop the player
                if not self._opened.done():
                    self._opened.set_exception(err)
                    return
                # Warn only once for each item, or a flaky camera would fill the log.
                reason = err.key if isinstance(err, LedWallError) else type(err).__name__
                level = logging.DEBUG if warned else logging.WARNING
                _LOGGER.log(level, "Playing %s failed: %s", self.item.title, reason)
                failed = warned = True
            else:
                failed = False
            if content.finite and not self.item.repeat and not (failed and content.live):
                self.ended = True
                self._on_update(self)
                return
            if failed or (content.live and not content.finite):
                if self._emitted and self.clock.now() - started > _HEALTHY_AFTER:
                    delay = FIRST_RETRY
                elif content.live and not self._emitted:
                    # Show black, or a dead camera's last picture would look live.
                    self._emit(self.frame * 0)
                await self.clock.until(self.clock.now() + delay)
                delay = min(2 * delay, LONGEST_RETRY)
