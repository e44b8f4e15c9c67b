"""Take values out of JSON that may hold anything."""

from typing import Any

type Json = dict[str, Any]

_LONGEST_TEXT = 100


class ShapeError(ValueError):
    """A reply lacks something without which it says nothing."""


def required[T](value: T | None) -> T:
    """Return a value that a reply must have."""
    if value is None:
        raise ShapeError
    return value


def at(value: object, *keys: str) -> object:
    """Return what is under a path of keys, or None."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def rows(value: object) -> list[Json]:
    """Return a list of objects. An empty list also comes as null, and a list of one as its item."""
    found = [] if value is None else [value] if isinstance(value, dict) else value
    if not (isinstance(found, list) and all(isinstance(row, dict) for row in found)):
        raise ShapeError
    return found


def usable_rows(value: object) -> list[Json]:
    """Return the objects of a list whose rows don't depend on each other, and skip the rest."""
    if isinstance(value, dict):
        return [value]
    if isinstance(value, list):
        return [row for row in value if isinstance(row, dict)]
    return []


def under(value: object, *spellings: str) -> object:
    """Return what is under a key that must be there, in one of its spellings."""
    for key in spellings:
        if isinstance(value, dict) and key in value:
            return value[key]
    raise ShapeError


def number(value: Any, low: float, high: float) -> float | None:
    """Return a number if it is plausible."""
    return value if type(value) in (int, float) and low <= value <= high else None


def whole(value: object) -> int | None:
    """Return an integer of at most 64 bits."""
    return value if type(value) is int and value.bit_length() <= 64 else None


def text(value: object) -> str | None:
    """Return a name that isn't blank, without what can't be printed or stored."""
    if not isinstance(value, str):
        return None
    name = value[:_LONGEST_TEXT]
    return (name if name.isprintable() else "".join(filter(str.isprintable, name))).strip() or None
