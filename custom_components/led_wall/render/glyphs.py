"""The sources of glyphs that a face chains together: fonts of two sorts, and emoji."""

import io
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Protocol

from PIL import Image, ImageDraw, ImageFont

from ..base.errors import InputError
from . import emoji
from .fit import Rgb

FOLDER = Path(__file__).with_name("typefaces")
SMOOTH_FROM = 16
"""Below this size, half-lit LEDs blur a letter more than they round it."""

_IN_NO_FONT = "\U0010ffff"

type Point = tuple[int, int]


class Glyphs(Protocol):
    """One source at one size. A run is characters that it has, in display order."""

    def has(self, char: str) -> bool:
        """Return whether it can draw a character."""

    def width(self, run: str) -> int:
        """Return how far a run moves the pen."""

    def reach(self, run: str) -> tuple[int, int]:
        """Return a run's highest and lowest pixel, relative to the baseline."""

    def draw(self, image: Image.Image, start: Point, run: str, color: Rgb, spread: int) -> None:
        """Draw a run from a point on the baseline. With `spread`, draw its outline that wide."""


def _open(file: Path | bytes, size: int) -> ImageFont.FreeTypeFont:
    source = io.BytesIO(file) if isinstance(file, bytes) else file
    try:
        # The basic layout is the same on every machine, and keeps to whole pixels.
        return ImageFont.FreeTypeFont(source, size, layout_engine=ImageFont.Layout.BASIC)
    except OSError as err:
        raise InputError("font_invalid") from err


_open_once = cache(_open)


def _has(font: ImageFont.FreeTypeFont, char: str) -> bool:
    """Pillow doesn't list a font's characters, so compare with the font's placeholder."""
    ours, placeholder = (
        (font.getbbox(text), bytes(font.getmask(text))) for text in (char, _IN_NO_FONT)
    )
    return ours != placeholder


@lru_cache(maxsize=8192)
def _built_in_has(file: Path, size: int, char: str) -> bool:
    """Remember the answers, since fitting a text asks again for each size that it tries."""
    return _has(_open_once(file, size), char)


class OutlineFont:
    """A font that is drawn at any size."""

    def __init__(self, file: Path | bytes, size: int, *, crisp: bool = False) -> None:
        self._file = file
        self._size = size
        self._mode = "L" if size >= SMOOTH_FROM and not crisp else "1"

    @cached_property
    def font(self) -> ImageFont.FreeTypeFont:
        """Return Pillow's font."""
        return _open(self._file, self._size)

    @cached_property
    def _sample(self) -> ImageFont.FreeTypeFont:
        """Return the font at a size where glyphs are quick to draw, and differ."""
        return _open(self._file, SMOOTH_FROM)

    def has(self, char: str) -> bool:
        """Return whether it can draw a character."""
        if isinstance(self._file, Path):
            return _built_in_has(self._file, SMOOTH_FROM, char)
        return char == " " or _has(self._sample, char)

    def width(self, run: str) -> int:
        """Return how far a run moves the pen."""
        return round(self.font.getlength(run, self._mode))

    def reach(self, run: str) -> tuple[int, int]:
        """Return a run's highest and lowest pixel, relative to the baseline."""
        _, top, _, bottom = self.font.getbbox(run, self._mode, anchor="ls")
        return int(top), int(bottom)

    def draw(self, image: Image.Image, start: Point, run: str, color: Rgb, spread: int) -> None:
        """Draw a run, or its outline."""
        pen = ImageDraw.Draw(image)
        pen.fontmode = self._mode
        pen.text(start, run, color, self.font, "ls", stroke_width=spread)


@dataclass(frozen=True, slots=True)
class PixelFont:
    """A font made for one size, and enlarged by a whole number. It is opened on first use."""

    file: str
    native_size: int
    scale: int = 1

    @property
    def font(self) -> ImageFont.FreeTypeFont:
        """Return Pillow's font, at its native size."""
        return _open_once(FOLDER / self.file, self.native_size)

    def at(self, size: int) -> PixelFont:
        """Return the font enlarged as far as a size allows."""
        return PixelFont(self.file, self.native_size, max(1, size // self.native_size))

    def has(self, char: str) -> bool:
        """Return whether it can draw a character."""
        return _built_in_has(FOLDER / self.file, self.native_size, char)

    def width(self, run: str) -> int:
        """Return how far a run moves the pen."""
        return round(self.font.getlength(run, "1")) * self.scale

    def reach(self, run: str) -> tuple[int, int]:
        """Return a run's highest and lowest pixel, relative to the baseline."""
        _, top, _, bottom = self.font.getbbox(run, "1", anchor="ls")
        return int(top) * self.scale, int(bottom) * self.scale

    def draw(self, image: Image.Image, start: Point, run: str, color: Rgb, spread: int) -> None:
        """Draw a run, or its outline, with each pixel fully on or off."""
        left, top, right, bottom = map(int, self.font.getbbox(run, "1", anchor="ls"))
        if right <= left or bottom <= top:
            return
        mask, scale = Image.new("L", (right - left, bottom - top)), self.scale
        pen = ImageDraw.Draw(mask)
        pen.fontmode = "1"
        pen.text((-left, -top), run, 255, self.font, "ls")
        mask = mask.resize((mask.width * scale, mask.height * scale), Image.Resampling.NEAREST)
        stamp(image, (start[0] + left * scale, start[1] + top * scale), mask, color, spread)


class Emoji:
    """Colour pictures, as high as the font size."""

    def __init__(self, size: int) -> None:
        self._side = size
        self._gap = max(1, size // 12)
        self._below = size // 7

    def has(self, char: str) -> bool:
        """Return whether a character stands for an emoji."""
        return emoji.STAND_IN.match(char) is not None

    def width(self, run: str) -> int:
        """Return how far a run moves the pen."""
        return len(run) * (self._side + self._gap)

    def reach(self, run: str) -> tuple[int, int]:  # noqa: ARG002
        """Return the highest and lowest pixel, relative to the baseline."""
        return self._below - self._side, self._below

    def draw(self, image: Image.Image, start: Point, run: str, color: Rgb, spread: int) -> None:
        """Draw emoji in their own colours, or their outline in `color`."""
        top = start[1] + self._below - self._side
        for index, char in enumerate(run):
            left = start[0] + self._gap // 2 + index * (self._side + self._gap)
            if not -self._side - spread < left < image.width + spread:
                continue
            picture = emoji.picture(char, self._side)
            if spread:
                stamp(image, (left, top), picture.getchannel("A"), color, spread)
            elif image.mode == "RGBA":
                image.alpha_composite(picture, (left, top))
            else:
                image.paste(picture, (left, top), picture)


def stamp(image: Image.Image, corner: Point, mask: Image.Image, color: Rgb, spread: int) -> None:
    """Paint through a mask that is widened by `spread` on each side."""
    for across, down in ((1, 0), (0, 1)) if spread else ():
        wider = Image.new("L", (mask.width + 2 * spread * across, mask.height + 2 * spread * down))
        for shift in range(2 * spread + 1):
            wider.paste(255, (shift * across, shift * down), mask)
        mask = wider
    ImageDraw.Draw(image).bitmap((corner[0] - spread, corner[1] - spread), mask, color)
