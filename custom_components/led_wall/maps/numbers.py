"""Numbers as people write them, with a decimal comma or point, and thousands in groups."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from ..base.errors import InputError

_LARGEST = 1e15
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{group} ']\d{{3}})+)([{mark}]\d+|\.)?"
        r"([eE][+-]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{RIGHT SINGLE QUOTATION MARK}", "--'")


def readings(cell: object) -> Mapping[str, float]:
    """Return a cell's value for each decimal mark with which it is a number."""
    if isinstance(cell, int | float):
        valid = abs(cell) < _LARGEST and not isinstance(cell, bool)
        return dict.fromkeys(_SPELLINGS, float(cell)) if valid else {}
    return _text_readings(str(cell))


@lru_cache(maxsize=1024)
def _text_readings(cell: str) -> Mapping[str, float]:
    text = unicodedata.normalize("NFKC", cell).translate(_SIGNS).strip().lstrip("'")
    values = {
        mark: float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(",", "."))
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if abs(value) < _LARGEST}


def read_numbers(cells: Iterable[object]) -> list[float | None]:
    """Return each cell's value. The other cells decide whether 1,600 is 1.6 or 1600."""
    cells = list(cells)
    found = [readings(cell) for cell in cells]
    marks = {mark for values in found if len(values) == 1 for mark in values}
    whole = {
        abs(values["."])
        for cell, values in zip(cells, found, strict=True)
        if isinstance(cell, str) and len(values) == 2 and values["."] == values[","]
    }
    # 1.600 is usually a decimal, but beside 800 it may well be a German 1600.
    hundreds = any(100 <= value < 1000 for value in whole)

    def value(cell: object, values: Mapping[str, float]) -> float | None:
        if len(set(values.values())) < 2:
            return next(iter(values.values()), None)
        if len(marks) == 1:
            return values[next(iter(marks))]
        if "." in str(cell) and not marks and not hundreds:
            return values["."]
        raise InputError("map_doubt", text=str(cell).strip())

    return [value(cell, values) for cell, values in zip(cells, found, strict=True)]
