"""The plan: how bright a wall should be at present, by the sun or by a light sensor."""

import math
from collections import deque
from dataclasses import dataclass
from enum import StrEnum

from ..base.level import from_percent
from .curve import contrast, level_between
from .sun import TWILIGHT, Sun

STEP_INTERVAL = 60
"""The shortest time between two small changes, since each is a state of the light."""
_SMALL_CHANGE = 1 / 15
"""As a share of the way from the night level to the day level. Twilight takes over 20 minutes."""
_MORE_LIGHT = 300
"""For how many seconds there must be more light before the wall brightens."""
_LESS_LIGHT = 20
"""And less light before it dims, so that someone who walks past the sensor changes nothing."""
_NO_READING = 30
"""For how many seconds a silent sensor is waited for, before the sun may brighten the wall."""


class Mode(StrEnum):
    """The options of the Dimming select."""

    MANUAL = "manual"
    SUN = "sun"
    SENSOR = "sensor"


@dataclass(frozen=True, slots=True)
class Plan:
    """What the owner has chosen with the Dimming, Day level and Night level entities."""

    mode: Mode = Mode.MANUAL
    day_percent: int = 80
    night_percent: int = 10

    @property
    def day(self) -> int:
        """Return the day level, from 1 to 255."""
        return from_percent(self.day_percent)

    @property
    def night(self) -> int:
        """Return the night level, from 1 to 255."""
        return from_percent(self.night_percent)


@dataclass(frozen=True, slots=True)
class LuxRange:
    """The readings of the light sensor that count as night and as full day."""

    night: float = 10
    day: float = 10_000


def planned_level(
    plan: Plan, elevation: float, lux: float | None, lux_range: LuxRange
) -> int | None:
    """Return the brightness for the sun's height and the sensor's reading. None without a plan."""
    if plan.mode is Mode.MANUAL:
        return None
    if plan.mode is Mode.SENSOR and lux is not None:
        above_night = max(lux / lux_range.night, 1)
        daylight = math.log(above_night) / math.log(lux_range.day / lux_range.night)
    else:
        daylight = (elevation + TWILIGHT) / (2 * TWILIGHT)
    return level_between(plan.night, plan.day, daylight)


class _History:
    """The levels that the light sensor has called for in the last minutes."""

    def __init__(self) -> None:
        self._changes: deque[tuple[float, int]] = deque()

    def add(self, level: int, now: float) -> None:
        if not self._changes or self._changes[-1][1] != level:
            self._changes.append((now, level))
        while len(self._changes) > 1 and self._changes[1][0] <= now - _MORE_LIGHT:
            self._changes.popleft()

    def shift(self, seconds: float) -> None:
        self._changes = deque((time + seconds, level) for time, level in self._changes)

    def since(self, start: float) -> list[int]:
        """Return the levels that were called for at any moment from `start` on."""
        levels = []
        for time, level in reversed(self._changes):
            levels.append(level)
            if time <= start:
                break
        return levels


class Planner:
    """Follows `planned_level` calmly: it ignores brief light and shade, and takes few steps."""

    def __init__(self, plan: Plan, sun: Sun, lux_range: LuxRange, last_level: int | None) -> None:
        """`last_level` is the wall's before a restart. It stands in for a sensor that is late."""
        self.plan = plan
        self._sun = sun
        self._lux_range = lux_range
        self._level = last_level
        self._stepped = -math.inf
        self._has_reading = False
        self._history = _History()
        if last_level:
            self._history.add(last_level, -math.inf)

    def exact_level(self, now: float, lux: float | None) -> int | None:
        """Return the level that this very moment calls for."""
        return planned_level(self.plan, self._sun.elevation(now), lux, self._lux_range)

    def level(self, now: float, lux: float | None) -> int | None:
        """Return the level that the wall should have now. None without a plan."""
        level = self.exact_level(now, lux)
        if level is None:
            return None
        if self.plan.mode is Mode.SENSOR:
            level = self._lasting(level, now, has_reading=lux is not None)
        if level != self._level and self._may_step_to(level, now):
            self._level = level
            self._stepped = now
        return self._level

    def correct_clock(self, seconds: float) -> None:
        """Note that the clock was set forward or back."""
        self._stepped += seconds
        self._history.shift(seconds)

    def _lasting(self, level: int, now: float, *, has_reading: bool) -> int:
        """Return the level that the light has called for without a break."""
        if has_reading and not self._has_reading:
            # The first reading has nothing to be compared with, so it counts at once.
            self._has_reading = True
            self._history = _History()
            self._stepped = -math.inf
        self._history.add(level, now)
        if has_reading:
            rise_to = min(self._history.since(now - _MORE_LIGHT))
            fall_to = max(self._history.since(now - _LESS_LIGHT))
        else:
            rise_to = min(self._history.since(now - _NO_READING))
            fall_to = level
        return min(max(self._level or level, rise_to), fall_to)

    def _may_step_to(self, level: int, now: float) -> bool:
        if self._level is None or now - self._stepped >= STEP_INTERVAL:
            return True
        whole_way = contrast(self.plan.night, self.plan.day)
        return contrast(self._level, level) > whole_way * _SMALL_CHANGE
