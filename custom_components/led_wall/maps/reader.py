"""Read a map file, whatever its format and encoding."""

import codecs
import csv
import json
import re

from ..base.errors import InputError
from .entries import MOST_POINTS, Points, to_points
from .from_json import json_entries
from .from_table import table_entries
from .from_xlights import xlights_entries

MOST_BYTES = 16 * 2**20

_FIRST_SIGN = re.compile(r"(?:\s+|(?://|```|#).*|/\*(?s:.*?)\*/)*+(.?)")
"""The first character that isn't white space or part of a comment."""


def read_points(data: bytes) -> Points:
    """Return each LED's x and y in wiring order, or NaN for an LED without a place."""
    if len(data) > MOST_BYTES:
        raise InputError("map_too_large", limit=MOST_POINTS)
    text = re.sub(r"\r\n?", "\n", _decode(data).lstrip("\ufeff"))
    start = _FIRST_SIGN.match(text)
    formats = {"[": json_entries, "{": json_entries, "<": xlights_entries}
    try:
        return to_points(formats.get(start[1] if start else "", table_entries)(text))
    except ValueError, RecursionError, csv.Error:
        raise InputError("map_empty") from None


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:4]:
        return data.decode(json.detect_encoding(data), "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Digits are the same in every code page, and only they matter.
        return data.decode("cp1252", "replace")
