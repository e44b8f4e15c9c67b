"""Pages that take turns on a wall."""

import asyncio
import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Coroutine, Sequence
from contextlib import suppress
from typing import Any

from ..base.errors import InputError, LedWallError
from ..base.tasks import Tasks
from .clock import Clock
from .content import Still
from .showing import Item, Showing

_LOGGER = logging.getLogger(__name__)

CHECK_INTERVAL = 0.5
"""How often the pages' conditions are checked."""
REDRAW_INTERVAL = 0.7
"""The shortest time between two redraws of a page whose values keep changing."""
RETRY_INTERVAL = 5.0
"""The shortest time between two attempts at a broken page."""
OPEN_TIME = 25.0

type Open = Callable[[Callable[[], Coroutine[Any, Any, Item]]], Awaitable[Showing]]


class Page(ABC):
    """Something that takes turns. What it is made from is up to the subclass."""

    id: str
    title: str
    exclusive: bool

    @abstractmethod
    def is_due(self) -> bool:
        """Return whether it should show now, or raise LedWallError."""

    @abstractmethod
    async def prepare(self, *, new_turn: bool) -> Item:
        """Return its content as it is now, or raise LedWallError."""

    @abstractmethod
    def turn_length(self, item: Item) -> float:
        """Return the seconds for which its content shows, once that has a frame."""

    @property
    @abstractmethod
    def is_slideshow(self) -> bool:
        """Return whether each turn shows something else."""

    @property
    @abstractmethod
    def is_outdated(self) -> bool:
        """Return whether its values have changed since `prepare`."""

    @abstractmethod
    def watch(self, on_change: Callable[[], None]) -> Callable[[], None]:
        """Call back whenever it may have become outdated. Return what ends that."""

    @abstractmethod
    def report(self, error: LedWallError | None) -> None:
        """Note that it is broken, or that it works again."""


