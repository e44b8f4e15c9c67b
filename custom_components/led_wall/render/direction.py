"""Right-to-left text. Pillow's basic layout draws characters from the left, as they come."""

import re
import unicodedata

from arabic_reshaper import ArabicReshaper
from bidi import get_base_level, get_display
from bidi.mirror import MIRRORED

from .emoji import STAND_IN

MARKS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
"""The invisible characters that steer the direction."""
KEEP_ORDER = "\u202d"
"""Put before text that is already in display order, so that it isn't reordered again."""

_LEFT_TO_RIGHT, _RIGHT_TO_LEFT = "\u200e", "\u200f"
_END_OVERRIDE = "\u202c"
_HAS_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_ARABIC = re.compile("[\u0600-\u06ff]")
_TRACER = "\ufe00"
_NO_MARKS = dict.fromkeys(map(ord, MARKS))


def join_letters(text: str) -> str:
    """Give each Arabic letter the form that joins its neighbours. Vowel marks are dropped."""
    if not _ARABIC.search(text):
        return text
    # DejaVu lacks this ligature.
    return str(ArabicReshaper({"ARABIC LIGATURE ALLAH": False}).reshape(text))


def has_right_to_left(text: str) -> bool:
    """Return whether any of the text is in a right-to-left script."""
    return _HAS_RIGHT_TO_LEFT.search(text) is not None


def without_marks(text: str) -> str:
    """Return the characters that are drawn."""
    return text.translate(_NO_MARKS)


def reads_from_right(paragraph: str) -> bool:
    """Return the direction of a paragraph, which its first letter decides."""
    return has_right_to_left(paragraph) and get_base_level(STAND_IN.sub("*", paragraph)) == 1


def direction_mark(paragraph: str) -> str:
    """Return what to put before each line of a paragraph, so that it keeps the direction."""
    if not has_right_to_left(paragraph):
        return ""
    return _RIGHT_TO_LEFT if reads_from_right(paragraph) else _LEFT_TO_RIGHT


def display_order(line: str) -> str:
    """Return a line's characters from left to right, with brackets facing the right way."""
    if line.startswith(KEEP_ORDER) and _END_OVERRIDE not in line:
        return without_marks(line)
    if not (has_right_to_left(line) or _RIGHT_TO_LEFT in line):
        return without_marks(line)
    # An emoji has no direction, but its stand-in has. Swap each for an unused neutral symbol.
    used = set(line)
    symbols = (chr(code) for code in range(0x2190, 0x1FB00))
    neutrals = (char for char in symbols if char not in used and _is_plain_neutral(char))
    swaps = dict(zip(set(STAND_IN.findall(line)), neutrals, strict=False))
    # python-bidi doesn't mirror brackets. A tracer after each shows which ones it has reversed.
    traced = {char: char + _TRACER for char in used if char in MIRRORED}
    ordered = iter(get_display(line.translate(str.maketrans(swaps | traced))))
    result = []
    for char in ordered:
        if char == _TRACER:
            bracket = next(ordered, "")
            result.append(MIRRORED.get(bracket, bracket))
        else:
            result.append(char)
            if char in traced:
                next(ordered, "")
    back = {ord(neutral): emoji for emoji, neutral in swaps.items()}
    return without_marks("".join(result)).translate(back)


def _is_plain_neutral(char: str) -> bool:
    return unicodedata.bidirectional(char) == "ON" and not unicodedata.mirrored(char)
