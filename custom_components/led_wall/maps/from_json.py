"""Maps in JSON: lists of points, Open Pixel Control layouts and WLED's ledmap."""

import itertools
import json
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ..base.errors import InputError
from .entries import Entry, grid_entries, quote
from .names import name_columns
from .numbers import readings

_DEEPEST = 6
_POINT_KEYS = ("point", "position", "pos", "coordinates", "coords", "xy", "xyz")
_STRING = r'("(?:[^"\\\n]|\\.)*+"?)'
_COMMENT = re.compile(_STRING + r"|(?://|```|#).*|/\*(?s:.*?)(?:\*/|\Z)")
_LAST_COMMA = re.compile(_STRING + r"|,(?=\s*[\]}])")


def json_entries(text: str) -> Iterable[Entry]:
    """Return the LEDs of a JSON file, which may have comments and trailing commas."""
    for extra in (_COMMENT, _LAST_COMMA):
        # Keep strings, and the line numbers.
        text = extra.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    try:
        root = json.loads(text)
    except json.JSONDecodeError as err:
        raise InputError("map_line", line=err.lineno, text=quote(err.doc[err.pos :])) from None
    if isinstance(root, dict) and _is_flat_list(root.get("map")):
        return _ledmap(root)
    return _entries(root, 0)


def _ledmap(root: dict[str, Any]) -> Iterable[Entry]:
    """Read WLED's format, in which `map` has each cell's LED, by rows."""
    cells = [_whole(cell) for cell in root["map"]]
    width, height = (_whole(root.get(side, 0)) for side in ("width", "height"))
    width = width or math.ceil(len(cells) / (height or 1))
    if width < 1:
        raise _error({"width": width})
    return grid_entries(((led, (n % width, n // width)) for n, led in enumerate(cells)), first=0)


def _whole(node: object) -> int:
    value = readings(node).get(".")
    if value is None or value % 1:
        raise _error(node)
    return int(value)


def _entries(node: object, depth: int) -> Iterator[Entry]:
    if depth > _DEEPEST:
        raise _error(node)
    if node is None:
        yield Entry(())
    elif isinstance(node, dict):
        yield from _from_object(node, depth)
    elif isinstance(node, list) and not _is_flat_list(node):
        yield from _from_list(node, depth)
    else:
        yield _point(node)


def _from_list(node: list[object], depth: int) -> Iterator[Entry]:
    """Yield the LEDs of a list of points or of panels."""
    has_points, other = False, None
    for child in node:
        entries = _entries(child, depth + 1)
        if first := next(entries, None):
            has_points = True
            yield from itertools.chain([first], entries)
        elif isinstance(child, dict) and [] not in child.values():
            other = child
        # Skipping an object among the points would shift every LED after it.
        if has_points and other is not None:
            raise _error(other)


def _from_object(node: dict[str, Any], depth: int) -> Iterator[Entry]:
    columns, values = name_columns(node), list(node.values())
    number = None if columns.number is None else values[columns.number]
    cells = [values[axis] for axis in columns.axes]
    named = {key.strip().lower(): value for key, value in node.items()}
    point: object = next((named[key] for key in _POINT_KEYS if key in named), [])
    groups = [value for value in values if _holds_containers(value)]
    if cells and all(map(_is_flat_list, cells)):
        numbers = number if isinstance(number, list) else [None] * len(cells[0])
        yield from map(Entry, zip(*cells, strict=True), numbers, strict=True)
    elif cells and not groups:
        yield Entry(cells, number, source=[json.dumps(node)])
    elif groups and not all(map(str.isdecimal, named)) and not isinstance(point, dict):
        for group in groups:
            yield from _entries(group, depth + 1)
    elif point != []:
        yield from (replace(entry, number=number) for entry in _entries(point, depth + 1))
    elif all(map(str.isdecimal, named)):
        yield from _from_numbered(named, depth)
    elif any(isinstance(value, dict) for value in values):
        for child in (value for value in values if isinstance(value, dict)):
            yield from _entries(child, depth + 1)
    elif number is not None and len(node) == 1:
        yield Entry((), number)


def _from_numbered(node: dict[str, Any], depth: int) -> Iterator[Entry]:
    """Yield the LEDs of an object whose keys number either LEDs or panels."""
    found = {key: list(_entries(node[key], depth + 1)) for key in sorted(node, key=int)}
    are_leds = all(len(entries) <= 1 for entries in found.values())
    for key, entries in found.items():
        yield from (replace(entry, number=key) if are_leds else entry for entry in entries)


def _point(node: object) -> Entry:
    if not isinstance(node, list) or not 2 <= len(node) <= 3:
        raise _error(node)
    return Entry(node, source=[json.dumps(node)])


def _error(node: object) -> InputError:
    return InputError("map_point", text=quote(json.dumps(node)))


def _holds_containers(node: object) -> bool:
    children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return any(isinstance(child, list | dict) for child in children)


def _is_flat_list(node: object) -> bool:
    return isinstance(node, list) and bool(node) and not _holds_containers(node)
