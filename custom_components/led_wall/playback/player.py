"""Decides what a pixel wall shows."""

import asyncio
import itertools
from collections.abc import Callable, Coroutine
from typing import Any

from ..base.errors import InputError
from ..base.tasks import Tasks
from ..protocols.display import Display
from .content import Content
from .feed import Feed
from .layer import Layer
from .notices import Notice, Notices
from .rotation import Rotation
from .showing import Item, Showing

DEFAULT_NOTICE = 10.0
_UNKNOWN_FILE_LENGTH, _UNKNOWN_STREAM_LENGTH = 3600.0, 60.0
"""The longest that a notification shows a video of unknown length. A stream may never end."""

type Prepare = Callable[[], Coroutine[Any, Any, Item]]


class Player:
    """The standing content and notifications of one wall. Its owner tells it the level.

    From front to back, it shows a notification, the light's fill, the content, or a page.
    Each command returns once the wall has been sent its result.
    """

    def __init__(self, display: Display, on_change: Callable[[], None]) -> None:
        self.is_on = False
        self.content = Layer()
        self.fill = Layer()
        """A colour or an effect. The content waits behind it, so that a scene can return to it."""
        self.notices = Notices(self.refresh)
        self.feed = Feed(display)
        self._display = display
        self._on_change = on_change
        self._tasks = Tasks()
        self.rotation = Rotation(self._open_page, self._tasks, self.refresh)
        self._output = 0
        self._wake_level = 0
        self._started = self._stopped = False
        self._tickets = itertools.count(1)
        self._cleared_ticket = self._off_ticket = 0

    @property
    def standing(self) -> Showing | None:
        """Return the fill or the content. Either covers the pages."""
        return self.fill.showing or self.content.showing

    @property
    def _layer_contents(self) -> list[Showing]:
        return [layer.showing for layer in (self.fill, self.content) if layer.showing]

    @property
    def current(self) -> Showing | None:
        """Return what is in front."""
        if notice := self.notices.current:
            return notice.showing
        return self.standing or self.rotation.showing

    @property
    def lit(self) -> bool:
        """Return whether the wall is on, or woken for a notification."""
        return self.is_on or bool((notice := self.notices.current) and notice.wake)

    @property
    def level(self) -> int:
        """Return how bright the wall is at this moment."""
        if self.lit and not self.is_on:
            return self._wake_level
        return self._output

    def ticket(self) -> int:
        """Return the next sequence number, which keeps a slow request from undoing a later one."""
        return next(self._tickets)

    def start(self) -> None:
        """Begin feeding the wall."""
        self._started = True
        self._tasks.start(self.feed.run())
        self.refresh()

    async def stop(self) -> None:
        """Stop feeding the wall, after taking any notification off it."""
        self._stopped = True
        if self.notices.all:
            self.notices.clear()
            await self._refresh_and_send()
        await self._tasks.stop()

    def refresh(self) -> None:
        """Play what is visible, pause the rest, and update the wall and the entities."""
        while (notice := self.notices.current) and notice.showing.ended:
            self.notices.dismiss()
        if self.content.showing and self.content.showing.ended:
            self.content.put(None, self.content.ticket)
        lit = bool(self.level) and self._display.available
        visible = self.current if lit else None
        covered = bool(self.notices.current or self.standing)
        playing = self._started and not self._stopped
        self.rotation.set_visible(visible=lit and playing and not covered)
        for notice in self.notices.all:
            notice.showing.set_running(running=notice.showing is visible)
        for showing in self._layer_contents:
            showing.set_running(running=showing is visible and not showing.paused)
        self.feed.update(self.current, self.level)
        self._on_change()

    async def _refresh_and_send(self) -> None:
        self.refresh()
        await self.feed.sent()

    def _on_update(self, showing: Showing) -> None:
        if showing.ended:
            self.refresh()
        elif showing is self.current:
            self.feed.update(showing, self.level)

    def set_level(self, output: int, *, on: bool, wake_level: int) -> None:
        """Set how bright the wall is. While it fades out, it is off and still has an output.

        `wake_level` is for a notification that wakes the wall while it is off.
        """
        was_on = self.is_on
        before = self.level
        self.is_on = on
        self._output = output
        self._wake_level = wake_level
        if was_on != on or bool(before) != bool(self.level):
            self.refresh()
        elif before != self.level:
            self.feed.update(self.current, self.level)

    def allow_idle(self, *, allowed: bool) -> None:
        """Say whether the wall may go back to content of its own."""
        if allowed != self._display.may_idle:
            self._display.may_idle = allowed
            self.feed.update(self.current, self.level)

    async def prepare_to_light(self, *, insist: bool) -> None:
        """Learn whether the wall has been switched off at the wall, before lighting it."""
        await self._display.prepare_to_light(insist=insist)

    def stop_waking(self) -> None:
        """Let no notification that was asked for so far light the wall."""
        self._off_ticket = self.ticket()
        self.end_queued_wakes()

    def end_queued_wakes(self) -> None:
        """Let no notification in the queue light the wall. One that is still loading may."""
        for notice in self.notices.all:
            notice.wake = False
        self.refresh()

    async def _prepare(self, prepare: Prepare) -> Item:
        """Build an item in a task of the player, so that stopping ends a slow download."""
        try:
            return await self._tasks.start(prepare())
        except asyncio.CancelledError:
            if (caller := asyncio.current_task()) and caller.cancelling():
                raise
            raise InputError("wall_stopped") from None

    async def _open(self, prepare: Prepare, place: Layer | Rotation | None = None) -> Showing:
        showing = Showing(await self._prepare(prepare), self._tasks, self._on_update)
        if not self._stopped:
            await showing.open(place.showing if place else None)
        if self._stopped:
            showing.close()
            raise InputError("wall_stopped")
        return showing

    async def _open_page(self, prepare: Prepare) -> Showing:
        return await self._open(prepare, self.rotation)

    async def show(self, prepare: Prepare, layer: Layer, ticket: int) -> None:
        """Replace a layer, once the new content has a frame. Ticket 0 yields to any command."""
        layer.put(await self._open(prepare, layer), ticket)
        if layer is self.content and ticket:
            self.fill.put(None, ticket)
        await self._refresh_and_send()

    def remove_fill(self, ticket: int) -> None:
        """Show the content that the fill covers."""
        self.fill.put(None, ticket)
        self.refresh()

    async def notify(
        self, prepare: Prepare, duration: float | None, *, interrupt: bool, wake: bool
    ) -> None:
        """Queue a notification. Without a duration, it stays until all of it has been seen."""
        self.notices.check_room()
        ticket = self.ticket()
        if wake:
            await self.prepare_to_light(insist=True)
        showing = await self._open(prepare)
        try:
            self.notices.check_room()
        except InputError:
            showing.close()
            raise
        if ticket < self._cleared_ticket:
            showing.close()
            return
        if duration is None:
            duration, showing.item.repeat = _default_duration(showing.item.content), False
        notice = Notice(showing, duration, wake and ticket > self._off_ticket)
        self.notices.add(notice, interrupt=interrupt, dark=not self.is_on)
        if showing is self.current:
            await self._refresh_and_send()
        else:
            self._on_change()

    async def set_paused(self, *, paused: bool) -> None:
        """Hold or resume the standing content, or else the pages."""
        rotation = self.rotation
        if rotation.pages and not self.standing:
            if not (paused or rotation.paused):
                rotation.hold(None)
            rotation.paused = paused
        for showing in self._layer_contents:
            showing.paused = paused
        await self._refresh_and_send()

    async def skip_pages(self, count: int) -> None:
        """Go forward or back through the pages."""
        self.rotation.skip(count)
        await self._refresh_and_send()

    async def hold_page(self, page_id: str) -> None:
        """Show one page until the user goes on, in place of any fill or content."""
        self.rotation.hold(page_id)
        self.rotation.paused = False
        await self.stop_standing()

    async def stop_standing(self) -> None:
        """Drop the fill and the content."""
        ticket = self.ticket()
        self.fill.put(None, ticket)
        self.content.put(None, ticket)
        await self._refresh_and_send()

    async def dismiss(self) -> None:
        """End the current notification."""
        self.notices.dismiss()
        await self._refresh_and_send()

    async def clear(self) -> None:
        """Drop all content and notifications, and let any pages take turns again."""
        self._cleared_ticket = self.ticket()
        self.rotation.hold(None)
        self.rotation.paused = False
        self.notices.clear()
        await self.stop_standing()


def _default_duration(content: Content) -> float:
    if not content.finite:
        return max(content.length or 0, DEFAULT_NOTICE)
    if content.length is None:
        return _UNKNOWN_STREAM_LENGTH if content.live else _UNKNOWN_FILE_LENGTH
    # A video ends its own notification. The extra time allows for a slow source.
    return content.length + DEFAULT_NOTICE
