"""Turn what a file says about each LED into flat points in wiring order."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError
from .numbers import read_numbers, readings

MOST_POINTS = 100_000

_LONGEST_QUOTE = 40
_NO_VALUE = {"", "-", "\N{EN DASH}", "\N{EM DASH}", "nan", "none", "null", "na", "n/a", "#n/a"}
_FLAT = 0.05
"""An axis doesn't vary if the LEDs spread along it by at most this share of the next one."""

type Points = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Entry:
    """One LED, as a file describes it."""

    cells: Sequence[object]
    """Two or three coordinates."""
    number: object = None
    first: int | None = None
    """The number of the chain's first LED, if the format says so."""
    line: int | None = None
    source: Sequence[object] = ()
    """What to quote in an error, if that is more than the coordinates."""

    def error(self) -> InputError:
        """Return the error that points a user to this entry."""
        text = quote(" ".join(map(str, self.source or self.cells)))
        if self.line is None:
            return InputError("map_point", text=text)
        return InputError("map_line", line=self.line, text=text)


def quote(text: str) -> str:
    """Return a piece of the file that stays text inside a form's Markdown."""
    return re.sub(r"[^\w .,;:+-]", " ", text[:_LONGEST_QUOTE]).strip()


def says_nowhere(cells: Iterable[object]) -> bool:
    """Return whether every coordinate is empty, or a mark for a missing value."""
    return all(str(cell).strip().lower() in _NO_VALUE for cell in cells)


def grid_entries(cells: Iterable[tuple[int, Sequence[int]]], first: int) -> Iterable[Entry]:
    """Yield the LEDs of a grid, from each cell's LED and place. An LED gets its first cell."""
    seen = set()
    for number, place in cells:
        if number >= first and number not in seen:
            seen.add(number)
            yield Entry(place, number, first)


def to_points(found: Iterable[Entry]) -> Points:
    """Return x and y for each LED up to the last that has a place, with NaN for the others."""
    entries = list(itertools.islice(found, MOST_POINTS + 1))
    if len(entries) > MOST_POINTS:
        raise InputError("map_too_large", limit=MOST_POINTS)
    points = _coordinates(entries)
    placed = ~np.isnan(points[:, 0]) & ~_unseen(points[:, :2])
    if not placed.any():
        raise InputError("map_empty")
    leds = np.array(_leds(entries))[placed]
    if leds.max() >= MOST_POINTS:
        raise InputError("map_too_large", limit=MOST_POINTS)
    ordered = np.full((leds.max() + 1, 2), np.nan)
    ordered[leds] = _flatten(points[placed])
    return ordered


def _coordinates(entries: Sequence[Entry]) -> Points:
    values = iter(read_numbers(cell for entry in entries for cell in entry.cells))
    points = np.full((len(entries), 3), np.nan)
    for point, entry in zip(points, entries, strict=True):
        x, y, z, *_ = *itertools.islice(values, len(entry.cells)), None, None, None
        if x is not None and y is not None:
            point[:] = x, y, z or 0
        elif not says_nowhere(entry.cells):
            raise entry.error()
    return points


def _unseen(points: Points) -> NDArray[np.bool_]:
    """Find the LEDs at -1, -1, where camera mappers put those that they didn't see."""
    marked: NDArray[np.bool_] = np.all(points == -1, axis=1)
    straight = len(points) > 2 and not np.diff(points, 2, axis=0).any()
    really_negative = straight or (points[~marked] < 0).any()
    return marked & (not really_negative)


def _flatten(points: Points) -> Points:
    """Drop the axis that doesn't vary, or else z."""
    extents = np.ptp(points, axis=0)
    flat = np.flatnonzero(extents <= _FLAT * np.median(extents))
    return np.delete(points, flat[-1] if len(flat) else 2, axis=1)


def _leds(entries: Sequence[Entry]) -> list[int]:
    """Return each entry's position in the chain."""
    values = [max(readings(entry.number).values(), default=None) for entry in entries]
    if all(value is None for value in values):
        return list(range(len(entries)))
    numbers = []
    for entry, value in zip(entries, values, strict=True):
        if value is None or value < 0 or value % 1:
            raise InputError("map_number", text=entry.error().details["text"])
        numbers.append(int(value))
    lowest, first = min(numbers), entries[0].first
    first = int(lowest == 1) if first is None else first
    leds: list[int] = []
    panel: set[int] = set()
    start = 0
    for number in numbers:
        if number in panel:
            if not number == numbers[0] == first:
                raise InputError("map_twice", number=number)
            # The numbers start again, so this is the next panel.
            start += max(panel) + 1 - first
            panel.clear()
        panel.add(number)
        leds.append(start + number - first)
    return leds
