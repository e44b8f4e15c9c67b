"""One reading of a controlled wall beside all that we know of it, in the words of the rule."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Flag, auto
from functools import cached_property

from ..base.level import Level, Reading
from .wanted import Waiting, Wanted


class Gap(Flag):
    """Why the wall may have changed without our seeing it."""

    NONE = 0
    DOUBT = auto()
    """A cabinet went or came back, a preset was loaded, or a write didn't show."""
    LINK = auto()
    """The link was lost, or Home Assistant restarted."""
    RELEASE = auto()
    """The link was left to another program."""


@dataclass(frozen=True, kw_only=True)
class Situation:
    """The facts that the rule decides on."""

    reading: Reading
    """Of at least one cabinet."""
    now: float
    night: bool
    wanted: Wanted
    is_new: bool
    """Nothing is wanted yet, and `wanted` only repeats the reading."""
    has_plan: bool
    hold: bool
    gap: Gap
    left: frozenset[Level]
    """The levels that we may have left on the wall."""
    differing: Mapping[str, Level]
    """The cabinets that were left at a level of their own."""
    start_up: Level
    """The level that cabinets have after a power cut."""
    was_automatic: bool
    was_own_black: bool

    @cached_property
    def target(self) -> Level:
        """Return the level that is wanted at this moment."""
        return self.wanted.level_at(self.now)

    @cached_property
    def darkest(self) -> Level:
        """Return the darkest cabinet's level. It stands for the wall."""
        return min(self.reading.levels.values())

    @cached_property
    def changed(self) -> dict[str, Level]:
        """Return the cabinets that are neither as we left them nor as they should be."""
        return {
            name: level
            for name, level in self.reading.levels.items()
            if level not in self.left and level not in (self.target, self.differing.get(name))
        }

    @property
    def all_changed(self) -> bool:
        """Return whether no cabinet is as we left it."""
        return len(self.changed) == len(self.reading.levels)

    @property
    def darker(self) -> bool:
        """Return whether the wall is darker than is wanted."""
        return self.darkest < self.target

    @property
    def brighter(self) -> bool:
        """Return whether the wall is brighter than is wanted."""
        return self.target < self.darkest

    @property
    def fading_down(self) -> bool:
        """Return whether what is wanted is still getting darker."""
        return self.wanted.goal < self.target

    @property
    def waiting(self) -> bool:
        """Return whether a command hasn't reached the wall."""
        return bool(self.wanted.waiting)

    @property
    def switching(self) -> bool:
        """Return whether a command to switch on or off hasn't reached the wall."""
        return Waiting.POWER in self.wanted.waiting

    @property
    def after_gap(self) -> bool:
        """Return whether the wall may have changed without our seeing it."""
        return bool(self.gap)

    @property
    def after_release(self) -> bool:
        """Return whether this is the first reading after Release link."""
        return Gap.RELEASE in self.gap

    @property
    def at_start_up(self) -> bool:
        """Return whether the cabinets that have changed are all at their start-up level."""
        return set(self.changed.values()) == {self.start_up}

    @property
    def restarted(self) -> bool:
        """Return whether a power cut is the likely cause of the change."""
        return self.after_gap and self.at_start_up

    @property
    def automatic_lost(self) -> bool:
        """Return whether the controller's auto brightness has gone off, and not at our request."""
        return self.was_automatic and not self.reading.automatic

    @property
    def own_black_lost(self) -> bool:
        """Return whether the processor's own black has ended while its link was down."""
        ended = self.was_own_black and not self.reading.own_black
        return ended and Gap.LINK in self.gap and not self.after_release
