"""Break text into lines. The cost depends on the lines that are taken, not on the text's length."""

import re
from bisect import bisect
from collections.abc import Callable, Iterator

from .direction import direction_mark

type Measure = Callable[[str], int]

_UNSPACED = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uff9f\U00100000-\U00100f03"
"""Chinese, Japanese and emoji, where a line may break between any two characters."""
_OPENING = "([“「『【〈《\u3014\uff08"
"""No line ends with one of these."""
_CLOSING = (
    ")\\].,!?:;%”…、。」』】〉》々ー・ぁぃぅぇぉっゃゅょァィゥェォッャュョ"
    "\u3015\uff01\uff09\uff0c\uff0e\uff1a\uff1b\uff1f"
)
"""No line begins with one of these, unless a space comes first."""
_WORD = re.compile(f"( *)([{_OPENING}]*(?:[{_UNSPACED}]|[^ {_UNSPACED}]+)[{_CLOSING}]*)")
_SHORT_LINE = 32


def fitting(line: str, width: int, measure: Measure) -> int:
    """Return how many of a line's characters fit."""
    most = _SHORT_LINE
    while measure(line[:most]) <= width:
        if most >= len(line):
            return len(line)
        most *= 2
    return bisect(range(1, min(most, len(line))), width, key=lambda count: measure(line[:count]))


def wrapped(text: str, width: int, measure: Measure, *, split_words: bool) -> Iterator[str]:
    """Yield the lines. A word that is too wide is split, or sticks out."""
    for paragraph in text.split("\n"):
        line, mark = "", direction_mark(paragraph)
        for match in _WORD.finditer(paragraph):
            space, word = match.groups()
            longer = f"{line}{space[:1]}{word}" if line else word
            if line and _too_wide(longer, width, measure):
                yield mark + line
                longer = word
            line = longer
            while split_words and (count := max(1, fitting(line, width, measure))) < len(line):
                yield mark + line[:count]
                line = line[count:]
        yield mark + line


def _too_wide(line: str, width: int, measure: Measure) -> bool:
    if len(line) <= _SHORT_LINE:
        return measure(line) > width
    return fitting(line, width, measure) < len(line)