class Rotation:
    """Chooses the page to show. It does no work unless it is told that the page can be seen."""

    def __init__(self, open_item: Open, tasks: Tasks, on_change: Callable[[], None]) -> None:
        self.pages: Sequence[Page] = ()
        self.page: Page | None = None
        """The one that `showing` belongs to."""
        self.showing: Showing | None = None
        self.held: str | None = None
        """The id of a page that shows alone, whatever its conditions say."""
        self.paused = False
        self._open_item = open_item
        self._tasks = tasks
        self._on_change = on_change
        self._running: asyncio.Task[None] | None = None
        self._wake = asyncio.Event()
        self._turn = Clock()
        self._step = 0
        """How many pages a user has asked to go forward."""
        self._outdated = False
        self._drawn_at = 0.0
        self._stop_watching: Callable[[], None] | None = None
        self._broken: dict[Page, float] = {}
        """When each broken page may be tried again."""
        self._unopened: set[Page] = set()
        """The broken pages whose content failed. Only opening one shows that it works again."""

    # Commands

    def set_pages(self, pages: Sequence[Page]) -> None:
        """Replace the pages. An edited page is a new object with the old id."""
        self.pages = pages
        self._broken = {page: retry for page, retry in self._broken.items() if page in pages}
        self._unopened.intersection_update(pages)
        if all(page.id != self.held for page in pages):
            self.held = None
        if not pages:
            self.paused = False
            self._put(None, None)
        self._wake.set()
        self._on_change()

    def skip(self, pages: int) -> None:
        """Go forward or back, and stop holding a page."""
        self._step, self.held = self._step + pages, None
        self._wake.set()

    def hold(self, page_id: str | None) -> None:
        """Show one page alone, or let all take turns again."""
        self.held = page_id
        self._wake.set()

    async def open_first(self, timeout: float) -> None:
        """Before the pages can be seen: get the first one ready, unless that takes too long."""
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                await self._advance()

    def set_visible(self, *, visible: bool) -> None:
        """Take turns while the page can be seen, and rest otherwise."""
        running = visible and bool(self.pages)
        self._turn.run(running=running and not self.paused)
        if self.showing:
            self.showing.paused = self.paused
            self.showing.set_running(running=running and not self.paused)
        if running and not self._running:
            self._running = self._tasks.start(self._run())
        elif self._running and not running:
            self._running.cancel()
            self._running = None

    # Choosing

    def _is_due(self, page: Page) -> bool:
        return page not in self._broken and bool(self._ask_due(page))

    def _ask_due(self, page: Page) -> bool | None:
        """Return None if the page can't tell, which breaks it."""
        try:
            return page.is_due()
        except Exception as err:  # noqa: BLE001 - no page may stop the rotation
            self._break(page, err)
            return None

    def _eligible(self) -> Callable[[Page], bool]:
        """Return a test for the pages that may show now."""
        if exclusive := [page for page in self.pages if page.exclusive and self._is_due(page)]:
            held = [page for page in exclusive if page.id == self.held]
            return (held or exclusive).__contains__
        if held := [p for p in self.pages if p.id == self.held and p not in self._broken]:
            return held.__contains__
        return lambda page: page in self.pages and self._is_due(page)

    def _choose(self, step: int) -> Page | None:
        """Return the page that many eligible ones away. 0 is the current one, or else the next."""
        ids, current = [page.id for page in self.pages], self.page and self.page.id
        start = ids.index(current) + bool(step > 0) if current in ids else 0
        order = [*self.pages[start:], *self.pages[:start]]
        eligible, found = self._eligible(), []
        for page in reversed(order) if step < 0 else order:
            if eligible(page):
                found.append(page)
                if len(found) >= abs(step):
                    return page
        return found[(abs(step) - 1) % len(found)] if found else None

    # Showing

    async def _run(self) -> None:
        retries = Tasks()
        # Whatever changed while the page was hidden wasn't watched.
        self._outdated, self._drawn_at = True, 0.0
        try:
            while True:
                self._wake.clear()
                self._retry_broken(retries)
                await self._advance()
                if self.page and not self._stop_watching:
                    self._stop_watching = self.page.watch(self._values_changed)
                await self._sleep()
        finally:
            self._unwatch()
            await retries.stop()

    def _turn_left(self) -> float:
        if not (self.page and self.showing):
            return CHECK_INTERVAL
        return self.page.turn_length(self.showing.item) - self._turn.now()

    async def _sleep(self) -> None:
        waits = [CHECK_INTERVAL]
        if not self.paused:
            waits.append(self._turn_left())
        if self._outdated and self.page:
            waits.append(self._drawn_at + REDRAW_INTERVAL - time.monotonic())
        with suppress(TimeoutError):
            async with asyncio.timeout(max(min(waits), 0)):
                await self._wake.wait()

    async def _advance(self) -> None:
        turn_over = self._turn_left() <= 0 and not self.paused
        asked, self._step = self._step, 0
        step = asked or int(turn_over)
        page, showing = self._choose(step), self.showing
        if page is None:
            self._put(None, None)
        elif page is not self.page or showing is None:
            await self._show(page, new_turn=True)
            if page is not self.page:
                # It is broken, or was too slow. The user's step is still to be taken.
                self._step += asked
        elif step and (page.is_slideshow or isinstance(showing.item.content, Still)):
            # A picture or a drawing that shows alone is fetched again, so that it stays fresh.
            await self._show(page, new_turn=True)
        elif step:
            self._begin_turn()
        elif self._outdated and time.monotonic() >= self._drawn_at + REDRAW_INTERVAL:
            self._outdated = False
            if page.is_outdated:
                await self._show(page, new_turn=False)

    async def _show(self, page: Page, *, new_turn: bool) -> None:
        """Replace what is showing, once the page has a frame."""
        self._drawn_at = time.monotonic()
        opening = asyncio.create_task(self._open(page, new_turn=new_turn))
        showing = None
        try:
            # A slow source must not keep an alarm, or a user's command, waiting.
            while not (await asyncio.wait([opening], timeout=CHECK_INTERVAL))[0]:
                if self._step or not self._eligible()(page):
                    break
            else:
                showing = opening.result()
        finally:
            if showing is None:
                await _discard(opening)
        if showing is None:
            self._wake.set()
            return
        self._put(page, showing)
        # Its alert may be from before a restart.
        page.report(None)
        if new_turn:
            self._begin_turn()

    async def _open(self, page: Page, *, new_turn: bool) -> Showing | None:
        """Return a page with its first frame, or None if it is broken."""
        try:
            async with asyncio.timeout(OPEN_TIME):
                return await self._open_item(lambda: page.prepare(new_turn=new_turn))
        except TimeoutError:
            self._break(page, InputError("page_slow", limit=round(OPEN_TIME)))
        except Exception as err:  # noqa: BLE001 - no page may stop the rotation
            self._break(page, err)
        self._unopened.add(page)
        return None

    def _put(self, page: Page | None, showing: Showing | None) -> None:
        if page is not self.page:
            self._unwatch()
            self._outdated = False
            if page and page.exclusive and not (self.page and self.page.exclusive):
                # A paused warning would show only its first word.
                self.paused = False
        old, self.page, self.showing = self.showing, page, showing
        if old:
            old.close()
        if old or showing:
            self._on_change()

    def _begin_turn(self) -> None:
        running, self._turn = self._turn.running, Clock()
        self._turn.run(running=running)

    def _values_changed(self) -> None:
        self._outdated = True
        self._wake.set()

    def _unwatch(self) -> None:
        if self._stop_watching:
            self._stop_watching()
            self._stop_watching = None

    # Broken pages

    def _break(self, page: Page, error: Exception) -> None:
        if not isinstance(error, LedWallError):
            if page not in self._broken:
                _LOGGER.error("The page %s failed", page.title, exc_info=error)
            error = InputError("page_failed", error=type(error).__name__)
        if page in self.pages:
            self._broken[page] = time.monotonic() + RETRY_INTERVAL
            page.report(error)

    def _retry_broken(self, retries: Tasks) -> None:
        """Try them out of sight, so that one that fails slowly doesn't hold the others up."""
        now = time.monotonic()
        for page, retry in self._broken.items():
            if retry <= now:
                self._broken[page] = now + OPEN_TIME + RETRY_INTERVAL
                retries.start(self._retry(page))

    async def _retry(self, page: Page) -> None:
        if (due := self._ask_due(page)) is None:
            return
        if page in self._unopened:
            if not (due or page.id == self.held):
                self._broken[page] = time.monotonic() + RETRY_INTERVAL
                return
            if not (showing := await self._open(page, new_turn=True)):
                return
            showing.close()
            self._unopened.discard(page)
        if self._broken.pop(page, None):
            page.report(None)
            self._wake.set()


async def _discard(opening: asyncio.Task[Showing | None]) -> None:
    """End the opening of a page that isn't wanted, and close it if it is open already."""
    opening.cancel()
    await asyncio.wait([opening])
    if not opening.cancelled() and (showing := opening.result()):
        showing.close()
