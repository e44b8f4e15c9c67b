"""Fit a message to a wall."""

from bisect import bisect
from dataclasses import dataclass

from PIL import Image

from ..protocols.display import Size
from .fit import BLACK, WHITE, Box, Rgb
from .fonts import (
    DEFAULT_FONT,
    Face,
    Font,
    clean,
    has_pixel_font,
    is_intricate,
    legible_size,
    smallest_size,
)
from .icons import filling_icon_mask
from .scene import Scene, Ticker
from .small_fonts import CRAMPED, FEW_ROWS

_SHORT_TEXT = 7
"""Text of up to this many characters, such as a reading, is shown small rather than scrolled."""
_NARROWEST_LETTER = 0.25
"""As a share of the font size. Used to reject text that can't fit, without measuring it."""


@dataclass(frozen=True, slots=True)
class TextStyle:
    """How a message looks. A size, scroll or speed of None is chosen to suit the wall."""

    color: Rgb = WHITE
    background: Rgb = BLACK
    icon: str | None = None
    size: int | None = None
    font: Font = DEFAULT_FONT
    scroll: bool | None = None
    speed: float | None = None
    """In pixels a second."""


class _Block:
    """Text wrapped at one size."""

    def __init__(self, face: Face, lines: list[str]) -> None:
        self.face = face
        self.lines = lines
        top, bottom = face.reach("".join({*"".join(lines), "H"}))
        self.pitch = bottom - top + max(1, face.size // 6)
        self.top = face.reach(f"H{lines[0]}")[0]
        self.height = self.pitch * (len(lines) - 1) + face.reach(f"H{lines[-1]}")[1] - self.top

    def draw(self, image: Image.Image, box: Box, color: Rgb) -> None:
        left, top, width, height = box
        # On few rows a spare one goes on top, where it parts the text from an icon.
        round_up = max(height, self.face.size) <= FEW_ROWS
        baseline = top + (height - self.height + round_up) // 2 - self.top
        for index, line in enumerate(self.lines):
            start = left + (width - self.face.width(line) + 1) // 2
            self.face.write(image, (start, baseline + index * self.pitch), line, color)


def lay_out(
    message: str, size: Size, style: TextStyle, frame_interval: float, sizes: range | None = None
) -> Scene:
    """Return the message in the largest of the font sizes that fits, or else scrolling."""
    text = clean(message, style.font).strip()
    image = Image.new("RGB", size, style.background)
    box = _place_icon(image, style, alone=not text)
    if not text:
        return Scene(image)
    height = box[3]
    if style.size:
        sizes = range(style.size, style.size + 1)
    # A large wall is read from further away.
    least = max(legible_size(text), min(size) // 9)
    if height < max(11, legible_size(text)):
        least = smallest_size(style.font)
    elif len(text) <= _SHORT_TEXT:
        least = legible_size(text) if is_intricate(text) else smallest_size(style.font)
    # Capitals are three quarters of the font size. On few rows, keep to the pixel fonts.
    most = height * 4 // 3
    if has_pixel_font(style.font, height):
        most = min(most, FEW_ROWS)
    sizes = sizes or range(least, max(least, most) + 1)
    block = None if style.scroll else _largest(text, style.font, sizes, box)
    if block or style.scroll is False:
        (block or _squeeze(text, style, sizes, box)).draw(image, box, style.color)
        return Scene(image)
    face = _ticker_face(text, style, sizes, box)
    left = box[0] if style.icon and box[1] < box[0] else 0
    ticker = Ticker(image, (left, box[1], size[0] - left, height), text, face, style.color)
    ticker.set_speed(style.speed, frame_interval)
    return ticker


def _ticker_face(text: str, style: TextStyle, sizes: range, box: Box) -> Face:
    """Return a face that shows a few letters at a time, with their accents and descenders."""
    width, height = box[2:]
    roomy = min(
        min(height + 1, FEW_ROWS) if height <= FEW_ROWS else height * 0.6, max(width / 4, 12)
    )
    size = min(max(int(roomy), sizes[0]), sizes[-1])
    if style.size or height > FEW_ROWS:
        return Face(style.font, size)
    letters, smallest = "".join({*text, "H"} - {"\n"}), smallest_size(style.font)
    choices = sorted(range(size, smallest - 1, -1), key=CRAMPED.__contains__)
    for face in (Face(style.font, choice) for choice in choices):
        top, bottom = face.reach(letters)
        if bottom - top <= height:
            return face
    # A letter that is too high at every size is no reason to shrink the others.
    return Face(style.font, max(min(size, height), smallest))


def _place_icon(image: Image.Image, style: TextStyle, *, alone: bool) -> Box:
    """Draw any icon, and return the room that is left."""
    margin = min(image.size) // 36
    width, height = image.width - 2 * margin, image.height - 2 * margin
    if not style.icon:
        return margin, margin, width, height
    if alone:
        side = min(width, height)
        corner, rest = ((width - side) // 2, (height - side) // 2), (0, 0, 0, 0)
    elif width >= 1.5 * height:
        side = max(1, min(height, width // 3))
        corner, rest = (
            (0, (height - side) // 2),
            (side + margin + 1, 0, width - side - margin - 1, height),
        )
    else:
        side = max(1, min(width, height // 2))
        corner, rest = ((width - side) // 2, 0), (0, side, width, height - side)
    image.paste(
        style.color, (corner[0] + margin, corner[1] + margin), filling_icon_mask(style.icon, side)
    )
    return rest[0] + margin, rest[1] + margin, max(rest[2], 1), max(rest[3], 1)


def _largest(text: str, font: Font, sizes: range, box: Box) -> _Block | None:
    width, height = box[2:]

    def fitted(size: int) -> _Block | None:
        if len(text) * size * size * _NARROWEST_LETTER > 2 * width * height:
            return None
        face = Face(font, size)
        block = _Block(face, face.wrap(text, width))
        fits = block.height <= height and max(map(face.width, block.lines)) <= width
        return block if fits else None

    count = bisect(sizes, False, key=lambda size: fitted(size) is None)  # noqa: FBT003
    return fitted(sizes[count - 1]) if count else None


def _squeeze(text: str, style: TextStyle, sizes: range, box: Box) -> _Block:
    """Fit text that must not scroll: try smaller fonts than usual, then cut the text off."""
    smallest = smallest_size(style.font)
    if not style.size and (block := _largest(text, style.font, range(smallest, sizes[0]), box)):
        return block
    face = Face(style.font, style.size or smallest)
    width, height = box[2:]
    # No line is lower than half the font size, so later lines can't show.
    lines = face.wrap(text, width, split_words=True, most=2 * height // face.size + 2)
    rows = max(1, (height + 1) // _Block(face, lines).pitch)
    if len(lines) > rows:
        lines[rows - 1 :] = [face.shorten(lines[rows - 1], width, has_more=True)]
    return _Block(face, lines)
