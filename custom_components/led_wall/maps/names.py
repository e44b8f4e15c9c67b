"""What files call an LED's coordinates and its number."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

_AXES = (
    ("x", "y", "z"),
    ("x", "y"),
    ("x", "z"),
    ("y", "z"),
    ("u", "v"),
    ("col column spalte", "row zeile reihe"),
)
"""Each axis with its synonyms. The first row that fits applies."""
_NUMBER = {"i", "id", "idx", "index", "led", "n", "no", "node", "nr", "number", "nummer", "pixel"}
_MARIMAPPER = ({"index", "u", "v"}, {"index", "xn", "yn", "zn"})


@dataclass(frozen=True, slots=True)
class Columns:
    """Where a row has its coordinates, and its LED's number."""

    axes: tuple[int, ...]
    number: int | None = None
    first: int | None = None
    """The number of the chain's first LED, if the format says so."""


def name_columns(names: Iterable[str]) -> Columns:
    """Return the meaning of a header's cells, or of an object's keys. It may have no axes."""
    # Cached, because every object of a JSON file has the same keys.
    return _name_columns(tuple(names))


@lru_cache(maxsize=8)
def _name_columns(names: tuple[str, ...]) -> Columns:
    words = [
        {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)}
        for name in names
    ]

    def column(axis: str) -> int:
        return next((n for n, found in enumerate(words) if found & set(axis.split())), -1)

    options = (tuple(map(column, axes)) for axes in _AXES)
    axes = next((each for each in options if len(set(each) - {-1}) == len(each)), ())
    numbers = (
        n for n, found in enumerate(words) if (found <= _NUMBER if found else "#" in names[n])
    )
    from_zero = any(header <= set(names) for header in _MARIMAPPER)
    return Columns(axes, next(numbers, None), 0 if from_zero else None)
