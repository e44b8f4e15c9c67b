"""Colours as people and templates write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from PIL import ImageColor

from ..base.errors import InputError
from .fit import BLACK, Rgb

_LONGEST_QUOTE = 60


def refuse_unquoted(value: object) -> None:
    """Refuse a number, unless it shows which hex code was typed.

    YAML reads an unquoted 001122 as the octal number 594, which is a hex code too. Only 0 and
    numbers of six digits come through as they were typed.
    """
    if isinstance(value, bool) or not isinstance(value, int | float):
        return
    if value != 0 and not (isinstance(value, int) and 100_000 <= value <= 999_999):
        raise InputError("color_unquoted", value=str(value)[:_LONGEST_QUOTE])


def parse_color(value: object) -> Rgb:
    """Parse a CSS name, a hex code with or without its #, or a list of three numbers."""
    refuse_unquoted(value)
    with suppress(ValueError, TypeError, OverflowError):
        if isinstance(value, list | tuple):
            return _from_numbers(value)
        if value == 0 and value is not False:
            return BLACK
        text = str(value).strip().lower()
        if text.count(",") == 2 and not text[0].isalpha():
            return _from_numbers(text.strip("[]()").split(","))
        bare_hex = re.fullmatch(r"([0-9a-f]{3}){1,2}", text)
        red, green, blue, *_ = ImageColor.getrgb(f"#{text}" if bare_hex else text.replace(" ", ""))
        return _from_numbers((red, green, blue))
    raise InputError("color_invalid", value=str(value)[:_LONGEST_QUOTE])


def _from_numbers(numbers: Iterable[Any]) -> Rgb:
    red, green, blue = (round(float(number)) for number in numbers)
    if not all(0 <= part <= 255 for part in (red, green, blue)):
        raise ValueError
    return red, green, blue
