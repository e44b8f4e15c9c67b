"""Colours as people and templates write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from PIL import ImageColor

from ..base.errors import InputError
from .fit import Rgb

_LONGEST_QUOTE = 60


def parse_color(value: object) -> Rgb:
    """Parse a CSS name, a hex code with or without its #, or a list of three numbers."""
    with suppress(ValueError, TypeError, OverflowError):
        if isinstance(value, list | tuple):
            return _from_numbers(value)
        # YAML reads an unquoted 112233 as a number.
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
