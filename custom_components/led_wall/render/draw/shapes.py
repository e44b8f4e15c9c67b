"""Lines, outlines and bars."""

import math
from typing import Any

from ..fit import Rgb
from ..fonts import DEFAULT_FONT, Face
from .canvas import Canvas, Corners
from .element import FARTHEST, Element

_CORNERS = ("top_left", "top_right", "bottom_right", "bottom_left")
_MOST_REPEATS = 100


def stroke(element: Element) -> int:
    """Return a line's width."""
    return round(element.number("width", 1, 0, 1000))


def _paint(canvas: Canvas, element: Element) -> dict[str, Any]:
    fill = element.color("fill", None)
    outline = element.color("outline", None if fill else canvas.ink)
    return (
        {"fill": fill, "outline": outline, "width": stroke(element)}
        if fill or outline
        else {"width": 0}
    )


def dashes(element: Element, default: tuple[int, int], *, dashed: bool) -> tuple[int, int]:
    """Return the lengths of a line's dashes and of the spaces between them."""
    if not element.flag("dashed", default=dashed):
        return FARTHEST, 0
    dash = element.number("dash_length", default[0], 1)
    return round(dash), round(element.number("space_length", default[1], 0))


def rule(canvas: Canvas, ends: Corners, color: Rgb, width: int, pattern: tuple[int, int]) -> None:
    """Draw a straight line in a pattern from `dashes`."""
    (x, y, x_end, y_end), (dash, space) = ends, pattern
    if not (space and (length := round(math.hypot(x_end - x, y_end - y)))):
        canvas.draw.line(ends, color, width)
        return
    across, down = (x_end - x) / length, (y_end - y) / length
    for start in range(0, length + 1, dash + space):
        steps = start, min(start + dash - 1, length)
        points = [(round(x + step * across), round(y + step * down)) for step in steps]
        canvas.draw.line(points, color, width)


def line(canvas: Canvas, element: Element) -> None:
    """Draw a line. Without y it is horizontal, below the last element."""
    below = (canvas.below or 0) + round(element.number("y_padding", 0))
    start = element.pixels("y_start", canvas.height, below)
    end = element.pixels("y_end", canvas.height, start)
    left, right = (element.pixels(key, canvas.width) for key in ("x_start", "x_end"))
    pattern = dashes(element, (5, 3), dashed=False)
    if color := element.color("fill", canvas.ink):
        rule(canvas, (left, start, right, end), color, stroke(element), pattern)
    canvas.below = max(start, end)


def _rounding(canvas: Canvas, element: Element) -> dict[str, Any]:
    """Return the radius of a rectangle's corners, and which of them are round."""
    default = 10 if element.has("corners") else 0
    names = element.text("corners", "all").lower()
    return {
        "radius": element.pixels("radius", min(canvas.image.size), default, low=0),
        "corners": tuple("all" in names or name in names for name in _CORNERS),
    }


def _box(canvas: Canvas, box: Corners, style: dict[str, Any]) -> None:
    left, top, right, bottom = box
    if not all(style["corners"]):
        # Pillow fails on square corners beside round ones that meet.
        most = max(0, min(right - left, bottom - top) // 2 - 1)
        style = style | {"radius": min(style["radius"], most)}
    canvas.draw.rounded_rectangle(box, **style)


def rectangle(canvas: Canvas, element: Element) -> None:
    """Draw a rectangle."""
    box = canvas.corners(element)
    _box(canvas, box, _rounding(canvas, element) | _paint(canvas, element))
    canvas.below = box[3]


def rectangle_pattern(canvas: Canvas, element: Element) -> None:
    """Draw rows and columns of one rectangle. The offsets are the gaps between them."""

    def spans(axis: str, whole: int) -> list[tuple[int, int]]:
        start = element.pixels(f"{axis}_start", whole)
        size = element.pixels(f"{axis}_size", whole, low=0)
        pitch = size + element.pixels(f"{axis}_offset", whole, 0)
        count = int(element.number(f"{axis}_repeat", 1, 0, _MOST_REPEATS))
        return [(start + index * pitch, start + index * pitch + size) for index in range(count)]

    columns, rows = spans("x", canvas.width), spans("y", canvas.height)
    style = _rounding(canvas, element) | _paint(canvas, element)
    for top, bottom in dict.fromkeys(rows):
        for left, right in dict.fromkeys(columns):
            if left < canvas.width and top < canvas.height:
                _box(canvas, (left, top, right, bottom), style)
        canvas.below = bottom


def ellipse(canvas: Canvas, element: Element) -> None:
    """Draw an ellipse."""
    box = canvas.corners(element)
    canvas.draw.ellipse(box, **_paint(canvas, element))
    canvas.below = box[3]


def polygon(canvas: Canvas, element: Element) -> None:
    """Draw a polygon."""
    points = []
    for point in element.items("points", fewest=2):
        if not (isinstance(point, list | tuple) and len(point) == 2):
            raise element.error("draw_list", "points")
        x, y = (element.part("points", value) for value in point)
        points.append((x.pixels("points", canvas.width), y.pixels("points", canvas.height)))
    canvas.draw.polygon(points, **_paint(canvas, element))
    canvas.below = max(y for _, y in points)


def _around(canvas: Canvas, element: Element) -> Corners:
    (x, y), radius = canvas.point(element), element.pixels("radius", min(canvas.image.size), low=0)
    return x - radius, y - radius, x + radius, y + radius


def circle(canvas: Canvas, element: Element) -> None:
    """Draw a circle."""
    box = _around(canvas, element)
    canvas.draw.ellipse(box, **_paint(canvas, element))
    canvas.below = box[3]


def arc(canvas: Canvas, element: Element) -> None:
    """Draw an arc, or a pie slice if filled. Angles run clockwise from three o'clock."""
    box, paint = _around(canvas, element), _paint(canvas, element)
    start, end = element.number("start_angle"), element.number("end_angle")
    if paint.get("fill"):
        canvas.draw.pieslice(box, start, end, **paint)
    else:
        canvas.draw.arc(box, start, end, paint.get("outline"), paint["width"])
    canvas.below = box[3]


def progress_bar(canvas: Canvas, element: Element) -> None:
    """Draw a bar."""
    box = left, top, right, bottom = canvas.corners(element)
    percent = element.part("progress", element.text("progress").rstrip("% "))
    progress = min(max(percent.number("progress", None, -1e12, 1e12), 0), 100)
    direction = element.choice("direction", ("right", "left", "up", "down"), "right")
    across, down = (round((length + 1) * progress / 100) for length in (right - left, bottom - top))
    filled = {
        "right": (left, top, left + across, bottom + 1),
        "left": (right + 1 - across, top, right + 1, bottom + 1),
        "down": (left, top, right + 1, top + down),
        "up": (left, bottom + 1 - down, right + 1, bottom + 1),
    }[direction]
    background, fill = element.color("background", None), element.color("fill", (255, 0, 0))
    outline, width = element.color("outline", canvas.ink), stroke(element)
    canvas.below = bottom
    if background:
        canvas.draw.rectangle(box, background)
    if fill:
        canvas.image.paste(fill, filled)
    if outline:
        canvas.draw.rectangle(box, outline=outline, width=width)
    if element.flag("show_percentage"):
        face = Face(DEFAULT_FONT, max(8, min(bottom - top - 4, (right - left) // 4, 200)))
        middle = ((left + right + 1) // 2, (top + bottom + 1) // 2)
        label = f"{progress:.0f}%"
        face.outline(canvas.image, middle, label, (1, canvas.background), "mm")
        face.write(canvas.image, middle, label, canvas.ink, "mm")
