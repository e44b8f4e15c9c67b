"""The queue of notifications."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass

from ..base.errors import InputError
from .showing import Showing

MOST_QUEUED = 32


@dataclass(slots=True, eq=False)
class Notice:
    """A notification: content that shows for a limited time. With `wake`, it lights a dark wall."""

    showing: Showing
    remaining: float
    wake: bool


class Notices:
    """A queue. Its first notice is on the wall, and its time runs even while the wall is dark."""

    def __init__(self, on_expiry: Callable[[], None]) -> None:
        self.all: list[Notice] = []
        self._on_expiry = on_expiry
        self._timer: asyncio.TimerHandle | None = None

    @property
    def current(self) -> Notice | None:
        """Return the one whose turn it is."""
        return self.all[0] if self.all else None

    def check_room(self) -> None:
        """Refuse one more if the queue is full."""
        if len(self.all) > MOST_QUEUED:
            raise InputError("queue_full", limit=MOST_QUEUED)

    def add(self, notice: Notice, *, interrupt: bool, dark: bool) -> None:
        """Queue a notice. One that it interrupts keeps the rest of its time."""
        place = 0 if interrupt else len(self.all)
        if dark:
            # On a dark wall, notices that wake it go ahead of the others, which nobody would see.
            waking = sum(other.wake for other in self.all)
            place = min(place, waking) if notice.wake else max(place, waking)
        if place:
            # Close it until its turn, so that a full queue holds no decoders or connections.
            notice.showing.close()
            self.all.insert(place, notice)
            return
        self._stop_timer()
        self.all.insert(0, notice)
        self._start_timer()

    def dismiss(self) -> None:
        """End the current one."""
        if self.all:
            self._stop_timer()
            self.all.pop(0).showing.close()
            self._start_timer()

    def clear(self) -> None:
        """End them all."""
        while self.all:
            self.dismiss()

    def _start_timer(self) -> None:
        if self.all:
            self._timer = asyncio.get_running_loop().call_later(self.all[0].remaining, self._expire)

    def _stop_timer(self) -> None:
        if self._timer:
            self.all[0].remaining = self._timer.when() - asyncio.get_running_loop().time()
            self._timer.cancel()
            self._timer = None

    def _expire(self) -> None:
        self.dismiss()
        self._on_expiry()
