"""The pixel fonts for lines of up to 16 rows, in which each pixel is fully on or off."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from PIL import Image, ImageDraw, ImageFont

from .fit import Rgb
from .glyphs import PixelFont, Point, stamp

FEW_ROWS = 16
"""The highest line, and so the largest font size, that has a pixel font."""
SMALLEST = 6
"""The font size at which the smallest pixel font takes over."""
CRAMPED = range(7, 9)
"""The font at these sizes squeezes accents into 7 rows. Smaller ones have clearer letters."""

_LEFT_TO_OTHERS = re.compile("[\u0600-\u1cff\u2e80-\U0010ffff]")
"""Scripts that these fonts have only in part, such as Chinese. A mixture would look ragged."""
_DIGITS = "0123456789"


@dataclass(frozen=True, slots=True)
class _Glyph:
    """A character's lit pixels, placed relative to the pen on the baseline."""

    mask: Image.Image
    left: int
    top: int
    advance: int


@dataclass(frozen=True, slots=True)
class SmallFont:
    """A pixel font, spaced for a narrow wall. Its digits all have one width."""

    source: PixelFont
    monospaced: bool = False
    """Whether the file pads narrow letters. That padding is taken off."""

    @property
    def font(self) -> ImageFont.FreeTypeFont:
        """Return Pillow's font."""
        return self.source.font

    def has(self, char: str) -> bool:
        """Return whether it can draw a character."""
        if _LEFT_TO_OTHERS.match(char) or unicodedata.category(char) == "Mn":
            return False
        return char == " " or self.source.has(char)

    def width(self, run: str) -> int:
        """Return how far a run moves the pen."""
        return sum(_glyph(self, char).advance for char in run)

    def reach(self, run: str) -> tuple[int, int]:
        """Return a run's highest and lowest pixel, relative to the baseline."""
        glyphs = [_glyph(self, char) for char in set(run)]
        return min(one.top for one in glyphs), max(one.top + one.mask.height for one in glyphs)

    def draw(self, image: Image.Image, start: Point, run: str, color: Rgb, spread: int) -> None:
        """Draw a run, or its outline."""
        x, baseline = start
        for char in run:
            glyph = _glyph(self, char)
            if glyph.mask.width and -FEW_ROWS - spread < x < image.width + spread:
                stamp(image, (x + glyph.left, baseline + glyph.top), glyph.mask, color, spread)
            x += glyph.advance


@lru_cache(maxsize=4096)
def _glyph(font: SmallFont, char: str) -> _Glyph:
    origin = 2 * FEW_ROWS
    sheet = Image.new("L", (2 * origin, 2 * origin))
    pen = ImageDraw.Draw(sheet)
    pen.fontmode = "1"
    pen.text((origin, origin), char, 255, font.font, "ls")
    box = sheet.getbbox() or (origin, origin, origin, origin)
    mask, left, advance = sheet.crop(box), box[0] - origin, font.source.width(char)
    if char in _DIGITS:
        # So that a clock or a reading stays in place as it changes.
        advance = max(map(font.source.width, _DIGITS))
        left = (advance - mask.width) // 2
    elif font.monospaced:
        left, advance = 0, mask.width + 1 if mask.width else advance // 2
    return _Glyph(mask, left, box[1] - origin, advance)


_TINY5 = [
    SmallFont(PixelFont(f"tiny5-{script}.woff2", 8))
    for script in ("latin", "latin-ext", "greek", "cyrillic")
]
_FIXED_5X7 = SmallFont(PixelFont("misc-fixed-5x7.pcf.gz", 7), monospaced=True)
_FIXED_6X12 = SmallFont(PixelFont("misc-fixed-6x12.pcf.gz", 12), monospaced=True)
_BY_LARGEST_SIZE = {
    SMALLEST: [*_TINY5, _FIXED_5X7],
    CRAMPED[-1]: [_FIXED_5X7],
    11: [SmallFont(PixelFont("galmuri-7.ttf", 10)), _FIXED_6X12],
    14: [SmallFont(PixelFont("galmuri-9.ttf", 12)), _FIXED_6X12],
    FEW_ROWS: [SmallFont(PixelFont("galmuri-11.ttf", 16))],
}


def small_fonts(size: int) -> list[SmallFont]:
    """Return the font for a size, and then those for the letters that it lacks."""
    return next(fonts for largest, fonts in _BY_LARGEST_SIZE.items() if size <= largest)
