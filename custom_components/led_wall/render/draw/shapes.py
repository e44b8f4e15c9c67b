"""Lines, outlines and bars."""

from typing import Any

from ..fonts import DEFAULT_FONT, Face
from .canvas import Canvas
from .element import Element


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


def line(canvas: Canvas, element: Element) -> None:
    """Draw a line. Without y it is horizontal, below the last text."""
    below = (canvas.below_text or 0) + round(element.number("y_padding", 0))
    start = element.pixels("y_start", canvas.height, below)
    end = element.pixels("y_end", canvas.height, start)
    left, right = (element.pixels(key, canvas.width) for key in ("x_start", "x_end"))
    if color := element.color("fill", canvas.ink):
        canvas.draw.line((left, start, right, end), color, stroke(element))


def rectangle(canvas: Canvas, element: Element) -> None:
    """Draw a rectangle."""
    radius = element.pixels("radius", min(canvas.image.size), 0, low=0)
    canvas.draw.rounded_rectangle(canvas.corners(element), radius, **_paint(canvas, element))


def ellipse(canvas: Canvas, element: Element) -> None:
    """Draw an ellipse."""
    canvas.draw.ellipse(canvas.corners(element), **_paint(canvas, element))


def polygon(canvas: Canvas, element: Element) -> None:
    """Draw a polygon."""
    points = []
    for point in element.items("points"):
        if not (isinstance(point, list | tuple) and len(point) == 2):
            raise element.error("draw_list", "points")
        x, y = (element.part("points", value) for value in point)
        points.append((x.pixels("points", canvas.width), y.pixels("points", canvas.height)))
    if len(points) < 2:
        raise element.error("draw_list", "points")
    canvas.draw.polygon(points, **_paint(canvas, element))


def _around(canvas: Canvas, element: Element) -> tuple[int, int, int, int]:
    (x, y), radius = canvas.point(element), element.pixels("radius", min(canvas.image.size), low=0)
    return x - radius, y - radius, x + radius, y + radius


def circle(canvas: Canvas, element: Element) -> None:
    """Draw a circle."""
    canvas.draw.ellipse(_around(canvas, element), **_paint(canvas, element))


def arc(canvas: Canvas, element: Element) -> None:
    """Draw an arc, or a pie slice if filled. Angles run clockwise from three o'clock."""
    box, paint = _around(canvas, element), _paint(canvas, element)
    start, end = element.number("start_angle"), element.number("end_angle")
    if paint.get("fill"):
        canvas.draw.pieslice(box, start, end, **paint)
    else:
        canvas.draw.arc(box, start, end, paint.get("outline"), paint["width"])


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
    if background := element.color("background", None):
        canvas.draw.rectangle(box, background)
    if fill := element.color("fill", (255, 0, 0)):
        canvas.image.paste(fill, filled)
    if outline := element.color("outline", canvas.ink):
        canvas.draw.rectangle(box, outline=outline, width=stroke(element))
    if element.flag("show_percentage"):
        face = Face(DEFAULT_FONT, max(8, min(bottom - top - 4, (right - left) // 4, 200)))
        middle = ((left + right + 1) // 2, (top + bottom + 1) // 2)
        face.pen(canvas.image).text(
            middle,
            f"{progress:.0f}%",
            canvas.ink,
            face.font,
            "mm",
            stroke_width=1,
            stroke_fill=canvas.background,
        )
