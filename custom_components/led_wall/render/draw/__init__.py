"""Drawings in the manner of OpenEPaperLink."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from ...base.errors import InputError
from ...protocols.display import Frame, Size
from ..fit import Rgb
from ..fonts import is_built_in
from . import grid, pictures, plot, shapes, symbols, words
from .canvas import Canvas, Supplies
from .element import Element, LeftOutError

MOST_ELEMENTS = 500
ROTATIONS = (0, 90, 180, 270)

_PAINTERS: dict[str, Callable[[Canvas, Element], None]] = {
    "arc": shapes.arc,
    "circle": shapes.circle,
    "debug_grid": grid.debug_grid,
    "dlimg": pictures.dlimg,
    "ellipse": shapes.ellipse,
    "icon": symbols.icon,
    "icon_sequence": symbols.icon_sequence,
    "line": shapes.line,
    "multiline": words.multiline,
    "plot": plot.plot,
    "polygon": shapes.polygon,
    "progress_bar": shapes.progress_bar,
    "qrcode": pictures.qrcode,
    "rectangle": shapes.rectangle,
    "rectangle_pattern": shapes.rectangle_pattern,
    "text": words.text,
}

type Place = dict[str, object]
"""The placeholders with which an error message names an element and one of its keys."""


class Drawing:
    """A parsed payload. It lists what must be fetched, each with the first element that uses it."""

    def __init__(self, payload: object) -> None:
        self.images: dict[str, Place] = {}
        self.fonts: dict[str, Place] = {}
        self.histories: dict[tuple[str, float], Place] = {}
        self.skipped: list[InputError] = []
        """Why elements were left out. Rendering adds to it."""
        self._elements: list[Element] = []
        for element in _elements(payload):
            if element.flag("visible", default=True):
                with self._skipping():
                    self._note_needs(element)
                    self._elements.append(element)

    @contextmanager
    def _skipping(self) -> Iterator[None]:
        try:
            yield
        except LeftOutError as err:
            self.skipped.append(err)

    def _note_needs(self, element: Element) -> None:
        if element.kind == "dlimg":
            self.images.setdefault(element.text("url"), element.place("url"))
        elif element.kind == "plot":
            for history, _ in plot.series(element):
                self.histories.setdefault(history, element.place("data"))
        elif element.kind in ("text", "multiline") and not is_built_in(
            name := words.font_name(element)
        ):
            self.fonts.setdefault(name, element.place("font"))

    def render(self, size: Size, background: Rgb, supplies: Supplies, rotate: int = 0) -> Frame:
        """Draw the elements in order, and turn the result anticlockwise by `rotate` degrees."""
        canvas = Canvas((size[1], size[0]) if rotate % 180 else size, background, supplies)
        for element in self._elements:
            # A painter reads all its keys before it paints, so a skipped element leaves no trace.
            with self._skipping():
                _PAINTERS[element.kind](canvas, element)
        return np.asarray(canvas.image.rotate(rotate, expand=True))


def _elements(payload: object) -> list[Element]:
    if isinstance(payload, str):
        try:
            payload = json.loads(payload)
        except ValueError, RecursionError:
            raise InputError("draw_payload") from None
    rows = [payload] if isinstance(payload, Mapping) else payload
    if not isinstance(rows, list | tuple):
        raise InputError("draw_payload")
    if len(rows) > MOST_ELEMENTS:
        raise InputError("draw_too_many", limit=MOST_ELEMENTS)
    elements = []
    for position, row in enumerate(rows, 1):
        keys = row if isinstance(row, Mapping) else {}
        if "true" in keys:
            # Home Assistant's YAML editors follow YAML 1.1, in which a bare `y` is a word for true.
            keys = {"y": keys["true"], **keys}
        kind = Element(position, "?", keys).choice("type", _PAINTERS)
        elements.append(Element(position, kind, keys))
    return elements
