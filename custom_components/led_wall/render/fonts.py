"""The built-in fonts, and users' own fonts."""

import io
import re
import unicodedata
from bisect import bisect
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ..base.errors import InputError
from .fit import Rgb

type Font = str | bytes
"""A built-in font's name, or a font file."""

DEFAULT_FONT = "auto"
MOST_CHARACTERS = 10_000

_FOLDER = Path(__file__).with_name("typefaces")
_REGULAR, _BOLD = "DejaVuSans.ttf", "DejaVuSans-Bold.ttf"
# rbm.ttf and ppb.ttf are the font names that OpenEPaperLink payloads use.
_FILES = {
    "regular": _REGULAR,
    "bold": _BOLD,
    "rbm.ttf": "Roboto-Medium.woff",
    "ppb.ttf": "Poppins-Bold.woff",
}
_BOLD_FROM = 13
_SMOOTH_FROM = 16
"""Below this size, half-lit LEDs blur a letter more than they round it."""
_INVISIBLE = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f\u20e3\ufe00-\ufe0f\ud800-\udfff]")


def as_text(value: object) -> str:
    """Return the text that a template rendered: Home Assistant parses "1,5" as a tuple."""
    return str(getattr(value, "render_result", None) or value)


def is_built_in(name: str) -> bool:
    """Return whether a font needs no file from the user."""
    return name == DEFAULT_FONT or name in _FILES


def clean(text: str, font: Font) -> str:
    """Return text as a font can show it, or refuse it if it is past the limit."""
    if len(text) > MOST_CHARACTERS:
        raise InputError("text_too_long", limit=MOST_CHARACTERS)
    face = Face(font, _SMOOTH_FROM)
    changes = {}
    for char in set(text):
        if (category := unicodedata.category(char)) == "Cf":
            changes[ord(char)] = ""
        # If the font lacks a symbol, spell it out (a unit sign) or drop it (an emoji). A missing
        # letter still shows as a box, so that the user notices.
        elif category in ("So", "Sk") and face.lacks(char):
            spelled = unicodedata.normalize("NFKC", char)
            changes[ord(char)] = "" if any(map(face.lacks, spelled)) else spelled
    text = text.translate(changes)
    lines = _INVISIBLE.sub("", text).replace("\t", " ").splitlines()
    return unicodedata.normalize("NFC", "\n".join(lines))


class Face:
    """A font at one size."""

    def __init__(self, font: Font, size: int) -> None:
        if font == DEFAULT_FONT:
            font = "bold" if size >= _BOLD_FROM else "regular"
        file = io.BytesIO(font) if isinstance(font, bytes) else _FOLDER / _FILES[font]
        try:
            # The basic layout is the same on every machine, and keeps to whole pixels.
            self.font = ImageFont.FreeTypeFont(file, size, layout_engine=ImageFont.Layout.BASIC)
        except OSError as err:
            raise InputError("font_invalid") from err
        self.size = size
        self._mode = "L" if size >= _SMOOTH_FROM else "1"

    def lacks(self, char: str) -> bool:
        """Return whether a character comes out as the font's placeholder."""
        return bytes(self.font.getmask(char)) == bytes(self.font.getmask("\uffff"))

    def width(self, text: str) -> int:
        """Return a line's width in pixels."""
        return round(self.font.getlength(text, self._mode))

    def reach(self, text: str) -> tuple[int, int]:
        """Return a line's highest and lowest pixel, relative to its baseline."""
        _, top, _, bottom = self.font.getbbox(text, self._mode, anchor="ls")
        return int(top), int(bottom)

    def baseline(self, line: str, anchor: str) -> int:
        """Return how far a line's baseline is below a vertical anchor: one of Pillow's "tamsbd"."""
        top = self.font.getbbox(line, anchor=f"l{anchor}")[1]
        return int(top - self.font.getbbox(line, anchor="ls")[1])

    def write(
        self,
        image: Image.Image,
        point: tuple[float, float],
        line: str,
        color: Rgb,
        anchor: str = "ls",
        *,
        outline: tuple[int, Rgb] | None = None,
    ) -> None:
        """Draw one line that `clean` returned. `anchor` is Pillow's; `outline` is width, colour."""
        width, fill = outline or (0, None)
        self.pen(image).text(
            point, line, color, self.font, anchor, stroke_width=width, stroke_fill=fill
        )

    def pen(self, image: Image.Image) -> ImageDraw.ImageDraw:
        """Return an ImageDraw that antialiases text only if this size is large enough."""
        draw = ImageDraw.Draw(image)
        draw.fontmode = self._mode
        return draw

    def wrap(self, text: str, width: int, *, split_words: bool = False) -> list[str]:
        """Break text into lines at spaces. A word that is too wide is split, or sticks out."""
        lines = []
        for paragraph in text.split("\n"):
            line = ""
            for word in filter(None, paragraph.split(" ")):
                if line and self.width(f"{line} {word}") > width:
                    lines.append(line)
                    line = ""
                line = f"{line} {word}" if line else word
                while split_words and (count := max(1, self._fitting(line, width))) < len(line):
                    lines.append(line[:count])
                    line = line[count:]
            lines.append(line)
        return lines

    def shorten(self, line: str, width: int) -> str:
        """Cut a line that is too wide, and end it with an ellipsis."""
        if self.width(line) <= width:
            return line
        return f"{line[: self._fitting(line, width - self.width('…'))].rstrip()}…"

    def _fitting(self, line: str, width: int) -> int:
        """Return how many of a line's characters fit."""
        counts = range(1, min(len(line), width) + 1)
        return bisect(counts, width, key=lambda count: self.width(line[:count]))
