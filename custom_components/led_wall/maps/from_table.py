"""Maps in rows and columns, as any spreadsheet or script saves them."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence

from ..base.errors import InputError
from .entries import MOST_POINTS, Entry, says_nowhere
from .names import Columns, name_columns
from .numbers import readings

_DELIMITERS = ";\t| ,"
"""In a tie the earlier one wins, so a decimal comma is never taken for the delimiter."""
_COMMENT = re.compile(r"^(?://|```|# (?![ ,;|]))(.*)|(?<=\d) +(?:# |//).*", re.MULTILINE)
_BROKEN_NUMBER = re.compile(r"\d|^#|^-?inf", re.IGNORECASE)
_SAMPLE_SIZE = 8192
_TITLE_ROWS = 20

type Row = tuple[int, list[str]]


def table_entries(text: str) -> Iterator[Entry]:
    """Yield the LED of each row."""
    table = _COMMENT.sub("", text)

    def rows_of_numbers(delimiter: str) -> int:
        return sum(len(_numeric(cells)) > 1 for _, cells in _rows(table[:_SAMPLE_SIZE], delimiter))

    delimiter = max(_DELIMITERS, key=rows_of_numbers)
    rows = list(itertools.islice(_rows(table, delimiter), 2 * MOST_POINTS))
    header = next((n for n, (_, cells) in enumerate(rows[:_TITLE_ROWS]) if _is_header(cells)), None)
    if header is None:
        titles = list(itertools.takewhile(lambda row: not _is_data(row[1]), rows))
        if not (rows := rows[len(titles) :]):
            return
        line, cells = rows[0]
        above = text.split("\n", line)[: line - 1]
        columns = _loose_header(above, cells) or _unnamed_columns(rows)
        names = titles[-1][1] if titles else []
        # Under a header such as "index,x" a coordinate is missing.
        if len(names) == len(cells) and name_columns(names).number in columns.axes:
            raise InputError("map_columns")
    else:
        names, rows = rows[header][1], rows[header + 1 :]
        columns = name_columns(names)
        if any(_numeric(cells[len(names) :]) for _, cells in rows):
            raise InputError("map_columns")
    # Dashes in the first row may be the columns' units, and not a dark LED.
    if rows and columns.number is None and "-" in rows[0][1]:
        first = _entry(rows[0], columns)
        if says_nowhere(first.cells):
            raise first.error()
    yield from (_entry(row, columns) for row in rows if not _is_header(row[1]))


def _entry(row: Row, columns: Columns) -> Entry:
    line, cells = row
    number = None if columns.number is None else _cell(cells, columns.number)
    place = [_cell(cells, axis) for axis in columns.axes]
    entry = Entry(place, number, columns.first, line, cells)
    # Without a number or a mark such as a dash, the row may be a title and no LED at all.
    if not "".join(place).strip() and not readings(number):
        raise entry.error()
    return entry


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        if "".join(cells).strip(" \t\xa0\x1a"):
            yield reader.line_num, cells


def _numeric(cells: list[str]) -> list[int]:
    return [index for index, cell in enumerate(cells) if readings(cell)]


def _is_header(cells: list[str]) -> bool:
    return not any(map(readings, cells)) and bool(name_columns(cells).axes)


def _is_data(cells: list[str]) -> bool:
    """Tell data from a title. A damaged row is data, or skipping it would shift every LED."""
    numeric = _numeric(cells)
    marks = [cell for cell in cells if cell.strip()]
    dark = len(marks) > 1 and says_nowhere(marks)
    damaged = len(cells) > 1 and (says_nowhere(cells[:1]) or _BROKEN_NUMBER.search(cells[0]))
    return len(numeric) > 1 or bool(numeric and damaged) or dark


def _loose_header(lines: Sequence[str], cells: list[str]) -> Columns | None:
    """Find a header that is in a comment, as NumPy writes it, or has another delimiter."""
    for line in reversed(lines[-_TITLE_ROWS:]):
        text = re.sub(r"[(\[].{0,20}?[)\]]", "", line.rpartition(":")[2]).strip("#/ ")
        for names in (re.split(r" *[,;|\t] *", text[:_SAMPLE_SIZE]), text.split()):
            if len(names) == len(cells) and _is_header(names):
                return name_columns(names)
    return None


def _unnamed_columns(rows: list[Row]) -> Columns:
    """Tell what the columns of numbers are from their values."""
    numeric = [_numeric(cells) for _, cells in rows]
    widest: list[int] = max(numeric, key=len)
    columns = tuple(widest)
    if len(columns) < 3:
        return Columns(columns if len(columns) == 2 else (0, 1))
    if len(columns) == 3:
        first, *rest = (
            [readings(_cell(cells, column)).get(".", -1) for _, cells in rows] for column in columns
        )
        counts = any(sorted(first) == list(range(start, start + len(rows))) for start in (0, 1))
        # A strip's x counts up too. But then the other two columns don't tell the LEDs apart.
        if counts and 2 * len(set(zip(*rest, strict=True))) > len(rows):
            return Columns(columns[1:], columns[0])
        full = [n for n, found in enumerate(numeric) if found]
        flat = any(len({values[n] for n in full}) == 1 for values in (first, *rest))
        if flat and all(len(numeric[n]) == 3 for n in full):
            return Columns(columns)
    raise InputError("map_columns")
