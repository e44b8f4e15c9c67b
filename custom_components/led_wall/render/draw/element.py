"""Read the keys of one element, with errors that name it."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from ...base.errors import InputError
from ..colors import parse_color
from ..fit import Rgb
from ..fonts import as_text

FARTHEST = 10_000
"""The largest position or length, in pixels. Anything larger is a mistake, and slow to draw."""

# OpenEPaperLink's names. An e-paper's accent is red, and its half tones are dithered.
_COLORS = {"b": "black", "w": "white", "r": "red", "y": "yellow", "a": "red", "accent": "red"}
_COLORS |= dict.fromkeys(("half_black", "half_white", "hb", "hw"), "gray")
_COLORS |= {"g": "green", "bl": "blue"}
_COLORS |= dict.fromkeys(("half_red", "half_accent", "hr", "ha"), "#ff8080")
_COLORS |= dict.fromkeys(("half_yellow", "hy"), "#ffff80")
_COLORS |= dict.fromkeys(("half_green", "hg"), "#80ff80")
_COLORS |= dict.fromkeys(("half_blue", "hbl"), "#8080ff")
_NO_VALUE = re.compile(r"^\s*(mdi:|%)?\s*$|(?<![a-z])(unavailable|unknown|none|nan)(?![a-z])")
_FALSE_WORDS = ("false", "no", "off", "0", "0.0", "none", "")
_LONGEST_QUOTE = 40


class LeftOutError(InputError):
    """A fault that a sensor can cause in a correct payload. Only its element is left out."""


def is_no_value(value: object) -> bool:
    """Return whether an unusable value comes from a dead sensor, as `mdi:weather-unknown` does."""
    if isinstance(value, Mapping | list | tuple):
        return False
    return _NO_VALUE.search(str(value).lower()) is not None


def drawing_color(value: object) -> Rgb:
    """Return a colour, which may have one of OpenEPaperLink's names."""
    return parse_color(_COLORS.get(str(value).strip().lower(), value))


@dataclass(frozen=True, slots=True)
class Element:
    """One entry of a payload. A key without a default is required."""

    position: int
    kind: str
    keys: Mapping[str, Any]

    def place(self, key: str) -> dict[str, object]:
        """Return the placeholders that point at a key."""
        return {"number": self.position, "type": self.kind, "key": key}

    def error(
        self, problem: str, key: str, sort: type[InputError] = InputError, **details: object
    ) -> InputError:
        """Return an error about a key. If it holds a dead sensor's value, the error says that."""
        value = str(self.keys.get(key))[:_LONGEST_QUOTE]
        if key in self.keys and key != "type" and is_no_value(self.keys[key]):
            return LeftOutError("draw_no_value", **self.place(key), value=repr(value))
        return sort(problem, **self.place(key), value=value, **details)

    def part(self, key: str, value: object) -> Element:
        """Return an element that reads one item of a list as if it were the key's value."""
        return Element(self.position, self.kind, {key: value})

    def has(self, key: str) -> bool:
        """Return whether a key is given."""
        return self.keys.get(key) is not None

    def get(self, key: str, default: object = None) -> Any:
        """Return a key's value as it is."""
        if not self.has(key) and default is None:
            raise self.error("draw_key_missing", key)
        return self.keys[key] if self.has(key) else default

    def text(self, key: str, default: str | None = None) -> str:
        """Return any value as text."""
        return as_text(self.get(key, default))

    def flag(self, key: str, *, default: bool = False) -> bool:
        """Return a yes or no."""
        return str(self.get(key, default)).strip().lower() not in _FALSE_WORDS

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        """Return a key's value, which must be one of `choices`."""
        if (word := self.text(key, default).strip().lower()) not in choices:
            raise self.error("draw_choice", key, choices=", ".join(choices))
        return word

    def number(
        self, key: str, default: float | None = None, low: float = -FARTHEST, high: float = FARTHEST
    ) -> float:
        """Return a number in a range."""
        try:
            value = float(self.get(key, default))
        except TypeError, ValueError, OverflowError:
            value = math.nan
        if not low <= value <= high:
            raise self.error("draw_number", key, low=f"{low:g}", high=f"{high:g}")
        return value

    def pixels(
        self, key: str, whole: int, default: float | None = None, low: int = -FARTHEST
    ) -> int:
        """Return a position or a length, given in pixels or as a percentage of `whole`."""
        value = self.get(key, default)
        if isinstance(value, str) and value.strip().endswith("%"):
            percent = self.part(key, value.strip()[:-1]).number(key, None, -1000, 1000)
            return max(low, round(percent * whole / 100))
        return round(self.number(key, default, low))

    def color(self, key: str, default: Rgb | None) -> Rgb | None:
        """Return a colour, or None for transparent."""
        if not self.has(key):
            return default
        name = self.text(key).strip().lower()
        if name in ("none", "transparent", ""):
            return None
        try:
            return drawing_color(self.keys[key])
        except InputError:
            raise self.error("draw_color", key) from None

    def items(self, key: str, fewest: int = 1) -> list[Any]:
        """Return a list."""
        value = self.get(key)
        if not (isinstance(value, list | tuple) and fewest <= len(value) <= FARTHEST):
            raise self.error("draw_list", key)
        return list(value)
