"""What is wanted of one light, as commands, the plan, the opening hours and outages leave it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..base.level import Level
from .aim import PLAN_FADE, Aim
from .plan import LuxRange, Plan, Planner
from .record import IntentRecord, Opening
from .sun import Sun
from .wanted import UNKNOWN_BRIGHTNESS, Command, Waiting, Wanted

SHORT_FADE = 10.0
"""A fade that ends within this many seconds is completed before we let go of the wall."""


@dataclass(frozen=True, slots=True)
class Surroundings:
    """What the entities in the wall's options say at present."""

    lux: float | None = None
    opening: Opening | None = None
    """None without the option `on_while`, and while its entity is unavailable."""


class Intent:
    """The one engine behind every light. It starts out as if the wall were unavailable."""

    def __init__(self, record: IntentRecord, sun: Sun, lux_range: LuxRange, now: float) -> None:
        self.sun = sun
        self.planned: int | None = None
        """The brightness that the plan asks for. None without a plan, and while it rests."""
        self.resting = False
        """The controller sets the brightness by itself."""
        self.available = False
        self.parked = False
        """We are about to let go of the wall, so it gets the end of a fade down ahead of time."""
        self.level_time = now
        """When the level to write was last worked out."""
        self.stored = record.aim
        """The aim as it was before the restart."""
        self._aim = record.aim
        self._fallback: Aim | None = None
        """The aim if the waiting commands that would brighten the wall are dropped."""
        self._opening = record.opening
        self._lux: float | None = None
        self._lux_range = lux_range
        self._started = now
        last_level = None
        if record.aim:
            last_level = record.aim.wanted.brightness
            self._aim = _restarted(record.aim, now)
        self._planner = Planner(record.plan, sun, lux_range, last_level)

    @property
    def plan(self) -> Plan:
        """Return what the owner has chosen."""
        return self._planner.plan

    @property
    def wanted(self) -> Wanted | None:
        """Return what is wanted. None for a new wall that hasn't been read."""
        if self._aim is None:
            return None
        return self._aim.wanted

    @property
    def by_hand_until(self) -> float | None:
        """Return when the plan takes over from a level that was set by hand."""
        if self._aim is None:
            return None
        return self._aim.by_hand_until(self.planned)

    def record(self, *, delivered: bool = False) -> IntentRecord:
        """Return what to store, or what it will be once the waiting command is delivered."""
        aim = self._fallback or self._aim
        if delivered and self._aim:
            aim = _delivered(self._aim)
        return IntentRecord(aim, self.plan, self._opening)

    def _change(self, change: Callable[[Aim], Aim]) -> None:
        """Make a change that holds whether or not the waiting commands are dropped."""
        if self._aim:
            self._aim = change(self._aim)
        if self._fallback:
            self._fallback = change(self._fallback)

    # The level

    def to_write(self, now: float) -> Wanted | None:
        """Return what the wall is to follow if it is reached at this moment."""
        if self._aim is None:
            return None
        wanted = self._aim.in_sight(0, now, self.sun).wanted.at(now)
        if self.parked and wanted.goal < wanted.level_at(now):
            return replace(wanted, fade=None, power_fade=None)
        return wanted

    def level(self, now: float) -> Level | None:
        """Return the level that the wall should be at, and forget the fades that have ended."""
        self._change(lambda aim: replace(aim, wanted=aim.wanted.at(now)))
        self.level_time = now
        if wanted := self.to_write(now):
            return wanted.level_at(now)
        return None

    # People

    def command(self, command: Command, now: float) -> Aim:
        """Take a command. Return the aim for `command_failed`, in case it fails with an error."""
        if self.resting:
            # The controller would overrule each step of a fade.
            command = replace(command, transition=0)
        before = self._aim or Aim(Wanted(Level(UNKNOWN_BRIGHTNESS, blackout=False)))
        safe = self._fallback or before
        dimmed_only = safe.after(replace(command, only_dim=True), self.planned, now, self.sun)
        self._aim = before.after(command, self.planned, now, self.sun)
        # Home Assistant drops the light's commands while it is unavailable, so a later "off" can
        # be lost. It delivers a command that has only a brightness at any time.
        if command.on is None:
            self._fallback = safe.after(command, self.planned, now, self.sun)
        else:
            self._fallback = dimmed_only
        self.level_time = now
        return dimmed_only

    def command_failed(self, instead: Aim) -> None:
        """Make sure that a command that raised an error never brightens the wall later."""
        self._aim = instead
        self._fallback = None

    def delivered(self) -> None:
        """Note that every command so far has reached the wall."""
        self._fallback = None
        self._change(_delivered)

    def adopt(self, wanted: Wanted, now: float) -> None:
        """Take over what someone has done at the wall."""
        self._fallback = None
        if self._aim is None:
            self._aim = Aim(wanted)
        else:
            self._aim = self._aim.changed_by_person(wanted, self.planned, now, self.sun)

    # The plan and the opening hours

    def choose(self, plan: Plan, now: float) -> None:
        """Change the plan. If that changes the level in force, a level set by hand ends."""
        planner = Planner(plan, self.sun, self._lux_range, None)
        if planner.exact_level(now, self._lux) != self._planner.exact_level(now, self._lux):
            self.end_by_hand()
        self._planner = planner

    def end_by_hand(self) -> None:
        """Give the brightness back to the plan."""
        self._change(lambda aim: replace(aim, by_hand=None))

    def follow(self, surroundings: Surroundings, now: float) -> bool:
        """Work out what the present calls for. Return whether the wall is to change."""
        before = self.wanted
        self._lux = surroundings.lux
        self.planned = None
        if not self.resting:
            self.planned = self._planner.level(now, surroundings.lux)
        # A wall that we can't reach is to get the level whole, as soon as it is back.
        seconds = PLAN_FADE if self.available else 0
        self._change(lambda aim: aim.following(self.planned, now, self.sun, seconds))
        opening = surroundings.opening
        if self._aim and opening and opening != self._opening:
            self._opening = opening
            switch = Command(on=opening.is_open)
            self._change(lambda aim: replace(aim, wanted=aim.wanted.after(switch, now)))
        if self.wanted == before:
            return False
        self.level_time = now
        return True

    def forget_opening(self) -> None:
        """Note that the wall has no opening hours, so that any that it gets count at once."""
        self._opening = None

    def correct_clock(self, seconds: float, now: float) -> None:
        """Note that the clock was set forward or back, or with 0, that the location changed."""
        # The times that we read at the start were right, if it is the clock that was behind.
        since = self._started if seconds > 0 else -math.inf
        self._change(lambda aim: aim.shifted(seconds, since).under(self.sun, now))
        self._planner.correct_clock(seconds)
        self._started += seconds
        self.level_time += seconds

    # Outages

    def lose_wall(self) -> None:
        """Note that the light has become unavailable, and drop commands that would brighten."""
        self._aim = self._fallback or self._aim
        self._fallback = None
        self.available = False
        self._change(Aim.out_of_sight)

    def find_wall(self, now: float, *, reached: int = 0) -> None:
        """Note that the wall answers. `reached` is its output, if that is our own work."""
        self.available = True
        self._change(lambda aim: aim.in_sight(reached, now, self.sun))

    def finish_short_fades(self, now: float) -> None:
        """Jump to the end of a fade that is nearly over, and of a fade to off."""

        def finished(aim: Aim) -> Aim:
            wanted = aim.wanted.at(now + SHORT_FADE)
            if wanted.goal.blackout:
                wanted = replace(wanted, power_fade=None)
            return replace(aim, wanted=wanted)

        self._change(finished)


def _delivered(aim: Aim) -> Aim:
    return replace(aim, wanted=replace(aim.wanted, waiting=Waiting.NOTHING), rise=None)


def _restarted(aim: Aim, now: float) -> Aim:
    """Return a stored aim as it stands after a restart."""
    aim = aim.out_of_sight()
    if aim.wanted.begins_after(now):
        # The clock is behind, as it is on a computer without a battery. Take the fades as over.
        return replace(aim, wanted=aim.wanted.at(math.inf))
    return aim
