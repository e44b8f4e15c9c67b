"""Drawings in the manner of OpenEPaperLink."""

import json
from collections.abc import Callable, Mapping

import numpy as np

from ...base.errors import InputError
from ...protocols.display import Frame, Size
from ..fit import Rgb
from ..fonts import is_built_in
from . import pictures, plot, shapes, words
from .canvas import Canvas, Supplies
from .element import Element

MOST_ELEMENTS = 500

_PAINTERS: dict[str, Callable[[Canvas, Element], None]] = {
    "arc": shapes.arc,
    "circle": shapes.circle,
    "dlimg": pictures.dlimg,
    "ellipse": shapes.ellipse,
    "icon": words.icon,
    "line": shapes.line,
    "multiline": words.multiline,
    "plot": plot.plot,
    "polygon": shapes.polygon,
    "progress_bar": shapes.progress_bar,
    "qrcode": pictures.qrcode,
    "rectangle": shapes.rectangle,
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
        self._elements = [each for each in _elements(payload) if each.flag("visible", default=True)]
        for element in self._elements:
            if element.kind == "dlimg":
                self.images.setdefault(element.text("url"), element.place("url"))
            elif element.kind == "plot":
                for history, _ in plot.series(element):
                    self.histories.setdefault(history, element.place("data"))
            elif element.kind in ("text", "multiline") and not is_built_in(
                name := words.font_name(element)
            ):
                self.fonts.setdefault(name, element.place("font"))

    def render(self, size: Size, background: Rgb, supplies: Supplies) -> Frame:
        """Draw the elements in order."""
        canvas = Canvas(size, background, supplies)
        for element in self._elements:
            _PAINTERS[element.kind](canvas, element)
        return np.asarray(canvas.image)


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
        kind = Element(position, "?", keys).choice("type", _PAINTERS)
        elements.append(Element(position, kind, keys))
    return elements
