"""Colour emoji, from Twemoji's sprite sheet.

An emoji may be ten characters long. Cleaned text has one private-use character in its place, a
stand-in, so that wrapping, cutting and reordering can't take it apart.
"""

import gzip
import json
import re
from functools import cache
from pathlib import Path

from PIL import Image

STAND_IN = re.compile("[\U00100000-\U00100f03]")
"""There is one for each cell of the sheet."""

_FOLDER = Path(__file__).with_name("typefaces")
_FIRST_STAND_IN = 0x100000
_COLUMNS, _SIDE, _BORDER = 62, 32, 1
_AS_TEXT, _AS_EMOJI = "\ufe0e", "\ufe0f"
_MAY_HAVE_EMOJI = re.compile("[\u20e3\u2300-\u2bff\ufe0f\U0001f000-\U0001faff]")
_SIGNS = frozenset("©®™‼⁉\u2139↔↕↖↗↘↙↩↪▪▫▶◀◻◼✔✖➡⬅⬆⬇♀♂♠♣〰〽")
"""These belong with other typographic signs, and are emoji only if U+FE0F follows."""


@cache
def _cells() -> dict[str, int | None]:
    """Return each emoji's cell on the sheet, and None for what only begins an emoji."""
    cells: dict[str, int] = json.loads(gzip.decompress((_FOLDER / "emoji.json.gz").read_bytes()))
    return {key[:end]: None for key in cells for end in range(1, len(key))} | cells


@cache
def _sheet() -> Image.Image:
    with Image.open(_FOLDER / "emoji.png") as sheet:
        return sheet.copy()


def with_stand_ins(text: str) -> str:
    """Replace each emoji with its stand-in."""
    text = STAND_IN.sub("\ufffd", text)
    if not _MAY_HAVE_EMOJI.search(text):
        return text
    result, start = [], 0
    while start < len(text):
        char, start = _longest_match(text, start)
        result.append(char)
    return "".join(result)


def _longest_match(text: str, start: int) -> tuple[str, int]:
    """Return the stand-in or the plain character at a position, and where the next one starts."""
    cells, key, found = _cells(), "", (text[start], start + 1)
    for index in range(start, len(text)):
        if key and text[index] == _AS_EMOJI:
            continue
        if (key := key + text[index]) not in cells:
            break
        selector = text[index + 1 : index + 2]
        wanted = selector == _AS_EMOJI if key in _SIGNS else selector != _AS_TEXT
        if wanted and (cell := cells[key]) is not None:
            found = chr(_FIRST_STAND_IN + cell), index + 1
    return found


def picture(stand_in: str, side: int) -> Image.Image:
    """Return an emoji as a square RGBA picture."""
    row, column = divmod(ord(stand_in) - _FIRST_STAND_IN, _COLUMNS)
    left, top = (index * (_SIDE + 2 * _BORDER) + _BORDER for index in (column, row))
    cell = _sheet().crop((left, top, left + _SIDE, top + _SIDE)).convert("RGBA")
    resampling = Image.Resampling.BOX if side <= _SIDE else Image.Resampling.BICUBIC
    return cell.resize((side, side), resampling)
