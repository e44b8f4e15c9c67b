"""What carries out a light's intent, on either sort of wall."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from typing import Any

from ..base.level import Level
from ..dimming.intent import Intent, Surroundings
from ..dimming.wanted import Command

type Clock = Callable[[], float]
type Store = Callable[[dict[str, Any]], Awaitable[None]]
"""Saves a light's record, if it has changed."""


class Dimmer(ABC):
    """Stores the intent, and gets its level to the wall. It has no timer: its owner calls it."""

    def __init__(self, intent: Intent, clock: Clock, store: Store) -> None:
        self.intent = intent
        self._clock = clock
        self._store = store

    @property
    def shown(self) -> Level | None:
        """Return what the light reports: a fade's target, so that a scene can't freeze the fade."""
        if wanted := self.intent.to_write(self._clock()):
            return wanted.goal
        return None

    def next_step(self) -> float | None:
        """Return when `step` is next due."""
        if (wanted := self.intent.wanted) is None:
            return None
        # From the level that was last written, so that a step that is overdue is taken at once.
        return wanted.next_change(min(self._clock(), self.intent.level_time))

    @property
    @abstractmethod
    def step_interval(self) -> float:
        """Return the shortest time between two steps, in seconds."""

    @abstractmethod
    async def remember(self) -> None:
        """Store the present state."""

    @abstractmethod
    async def command(self, command: Command) -> None:
        """Store a command, and send it. If it can't be sent, it waits."""

    @abstractmethod
    async def follow(self, surroundings: Surroundings) -> None:
        """Do what the plan and the opening hours call for at present."""

    @abstractmethod
    async def step(self) -> None:
        """Bring the wall to the level of this moment."""

    async def park(self) -> None:
        """Leave the wall at the end of a fade down, since we may not be back to finish it."""
        if not ((wanted := self.intent.wanted) and wanted.fades):
            return
        self.intent.finish_short_fades(self._clock())
        self.intent.parked = True
        try:
            await self.step()
        finally:
            self.intent.parked = False
