"""An xLights custom model: a grid whose cells hold LED numbers from 1."""

import re
from collections.abc import Iterable, Iterator

from ..base.errors import InputError
from .entries import Entry, grid_entries, quote

type Cell = tuple[int, tuple[int, int, int]]


def xlights_entries(text: str) -> Iterable[Entry]:
    """Return the LEDs of the file's one custom model."""
    for name, read in (("CustomModel", _from_grid), ("CustomModelCompressed", _from_list)):
        models = re.findall(rf"""\s{name}\s*=\s*["']([^"']+)""", text)
        if len(models) == 1:
            return grid_entries(read(models[0]), first=1)
    raise InputError("map_xml")


def _from_grid(model: str) -> Iterator[Cell]:
    for z, layer in enumerate(model.split("|")):
        for y, row in enumerate(layer.split(";")):
            for x, cell in enumerate(row.split(",")):
                if cell.strip():
                    yield _whole(cell), (x, y, z)


def _from_list(model: str) -> Iterator[Cell]:
    """Read cells of the form LED, row, column, and perhaps layer."""
    for cell in filter(str.strip, model.split(";")):
        number, y, x, z, *_ = *map(_whole, cell.split(",")), 0
        yield number, (x, y, z)


def _whole(cell: str) -> int:
    try:
        return int(cell)
    except ValueError:
        raise InputError("map_point", text=quote(cell)) from None
