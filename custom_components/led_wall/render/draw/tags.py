"""Colour tags in a text, such as `[red]hot[/red]`."""

import itertools
import re
from collections.abc import Iterator
from contextlib import suppress

from ...base.errors import InputError
from ..fit import Rgb
from .element import drawing_color

type Runs = list[tuple[str, Rgb | None]]
"""Pieces of text, each with the colour of its tag. None is the element's own colour."""

_TAGGED = re.compile(r"\[(#?\w{1,20})\](.*?)\[/\1\]", re.DOTALL)


def parse(text: str) -> Runs:
    """Split a text at its tags. Brackets that don't name a colour stay in the text."""
    runs: Runs = []
    done = 0
    for match in _TAGGED.finditer(text):
        with suppress(InputError):
            runs += [(text[done : match.start()], None), (match[2], drawing_color(match[1]))]
            done = match.end()
    return [*runs, (text[done:], None)]


def plain(runs: Runs) -> str:
    """Return the text without its colours."""
    return "".join(text for text, _ in runs)


def split(runs: Runs, delimiter: str) -> list[Runs]:
    """Split runs into lines. A colour goes on across a delimiter."""
    lines: list[Runs] = [[]]
    for text, color in runs:
        first, *others = text.split(delimiter)
        lines[-1].append((first, color))
        lines += [[(other, color)] for other in others]
    return lines


def recolor(runs: Runs, lines: list[str]) -> Iterator[Runs]:
    """Give the lines that a paragraph was wrapped or cut into the colours of its runs."""
    letters = [(char, color) for text, color in runs for char in text if char != " "]
    position, color = 0, None
    for line in lines:
        colored = []
        for char in line:
            # Spaces and an added ellipsis keep the colour of the letter before them.
            if position < len(letters) and letters[position][0] == char:
                color = letters[position][1]
                position += 1
            colored.append((char, color))
        groups = itertools.groupby(colored, lambda letter: letter[1])
        yield [(plain(list(group)), key) for key, group in groups]
