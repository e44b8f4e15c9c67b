"""The state that a wall should be in, and how commands and time change it."""

from dataclasses import dataclass, replace
from enum import Flag, auto

from ..base.level import Level
from .curve import level_between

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
    from_black: bool = False
    """The wall is dark whatever its level is, so switching it on fades in from black."""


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
        return level_between(self.start, target, (now - self.begins) / (self.ends - self.begins))

    def resumed_from(self, start: int, now: float) -> Fade:
        """Return a fade that ends at the same time, but is at `start` now."""
        return Fade(start, now, self.ends)


def _new_fade(start: int, target: int, now: float, seconds: float) -> Fade | None:
    if seconds > 0 and start != target:
        return Fade(start, now, now + seconds)
    return None


def _if_running(fade: Fade | None, now: float) -> Fade | None:
    if fade and now < fade.ends:
        return fade
    return None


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
    next_brightness: int = UNKNOWN_BRIGHTNESS
    """What the wall comes on at, while someone has its knob at 0."""

    @property
    def brightness(self) -> int:
        """Return the brightness that the wall will have when it is on and no fade is left."""
        return self.goal.brightness or self.next_brightness

    @property
    def fades(self) -> list[Fade]:
        """Return those of the two fades that are running."""
        return [fade for fade in (self.fade, self.power_fade) if fade]

    @property
    def fades_up(self) -> list[Fade]:
        """Return the fades that make the wall brighter."""
        return [fade for fade in self.fades if fade.start < self.goal.output]

    # Time

    def at(self, now: float) -> Wanted:
        """Return this state without the fades that have ended."""
        fade = _if_running(self.fade, now)
        power_fade = _if_running(self.power_fade, now)
        return replace(self, fade=fade, power_fade=power_fade)

    def begins_after(self, now: float) -> bool:
        """Return whether a fade hasn't begun yet, which only a clock that is behind can cause."""
        return any(now < fade.begins for fade in self.fades)

    def brightness_at(self, now: float) -> int:
        """Return the brightness at this time, whether the wall is on or not."""
        if self.fade:
            return self.fade.at(now, self.goal.brightness)
        return self.goal.brightness

    def level_at(self, now: float) -> Level:
        """Return what the cabinets should hold at this time."""
        level = self.goal
        if not level.blackout:
            level = Level(self.brightness_at(now), blackout=False)
        if power_fade := _if_running(self.power_fade, now):
            return Level(max(power_fade.at(now, level.output), 1), blackout=False)
        return level

    def next_change(self, now: float) -> float | None:
        """Return when the level next changes or a fade ends. None if nothing is fading."""
        if not self.fades:
            return None
        level = self.level_at(now)
        early = now
        late = min(fade.ends for fade in self.fades)
        while late - early > _TIME_RESOLUTION:
            middle = (early + late) / 2
            if self.level_at(middle) == level:
                early = middle
            else:
                late = middle
        return late

    def levels_passed(self, now: float) -> set[Level]:
        """Return each level that this state may have put on the wall up to now."""
        if not self.fades:
            return {self.goal}
        ends = [self.level_at(now).output, *(fade.start for fade in self.fades)]
        levels = {Level(n, blackout=False) for n in range(max(min(ends), 1), max(ends) + 1)}
        if self.power_fade or self.goal.blackout:
            # A blackout and a brightness are two writes, and only one may have been made.
            levels |= {replace(level, blackout=True) for level in (*levels, self.goal)}
        return levels

    # Commands

    def after(self, command: Command, now: float) -> Wanted:
        """Return the state that a command leads to.

        | The command has   | A fade between two levels |
        |-------------------|---------------------------|
        | only on or off    | goes on                   |
        | a brightness      | ends                      |
        | a limit           | goes on below the limit   |
        """
        state = self.at(now)
        seconds = command.transition
        if command.only_dim:
            if command.on is False:
                state = state.switched(now, seconds, on=False)
            if command.brightness:
                state = state.limited(command.brightness, now, seconds)
            return state
        if command.on and command.from_black:
            state = replace(state, goal=replace(state.goal, blackout=True), power_fade=None)
        if command.brightness:
            return state.dimmed(command.brightness, now, seconds, on=command.on)
        if command.on is not None:
            return state.switched(now, seconds, on=command.on)
        return state

    def switched(self, now: float, seconds: float, *, on: bool) -> Wanted:
        """Return this state switched on or off within some seconds."""
        goal = Level(self.brightness, blackout=not on)
        state = Wanted(goal, self.fade, waiting=self.waiting | Waiting.POWER)
        start = self.level_at(now).output
        target = state.level_at(now).output
        return replace(state, power_fade=_new_fade(start, target, now, seconds))

    def dimmed(self, brightness: int, now: float, seconds: float, *, on: bool | None) -> Wanted:
        """Return this state with another brightness. With `on` None, a dark wall stays dark."""
        waiting = self.waiting | Waiting.BRIGHTNESS
        if on is not None:
            waiting |= Waiting.POWER
        elif self.goal.brightness:
            on = not self.goal.blackout
        else:
            return replace(self, next_brightness=brightness)
        goal = Level(brightness, blackout=not on)
        if not on:
            return Wanted(goal, power_fade=self.power_fade, waiting=waiting)
        start = self.level_at(now).output
        fade = _new_fade(start, brightness, now, seconds)
        if start:
            return Wanted(goal, fade=fade, waiting=waiting)
        return Wanted(goal, power_fade=fade, waiting=waiting)

    def limited(self, limit: int, now: float, seconds: float = 0) -> Wanted:
        """Return this state with a highest brightness, which is reached within some seconds."""
        if not self.goal.brightness:
            return replace(self, next_brightness=min(self.next_brightness, limit))
        goal = replace(self.goal, brightness=min(self.goal.brightness, limit))
        brightness = self.brightness_at(now)
        fade = _if_running(self.fade, now)
        if brightness > limit and seconds:
            fade = _new_fade(brightness, goal.brightness, now, seconds)
        elif fade and (brightness > limit or goal != self.goal):
            fade = fade.resumed_from(min(brightness, limit), now)
        power_fade = _if_running(self.power_fade, now)
        if power_fade and not seconds and self.level_at(now).output > limit:
            power_fade = power_fade.resumed_from(limit, now)
        return Wanted(goal, fade, power_fade, self.waiting | Waiting.LIMIT)

    # Changes that are no command, and so don't wait

    def moved_to(self, brightness: int, now: float, seconds: float) -> Wanted:
        """Return this state with another brightness. The wall stays on or off."""
        if not self.goal.brightness:
            return replace(self, next_brightness=brightness)
        fade = None
        if not self.goal.blackout:
            fade = _new_fade(self.brightness_at(now), brightness, now, seconds)
        return replace(self, goal=replace(self.goal, brightness=brightness), fade=fade)

    def stopped_at(self, output: int) -> Wanted:
        """Return this state with a fade up ended where it had got to. At 0 the wall stays off."""
        if not output:
            return Wanted(replace(self.goal, blackout=True), waiting=self.waiting)
        goal = replace(self.goal, brightness=min(self.goal.brightness, output))
        return Wanted(goal, waiting=self.waiting)

    def fading_from(self, output: int, now: float) -> Wanted:
        """Return this state with its fade going on from a darker wall, and never jumping up."""
        if not self.fades or output >= self.level_at(now).output:
            return self
        if not output and self.goal.blackout:
            return replace(self, fade=None, power_fade=None)
        if self.fade and output and not self.goal.blackout:
            return replace(self, fade=self.fade.resumed_from(output, now), power_fade=None)
        return replace(self, fade=None, power_fade=self.fades[-1].resumed_from(output, now))
