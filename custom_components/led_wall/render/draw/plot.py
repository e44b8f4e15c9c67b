"""Entities' history as lines."""

import itertools

from ..fonts import DEFAULT_FONT, Face
from .canvas import Canvas
from .element import Element
from .shapes import stroke

_DAY = 86400
_LABELLED_FROM = (64, 24)
_MOST_DIGITS = 8
_AXIS = (110, 110, 110)


def series(element: Element) -> list[tuple[tuple[str, float], Element]]:
    """Return the history that each line needs, and its keys."""
    duration = element.number("duration", _DAY, 1, 366 * _DAY)
    rows = (row if isinstance(row, dict) else {"entity": row} for row in element.items("data"))
    lines = [Element(element.position, element.kind, row) for row in rows]
    return [((line.text("entity"), duration), line) for line in lines]


def _labels(high: float, low: float) -> list[str]:
    """Format both values with three digits, or with more if that is needed to tell them apart."""
    whole = len(f"{max(abs(high), abs(low)):.0f}")
    for digits in range(max(3, whole), max(_MOST_DIGITS, whole) + 1):
        labels = [f"{value:.{digits}g}" for value in (high, low)]
        if labels[0] != labels[1]:
            break
    return labels


def plot(canvas: Canvas, element: Element) -> None:
    """Draw a plot, with its lowest and highest value if there is room."""
    left, top, right, bottom = canvas.corners(element, whole_by_default=True)
    right, bottom = min(right, 2 * canvas.width), min(bottom, 2 * canvas.height)
    histories = canvas.supplies.histories
    lines = [
        (histories.get(key, ()), key[1], line.color("color", canvas.ink), stroke(line))
        for key, line in series(element)
    ]
    values = [value for history, *_ in lines for _, value in history if value is not None]
    has_values = bool(values)
    # As in OpenEPaperLink, `low` and `high` widen the scale and never cut a line off.
    values += (
        element.number(key, None, -1e12, 1e12) for key in ("low", "high") if element.has(key)
    )
    low, high = min(values, default=0), max(values, default=0)
    if low == high:
        low, high = low - 1, high + 1
    if has_values and right - left >= _LABELLED_FROM[0] and bottom - top >= _LABELLED_FROM[1]:
        face = Face(DEFAULT_FONT, max(8, min((bottom - top) // 8, 15)))
        labels = _labels(high, low)
        left += max(map(face.width, labels)) + 1
        for label, row, anchor in zip(labels, (top, bottom + 1), ("rt", "rb"), strict=True):
            face.write(canvas.image, (left - 1, row), label, canvas.ink, anchor)
    canvas.draw.line((left, top, left, bottom, right, bottom), _AXIS)
    canvas.below = bottom

    for history, duration, color, width in lines:
        xs = [
            round(right + max(seconds / duration, -1) * (right - left - 1))
            for seconds, _ in history
        ]
        last = None
        # Draw steps: a state holds until the next one, and a slope would show invented values.
        for (start, end), (_, value) in zip(itertools.pairwise([*xs, right]), history, strict=True):
            y = (
                None
                if value is None
                else round(bottom - (value - low) / (high - low) * (bottom - top))
            )
            if y is not None and color:
                canvas.draw.line(
                    (start, y if last is None else last, start, y, end, y), color, width
                )
            last = y
