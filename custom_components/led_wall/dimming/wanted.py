"""The state that a wall should be in, and how commands and time change it."""

from dataclasses import dataclass, replace
from enum import Flag, auto

from ..base.fade import fade_level
from ..base.level import Level

UNKNOWN_BRIGHTNESS = 26
"""For switching on a wall whose brightness is unknown or zero. Too dark is the safe mistake."""
_TIME_RESOLUTION = 0.001


@dataclass(frozen=True, slots=True)
class Command:
    """What a user asks for. None leaves that part as it is."""

    on: bool | None = None
    brightness: int | None = None
    transition: float = 0
    only_dim: bool = False
    """Leave out any part of the command that would make the wall brighter."""


class Waiting(Flag):
    """What the commands that haven't reached the wall are to set."""

    NOTHING = 0
    LIMIT = auto()
    """A highest brightness. A darker wall stays as it is."""
    BRIGHTNESS = auto()
    POWER = auto()


@dataclass(frozen=True, slots=True)
class Fade:
    """The brightness that a fade starts from, and its times. Its target is kept in `Wanted`."""

    start: int
    begins: float
    ends: float

    def at(self, now: float, target: int) -> int:
        """Return the brightness that the fade has reached."""
        if now >= self.ends:
            return target
        return fade_level(self.start, target, (now - self.begins) / (self.ends - self.begins))

    def resumed_from(self, start: int, now: float) -> Fade:
        """Return a fade that ends at the same time, but is at `start` now."""
        return Fade(start, now, self.ends)


def _fade(start: int, target: int, now: float, seconds: float) -> Fade | None:
    return Fade(start, now, now + seconds) if seconds > 0 and start != target else None


@dataclass(frozen=True, slots=True)
class Wanted:
    """A level, and the fades that lead to it.

    The two fades are apart so that a wall can go off and on again while the sunrise goes on.
    """

    goal: Level
    """The level once all fades have ended."""
    fade: Fade | None = None
    """From one brightness to another. It runs on while the wall is off."""
    power_fade: Fade | None = None
    """In from black, or out to black."""
    waiting: Waiting = Waiting.NOTHING

    @property
    def fades(self) -> list[Fade]:
        """Return those of the two fades that are running."""
        return [fade for fade in (self.fade, self.power_fade) if fade]

    def brightness_at(self, now: float) -> int:
        """Return the brightness at this time, whether the wall is on or not."""
        target = self.goal.brightness
        return self.fade.at(now, target) if self.fade else target

    def level_at(self, now: float) -> Level:
        """Return what the cabinets should hold at this time."""
        brightness = self.brightness_at(now)
        if self.power_fade and now < self.power_fade.ends:
            reached = self.power_fade.at(now, 0 if self.goal.blackout else brightness)
            return Level(max(reached, 1), blackout=False)
        return self.goal if self.goal.blackout else Level(brightness, blackout=False)

    def next_change(self, now: float) -> float | None:
        """Return when the level next changes or a fade ends. None if nothing is fading."""
        if not (ends := [fade.ends for fade in self.fades]):
            return None
        level, early, late = self.level_at(now), now, min(ends)
        while late - early > _TIME_RESOLUTION:
            middle = (early + late) / 2
            early, late = (middle, late) if self.level_at(middle) == level else (early, middle)
        return late

    def at(self, now: float) -> Wanted:
        """Return this state without the fades that have ended."""
        fade, power_fade = (f if f and now < f.ends else None for f in (self.fade, self.power_fade))
        return replace(self, fade=fade, power_fade=power_fade)

    def after(self, command: Command, now: float) -> Wanted:
        """Return the state that a command leads to.

        | The command has   | A fade between two levels |
        |-------------------|---------------------------|
        | only on or off    | goes on                   |
        | a brightness      | ends                      |
        | a limit           | goes on below the limit   |
        """
        state, waiting, seconds = self.at(now), self.waiting, command.transition
        on = None if command.only_dim and command.on else command.on
        if on is not None:
            waiting |= Waiting.POWER
        if command.brightness and not command.only_dim:
            waiting |= Waiting.BRIGHTNESS
            on = state.goal.output > 0 if on is None else on
            state = _dimmed(state, Level(command.brightness, not on), now, seconds)
        elif on is not None:
            state = _switched(state, now, seconds, on=on)
        if command.brightness and command.only_dim:
            waiting |= Waiting.LIMIT
            state = _limited(state, command.brightness, now, seconds)
        return replace(state, waiting=waiting)

    def resumed_from(self, found: Level, now: float) -> Wanted:
        """Return this state for a wall that someone has changed.

        A waiting command decides only what it sets. For the rest, the darker level wins. A fade
        goes on from where the wall is, and never jumps back up.
        """
        goal, waiting = self.goal, self.waiting
        if Waiting.BRIGHTNESS not in waiting and 0 < found.brightness < goal.brightness:
            goal = replace(goal, brightness=found.brightness)
        if not found.output and (goal.blackout or Waiting.POWER not in waiting):
            return Wanted(replace(goal, blackout=True), waiting=waiting)
        if not self.fades or found.output >= self.level_at(now).output:
            return replace(self, goal=goal)
        if self.fade and found.output and not goal.blackout:
            return Wanted(goal, self.fade.resumed_from(found.output, now), None, waiting)
        return Wanted(goal, None, self.fades[-1].resumed_from(found.output, now), waiting)

    def levels_passed(self, now: float) -> set[Level]:
        """Return each level that this state may have put on the wall up to now."""
        if not self.fades:
            return {self.goal}
        ends = [self.level_at(now).output, *(fade.start for fade in self.fades)]
        lit = {Level(n, blackout=False) for n in range(max(min(ends), 1), max(ends) + 1)}
        # A blackout and a brightness are two writes, and only one may have been made.
        black = {Level(level.brightness, blackout=True) for level in (*lit, self.goal)}
        return lit | black if self.power_fade or self.goal.blackout else lit


def _switched(before: Wanted, now: float, seconds: float, *, on: bool) -> Wanted:
    state = Wanted(Level(before.goal.brightness or UNKNOWN_BRIGHTNESS, not on), before.fade)
    start, target = before.level_at(now).output, state.level_at(now).output
    return replace(state, power_fade=_fade(start, target, now, seconds))


def _dimmed(before: Wanted, goal: Level, now: float, seconds: float) -> Wanted:
    if goal.blackout:
        return Wanted(goal, power_fade=before.power_fade)
    start = before.level_at(now).output
    fade = _fade(start, goal.brightness, now, seconds)
    return Wanted(goal, fade=fade) if start else Wanted(goal, power_fade=fade)


def _limited(before: Wanted, limit: int, now: float, seconds: float) -> Wanted:
    goal = replace(before.goal, brightness=min(before.goal.brightness, limit))
    fade, power_fade = before.fade, before.power_fade
    if (brightness := before.brightness_at(now)) > limit and seconds:
        fade = _fade(brightness, goal.brightness, now, seconds)
    elif fade and (brightness > limit or goal != before.goal):
        fade = fade.resumed_from(min(brightness, limit), now)
    if power_fade and not seconds and (output := before.level_at(now).output) > limit:
        power_fade = power_fade.resumed_from(min(output, limit), now)
    return Wanted(goal, fade, power_fade)
