"""A grid that helps to place elements."""

from ..fonts import DEFAULT_FONT, Face
from .canvas import Canvas
from .element import Element
from .shapes import dashes, rule


def debug_grid(canvas: Canvas, element: Element) -> None:
    """Draw a grid over the whole drawing, with positions along its top and left edge."""
    spacing = round(element.number("spacing", 20, 2))
    color, pattern = element.color("line_color", canvas.ink), dashes(element, (2, 4), dashed=True)
    step = round(element.number("label_step", 2 * spacing, 2, 20_000))
    face = Face(DEFAULT_FONT, round(element.number("label_font_size", 12, 4, 64)))
    label_color = element.color("label_color", canvas.ink)
    if color:
        for x in range(0, canvas.width, spacing):
            rule(canvas, (x, 0, x, canvas.height - 1), color, 1, pattern)
        for y in range(0, canvas.height, spacing):
            rule(canvas, (0, y, canvas.width - 1, y), color, 1, pattern)
    if label_color and element.flag("show_labels", default=True):
        places = [(x, 0) for x in range(0, canvas.width, step)]
        places += [(0, y) for y in range(step, canvas.height, step)]
        for x, y in places:
            face.write(canvas.image, (x + 2, y + 2), str(x or y), label_color, "lt")
