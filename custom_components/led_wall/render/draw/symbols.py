"""Icons, alone and in a row."""

from PIL import ImageFilter, ImageOps

from ...base.errors import InputError
from ..icons import icon_mask
from .canvas import Canvas
from .element import Element, LeftOutError
from .words import ANCHORS, size_of

_DIRECTIONS = {"right": (1, 0), "left": (-1, 0), "down": (0, 1), "up": (0, -1)}
_MOST_ICONS = 100


def _stamp(canvas: Canvas, element: Element, key: str, names: list[object]) -> None:
    side, (x, y) = size_of(canvas, element, None), canvas.point(element)
    across, down = tuple(element.choice("anchor", ANCHORS, "la"))
    x -= "lmr".index(across) * side // 2
    y -= {"t": 0, "a": 0, "m": 1}.get(down, 2) * side // 2
    color = element.color("fill", element.color("color", canvas.ink))
    outline = round(element.number("stroke_width", 0, 0, 20))
    outline_color = element.color("stroke_fill", canvas.background)
    step_x = step_y = 0
    if len(names) > 1:
        pitch = side + round(element.number("spacing", side // 4))
        direction = _DIRECTIONS[element.choice("direction", _DIRECTIONS, "right")]
        step_x, step_y = (pitch * sign for sign in direction)
    masks = []
    for part in (element.part(key, name) for name in names):
        try:
            masks.append(icon_mask(part.text(key), side))
        except InputError:
            raise part.error("draw_icon", key, LeftOutError) from None
    for index, mask in enumerate(masks):
        left, top = x + index * step_x, y + index * step_y
        canvas.below = max(y, top) + side
        reach = side + outline
        if not (-reach < left < canvas.width + outline and -reach < top < canvas.height + outline):
            continue
        if outline and outline_color:
            halo = ImageOps.expand(mask, outline)
            for _ in range(outline):
                halo = halo.filter(ImageFilter.MaxFilter(3))
            canvas.image.paste(outline_color, (left - outline, top - outline), halo)
        if color:
            canvas.image.paste(color, (left, top), mask)


def icon(canvas: Canvas, element: Element) -> None:
    """Draw a Material Design icon."""
    _stamp(canvas, element, "value", [element.get("value")])


def icon_sequence(canvas: Canvas, element: Element) -> None:
    """Draw icons one after another."""
    if len(names := element.items("icons", fewest=0)) > _MOST_ICONS:
        raise InputError("draw_too_many_icons", **element.place("icons"), limit=_MOST_ICONS)
    _stamp(canvas, element, "icons", names)
