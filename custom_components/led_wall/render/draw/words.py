"""Text."""

from ...base.errors import InputError
from ..direction import direction_mark, reads_from_right
from ..fit import Rgb
from ..fonts import DEFAULT_FONT, MOST_CHARACTERS, Face, ScriptError, clean, is_built_in
from ..small_fonts import FEW_ROWS
from . import tags
from .canvas import Canvas
from .element import Element, LeftOutError
from .tags import Runs

ANCHORS = tuple(across + down for across in "lmr" for down in "tamsbd")
_ALIGNMENTS = ("left", "center", "right")
_LARGEST = 1024
_MOST_AREA = 2_000_000
"""Limits a text's pixels: Pillow draws whole lines, even off the wall, and blocks other threads."""
_USUAL_FONT, _USUAL_FROM = "ppb.ttf", FEW_ROWS + 1
"""OpenEPaperLink's default font, whose widths its layouts rely on. Smaller, it is hard to read."""


def font_name(element: Element) -> str:
    """Return the name of an element's font."""
    return element.text("font", DEFAULT_FONT)


def size_of(canvas: Canvas, element: Element, default: int | None) -> int:
    """Return the size of a text or an icon."""
    return min(element.pixels("size", canvas.height, default, low=1), _LARGEST)


def _read(canvas: Canvas, element: Element, delimiter: str) -> tuple[list[Runs], Face]:
    """Return an element's lines, ready to draw, and its face."""
    value, size, name = element.text("value"), size_of(canvas, element, 20), font_name(element)
    if len(value) > (limit := min(MOST_CHARACTERS, _MOST_AREA // size**2)):
        raise InputError("draw_too_long", **element.place("value"), limit=limit)
    if not element.has("font") and size >= _USUAL_FROM:
        name = _USUAL_FONT
    font = name if is_built_in(name) else canvas.supplies.fonts.get(name, DEFAULT_FONT)
    try:
        face = Face(font, size)
    except InputError:
        raise element.error("draw_font", "font") from None
    value = "\n".join(value.splitlines())
    runs: Runs = tags.parse(value) if element.flag("parse_colors") else [(value, None)]
    try:
        return [
            [(clean(text.replace("\n", ""), font), color) for text, color in line]
            for line in tags.split(runs, delimiter)
        ], face
    except ScriptError as err:
        raise LeftOutError("draw_script", **element.place("value"), **err.details) from None


def _anchor(element: Element) -> str:
    return element.choice("anchor", ANCHORS, "lt" if element.kind == "text" else "lm")


def _lefts(canvas: Canvas, element: Element, widths: list[int]) -> list[int]:
    """Return where each line starts. The anchor places the block, and `align` the lines in it."""
    across = "lmr".index(_anchor(element)[0])
    align = _ALIGNMENTS.index(element.choice("align", _ALIGNMENTS, _ALIGNMENTS[across]))
    # OpenEPaperLink aligns a text with colour tags on x itself.
    if element.flag("parse_colors") and not element.has("anchor"):
        across = align
    x, block = element.pixels("x", canvas.width), max(widths)
    return [round(x - across * block / 2 + align * (block - width) / 2) for width in widths]


def _first_baseline(
    canvas: Canvas, element: Element, face: Face, lines: list[str], pitch: int
) -> int:
    """Return the first line's baseline."""
    first = lines[0].strip() or "H"
    # Older layouts call it start_y.
    key = "start_y" if element.has("start_y") else "y"
    if not element.has(key):
        padding = round(element.number("y_padding", min(face.size // 2, 10)))
        return (0 if canvas.below is None else canvas.below + padding) + face.baseline(first, "t")
    down = _anchor(element)[1]
    y = element.pixels(key, canvas.height) + face.baseline(first, down)
    # A text's anchor is on all its lines together, and a multiline's on the first.
    halves = {"m": 1, "b": 2, "d": 2}.get(down, 0) if element.kind == "text" else 0
    return y - halves * pitch * (len(lines) - 1) // 2


def _write_runs(
    canvas: Canvas, face: Face, start: tuple[int, int], runs: Runs, color: Rgb | None
) -> None:
    x, baseline = start
    line = tags.plain(runs)
    for text, own in reversed(runs) if reads_from_right(line) else runs:
        if ink := own or color:
            face.write(canvas.image, (x, baseline), direction_mark(line) + text, ink)
        x += face.width(text)


def _write(canvas: Canvas, element: Element, face: Face, lines: list[Runs], pitch: int) -> None:
    texts = [tags.plain(line) for line in lines]
    lefts = _lefts(canvas, element, [face.width(text) for text in texts])
    y = _first_baseline(canvas, element, face, texts, pitch)
    color = element.color("color", canvas.ink)
    spread = round(element.number("stroke_width", 0, 0, 20))
    halo = element.color("stroke_fill", canvas.background)
    for index, (left, runs) in enumerate(zip(lefts, lines, strict=True)):
        start = left, y + index * pitch
        if -2 * face.size < start[1] < canvas.height + 2 * face.size:
            if color and spread and halo:
                face.outline(canvas.image, start, texts[index], (spread, halo))
            _write_runs(canvas, face, start, runs, color)
    canvas.below = y + pitch * (len(lines) - 1) + face.reach(texts[-1])[1]


def text(canvas: Canvas, element: Element) -> None:
    """Write text, wrapped or cut at `max_width`."""
    lines, face = _read(canvas, element, "\n")
    if element.has("max_width"):
        width = element.pixels("max_width", canvas.width, low=1)

        def fit(paragraph: str) -> list[str]:
            if element.flag("truncate"):
                return [face.shorten(paragraph, width)]
            return face.wrap(paragraph, width, split_words=True) or [""]

        lines = [line for runs in lines for line in tags.recolor(runs, fit(tags.plain(runs)))]
    pitch = face.size + round(element.number("spacing", min(face.size // 4, 5)))
    _write(canvas, element, face, lines, pitch)


def multiline(canvas: Canvas, element: Element) -> None:
    """Write each part of a text on its own line."""
    lines, face = _read(canvas, element, element.text("delimiter") or "\n")
    _write(canvas, element, face, lines, element.pixels("offset_y", canvas.height, face.size))
