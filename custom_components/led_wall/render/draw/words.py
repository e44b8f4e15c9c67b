"""Text and icons."""

from ...base.errors import InputError
from ..fonts import DEFAULT_FONT, MOST_CHARACTERS, Face, clean, is_built_in
from ..icons import icon_mask
from .canvas import Canvas
from .element import Element

_ANCHORS = tuple(across + down for across in "lmr" for down in "tamsbd")
_LARGEST = 1024
_MOST_AREA = 2_000_000
"""Limits a text's pixels: Pillow draws whole lines, even off the wall, and blocks other threads."""


def font_name(element: Element) -> str:
    """Return the name of an element's font."""
    return element.text("font", DEFAULT_FONT)


def _size(canvas: Canvas, element: Element, default: int | None) -> int:
    return min(element.pixels("size", canvas.height, default, low=1), _LARGEST)


def _text_and_face(canvas: Canvas, element: Element) -> tuple[str, Face]:
    text, size, name = element.text("value"), _size(canvas, element, 20), font_name(element)
    if len(text) > (limit := min(MOST_CHARACTERS, _MOST_AREA // size**2)):
        raise element.error("draw_too_long", "value", limit=limit)
    try:
        font = name if is_built_in(name) else canvas.supplies.fonts[name]
        return clean(text, font), Face(font, size)
    except InputError:
        raise element.error("draw_font", "font") from None


def _write(canvas: Canvas, element: Element, face: Face, lines: list[str], pitch: int) -> None:
    padding = round(element.number("y_padding", min(face.size // 2, 10)))
    below = 0 if canvas.below_text is None else canvas.below_text + padding
    # Older layouts call it start_y.
    y = element.pixels("start_y" if element.has("start_y") else "y", canvas.height, below)
    anchor = element.choice("anchor", _ANCHORS, "lt" if element.kind == "text" else "lm")
    x, pen = element.pixels("x", canvas.width), face.pen(canvas.image)
    color = element.color("color", canvas.ink)
    outline = round(element.number("stroke_width", 0, 0, 20))
    outline_color = element.color("stroke_fill", canvas.background)
    # The first line's anchor gives its baseline, and the others follow at an even pitch.
    first = lines[0] or "H"
    y += int(face.font.getbbox(first, anchor=anchor)[1] - face.font.getbbox(first, anchor="ls")[1])
    if element.kind == "text":
        y -= {"m": 1, "b": 2, "d": 2}.get(anchor[1], 0) * pitch * (len(lines) - 1) // 2
    for index, line in enumerate(lines):
        if (
            color
            and -2 * face.size < (baseline := y + index * pitch) < canvas.height + 2 * face.size
        ):
            style = {"stroke_width": outline, "stroke_fill": outline_color}
            pen.text((x, baseline), line, color, face.font, f"{anchor[0]}s", **style)  # type: ignore[arg-type]
    canvas.below_text = y + pitch * (len(lines) - 1) + face.reach(lines[-1])[1]


def text(canvas: Canvas, element: Element) -> None:
    """Write text, wrapped or cut at `max_width`."""
    value, face = _text_and_face(canvas, element)
    lines = value.split("\n")
    if element.has("max_width"):
        width = element.pixels("max_width", canvas.width, low=1)
        cut = element.flag("truncate")
        lines = (
            [face.shorten(line, width) for line in lines]
            if cut
            else face.wrap(value, width, split_words=True)
        )
    pitch = face.size + round(element.number("spacing", min(face.size // 4, 5)))
    _write(canvas, element, face, lines, pitch)


def multiline(canvas: Canvas, element: Element) -> None:
    """Write each part of a text on its own line."""
    value, face = _text_and_face(canvas, element)
    delimiter = element.text("delimiter") or "\n"
    lines = [line.replace("\n", "") for line in value.split(delimiter)]
    _write(canvas, element, face, lines, element.pixels("offset_y", canvas.height, face.size))


def icon(canvas: Canvas, element: Element) -> None:
    """Draw a Material Design icon."""
    side, (x, y) = _size(canvas, element, None), canvas.point(element)
    name, (across, down) = element.text("value"), tuple(element.choice("anchor", _ANCHORS, "la"))
    try:
        mask = icon_mask(name, side)
    except InputError:
        raise element.error("draw_icon", "value") from None
    x -= "lmr".index(across) * side // 2
    y -= {"t": 0, "a": 0, "m": 1}.get(down, 2) * side // 2
    if color := element.color("fill", element.color("color", canvas.ink)):
        canvas.image.paste(color, (x, y), mask)
