"""Day, night and twilight, from the sun's height."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

TWILIGHT = 3.0
"""Twilight lasts while the sun is within this many degrees of the horizon."""
_SET = -0.833
"""The elevation below which Home Assistant's own sun entity is below the horizon."""
DAY = 24 * 3600
_SEARCH_STEP = 600


class Phase(StrEnum):
    """A part of the day. These values are stored."""

    NIGHT = "night"
    TWILIGHT = "twilight"
    DAY = "day"


@dataclass(frozen=True, slots=True)
class Sun:
    """The sun at the wall's place."""

    elevation: Callable[[float], float]
    """Gives its height above the horizon at a time, in degrees."""

    def is_down(self, now: float) -> bool:
        """Return whether it is night: between sunset and sunrise."""
        return self.elevation(now) < _SET

    def phase(self, now: float) -> Phase:
        """Return the part of the day."""
        elevation = self.elevation(now)
        if elevation < -TWILIGHT:
            return Phase.NIGHT
        if elevation > TWILIGHT:
            return Phase.DAY
        return Phase.TWILIGHT

    def phase_ends(self, now: float) -> float:
        """Return when twilight next begins or ends. Near the poles, at most a day from now."""
        return _next_change(self.phase, now)

    def next_sunset(self, now: float) -> float:
        """Return when the sun next sets. Near the poles, at most two days from now."""
        if self.is_down(now):
            now = _next_change(self.is_down, now)
        return _next_change(self.is_down, now)


def _next_change(state: Callable[[float], object], now: float) -> float:
    """Return the first second at which a state has changed, or a day from now."""
    present = state(now)
    late = now + _SEARCH_STEP
    while state(late) == present:
        if late >= now + DAY:
            return now + DAY
        late += _SEARCH_STEP
    early = late - _SEARCH_STEP
    while late - early > 1:
        middle = (early + late) / 2
        if state(middle) == present:
            early = middle
        else:
            late = middle
    return late
