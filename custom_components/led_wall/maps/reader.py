"""Read a list of x, y points from JSON, or from CSV as any spreadsheet saves it."""

import codecs
import csv
import io
import itertools
import json
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError

MOST_POINTS = 100_000
MOST_BYTES = 16 * 2**20

_DELIMITERS = ";\t|, "
_COMMENT = re.compile(r"^(//|```|# ).*", re.MULTILINE)
_SAMPLE_SIZE = 8192
_TITLE_ROWS = 20
_DEEPEST = 4
_LONGEST_QUOTE = 40

type Point = tuple[float, float]
type Row = tuple[int, list[str]]


def read_points(data: bytes) -> NDArray[np.float64]:
    """Return the points in their order, or raise what is wrong with the file."""
    if len(data) > MOST_BYTES:
        raise InputError("map_too_large", limit=MOST_POINTS)
    text = _COMMENT.sub("", _decode(data).lstrip("\ufeff"))
    try:
        found = (
            _from_json(json.loads(text))
            if text.lstrip().startswith(("[", "{"))
            else _from_csv(text)
        )
        points = list(itertools.islice(found, MOST_POINTS + 1))
    except json.JSONDecodeError as err:
        raise InputError("map_line", line=err.lineno, text=_quote(err.doc[err.pos :])) from None
    except ValueError, RecursionError, csv.Error:
        raise InputError("map_empty") from None
    if len(points) > MOST_POINTS:
        raise InputError("map_too_large", limit=MOST_POINTS)
    if not points:
        raise InputError("map_empty")
    return np.array(points)


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:4]:
        return data.decode(json.detect_encoding(data), "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Digits are the same in every code page, and only they matter.
        return data.decode("cp1252", "replace")


def _quote(text: str) -> str:
    """Return a piece of the file that stays text inside a form's Markdown."""
    return re.sub(r"[^\w .,;:+-]", " ", text[:_LONGEST_QUOTE]).strip()


def _number(cell: object) -> float | None:
    text = re.sub(r"[\s']", "", unicodedata.normalize("NFKC", str(cell))).replace("\u2212", "-")
    # If there is both a comma and a point, the later one is the decimal mark.
    text = (
        text.replace(".", "").replace(",", ".")
        if text.rfind(",") > text.rfind(".")
        else text.replace(",", "")
    )
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and abs(value) < 1e15 else None


def _from_json(node: object, depth: int = 0) -> Iterator[Point]:
    """Yield pairs, or objects with x and y, also from a list for each panel."""
    if isinstance(node, dict):
        named = {key.strip().lower(): value for key, value in node.items()}
        lists = [value for value in node.values() if _holds_containers(value)]
        node = [named.get("x"), named.get("y")] if named.keys() & {"x", "y"} else lists
    if isinstance(node, list) and depth < _DEEPEST and (not node or _holds_containers(node)):
        for child in node:
            yield from _from_json(child, depth + 1)
        return
    x, y = (
        map(_number, node[:2]) if isinstance(node, list) and 2 <= len(node) <= 3 else (None, None)
    )
    if x is None or y is None:
        raise InputError("map_point", text=_quote(json.dumps(node)))
    yield x, y


def _holds_containers(node: object) -> bool:
    children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return any(isinstance(child, list | dict) for child in children)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, None), delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        if "".join(cells).strip(" \xa0\x1a"):
            yield reader.line_num, cells


def _numeric(cells: list[str]) -> list[int]:
    return [index for index, cell in enumerate(cells) if _number(cell) is not None]


def _names(cells: list[str]) -> tuple[int, int] | None:
    """Return the columns that a header row calls x and y."""
    words = [re.findall(r"[a-z]+", cell.lower()) for cell in cells]
    x, y = ([index for index, found in enumerate(words) if axis in found] for axis in "xy")
    return (x[0], y[0]) if x and y and x[0] != y[0] and not _numeric(cells) else None


def _from_csv(text: str) -> Iterator[Point]:
    def rows_of_numbers(delimiter: str) -> int:
        return sum(len(_numeric(cells)) > 1 for _, cells in _rows(text[:_SAMPLE_SIZE], delimiter))

    # In a tie the earlier of _DELIMITERS wins, so a decimal comma is never taken for the delimiter.
    rows = list(
        itertools.islice(_rows(text, max(_DELIMITERS, key=rows_of_numbers)), 2 * MOST_POINTS)
    )
    header = next((n for n, (_, cells) in enumerate(rows[:_TITLE_ROWS]) if _names(cells)), None)
    if header is None:
        # A row that starts with a number is data, even if the rest of it is damaged.
        start = next((n for n, (_, cells) in enumerate(rows) if _is_data(cells)), len(rows))
        columns = _unnamed_columns(rows[start:]) if rows[start:] else ()
    else:
        start, columns = header + 1, _names(rows[header][1]) or ()
        if any(_numeric(cells[len(rows[header][1]) :]) for _, cells in rows[start:]):
            raise InputError("map_columns")
    for line, cells in rows[start:]:
        x, y = (_number(cells[column]) if column < len(cells) else None for column in columns)
        if x is not None and y is not None:
            yield x, y
        elif not _names(cells):
            raise InputError("map_line", line=line, text=_quote(" ".join(cells)))


def _is_data(cells: list[str]) -> bool:
    numeric = _numeric(cells)
    return len(numeric) > 1 or (numeric == [0] and len(cells) > 1)


def _unnamed_columns(rows: list[Row]) -> Sequence[int]:
    """Return the two columns of numbers, apart from one that counts the rows."""
    columns = _numeric(rows[0][1])
    if len(columns) == 3:
        counter = [_number("".join(cells[columns[0] : columns[0] + 1])) for _, cells in rows]
        if any(counter == list(range(first, first + len(rows))) for first in (0, 1)):
            return columns[1:]
    if any(len(_numeric(cells)) > 2 for _, cells in rows):
        raise InputError("map_columns")
    return columns if len(columns) == 2 else (0, 1)
