"""What is wanted of a wall, together with the parts of it that last only for a time."""

from dataclasses import dataclass, replace
from typing import Self

from .sun import Phase, Sun
from .wanted import Command, Fade, Waiting, Wanted

BRIGHTER_BY_HAND = 3 * 3600
"""The longest that a level set by hand lasts while it is brighter than the plan."""
PLAN_FADE = 3.0
"""How many seconds a step of the plan takes."""


@dataclass(frozen=True, slots=True)
class ByHand:
    """When a level was set by hand, and the part of the day that it is for."""

    since: float
    phase: Phase
    phase_ends: float


@dataclass(frozen=True, slots=True)
class Sunset:
    """The next sunset, as it was worked out at some moment."""

    time: float
    from_daylight: bool
    """The sun was up then. So if it is down now it has set, whatever the clock says."""

    @classmethod
    def after(cls, now: float, sun: Sun) -> Self:
        """Return the next sunset."""
        return cls(sun.next_sunset(now), not sun.is_down(now))

    def has_come(self, now: float, sun: Sun) -> bool:
        """Return whether the sun has set since."""
        return now >= self.time or (self.from_daylight and sun.is_down(now))


@dataclass(frozen=True, slots=True)
class Rise:
    """A brighter level that is waiting, and is dropped at sunset."""

    before: int
    """The brightness to go back to."""
    sunset: Sunset


@dataclass(frozen=True, slots=True)
class Aim:
    """One value, so that a command that fails or is dropped can be undone whole."""

    wanted: Wanted
    by_hand: ByHand | None = None
    """Set while the brightness is a person's and not the plan's."""
    rise: Rise | None = None
    fade_reached: int | None = None
    """Where a fade up began, if we have lost sight of the wall since. It surely got that far."""

    def changed_by_person(self, wanted: Wanted, planned: int | None, now: float, sun: Sun) -> Aim:
        """Return the aim after a command, or after a level was adopted from the wall."""
        by_hand = self.by_hand
        if planned in (None, wanted.brightness) or not wanted.goal.brightness:
            by_hand = None
        elif wanted.brightness != self.wanted.brightness:
            by_hand = ByHand(now, sun.phase(now), sun.phase_ends(now))
        return replace(self, wanted=wanted, by_hand=by_hand)

    def after(self, command: Command, planned: int | None, now: float, sun: Sun) -> Aim:
        """Return the aim that a command leads to."""
        aim = self.changed_by_person(self.wanted.after(command, now), planned, now, sun)
        if command.only_dim or not command.brightness:
            return aim
        rise = self.rise
        if command.on is not None:
            rise = None
        elif rise is None and command.brightness > self.wanted.brightness:
            rise = Rise(self.wanted.brightness, Sunset.after(now, sun))
        return replace(aim, rise=rise, fade_reached=None)

    def by_hand_until(self, planned: int | None) -> float | None:
        """Return when the level that was set by hand ends, if the plan stays as it is."""
        if self.by_hand is None or planned is None:
            return None
        if self.wanted.brightness > planned:
            return min(self.by_hand.phase_ends, self.by_hand.since + BRIGHTER_BY_HAND)
        return self.by_hand.phase_ends

    def following(self, planned: int | None, now: float, sun: Sun, seconds: float) -> Aim:
        """Drop what has had its time, and go to the planned level within some seconds."""
        aim = self
        if self.rise and self.rise.sunset.has_come(now, sun):
            wanted = replace(self.wanted, waiting=self.wanted.waiting & ~Waiting.BRIGHTNESS)
            aim = Aim(wanted.limited(self.rise.before, now), fade_reached=self.fade_reached)
        if planned is None:
            return replace(aim, by_hand=None)
        if aim._is_by_hand(planned, now, sun):
            return aim
        if aim.wanted.brightness == planned and not aim.by_hand:
            return aim
        return Aim(aim.wanted.moved_to(planned, now, seconds))

    def _is_by_hand(self, planned: int, now: float, sun: Sun) -> bool:
        until = self.by_hand_until(planned)
        if self.by_hand is None or until is None:
            return False
        return self.by_hand.since <= now < until and sun.phase(now) is self.by_hand.phase

    def out_of_sight(self) -> Aim:
        """Return the aim for a wall that we can't reach any longer."""
        if self.fade_reached is None and (fades := self.wanted.fades_up):
            return replace(self, fade_reached=min(fade.start for fade in fades))
        return self

    def in_sight(self, reached: int, now: float, sun: Sun) -> Aim:
        """Return the aim for a wall that is back. At night, a fade up that has run out is dropped.

        `reached` is the wall's output if that is known to be our own work, or else 0.
        """
        if self.fade_reached is None:
            return self
        wanted = self.wanted.at(now)
        if sun.is_down(now) and not wanted.fades_up:
            wanted = wanted.stopped_at(max(self.fade_reached, reached))
        return replace(self, wanted=wanted, fade_reached=None)

    def shifted(self, seconds: float, since: float) -> Aim:
        """Return the aim with the times that were noted from `since` on moved by some seconds."""

        def moved(fade: Fade | None) -> Fade | None:
            if fade is None or fade.begins < since:
                return fade
            return Fade(fade.start, fade.begins + seconds, fade.ends + seconds)

        fade = moved(self.wanted.fade)
        power_fade = moved(self.wanted.power_fade)
        by_hand = self.by_hand
        if by_hand and by_hand.since >= since:
            by_hand = ByHand(by_hand.since + seconds, by_hand.phase, by_hand.phase_ends + seconds)
        wanted = replace(self.wanted, fade=fade, power_fade=power_fade)
        return replace(self, wanted=wanted, by_hand=by_hand)

    def under(self, sun: Sun, now: float) -> Aim:
        """Return the aim with the next twilight worked out anew, as the clock or place changed."""
        if self.by_hand is None or now >= self.by_hand.phase_ends:
            return self
        return replace(self, by_hand=replace(self.by_hand, phase_ends=sun.phase_ends(now)))
