"""Measure and draw lines of text, in the built-in fonts or a user's own.

Pass text through `clean` once, and then to a `Face`. Between them they see to emoji, right-to-left
scripts and the letters that a font lacks.
"""

import itertools
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from ..base.errors import InputError
from . import direction, small_fonts
from .emoji import with_stand_ins
from .fit import Rgb
from .glyphs import FOLDER, SMOOTH_FROM, Emoji, Glyphs, OutlineFont, PixelFont
from .wrapping import fitting, wrapped

type Font = str | bytes
"""A built-in font's name, or a font file."""
type Stroke = tuple[int, Rgb]
"""An outline's width and colour."""

DEFAULT_FONT = "auto"
MOST_CHARACTERS = 10_000

_REGULAR, _BOLD = "DejaVuSans.ttf", "DejaVuSans-Bold.ttf"
# rbm.ttf and ppb.ttf are the font names that OpenEPaperLink payloads use.
_FILES = {
    "regular": _REGULAR,
    "bold": _BOLD,
    "rbm.ttf": "Roboto-Medium.woff",
    "ppb.ttf": "Poppins-Bold.woff",
}
_BOLD_FROM = 13
_SMALLEST_OUTLINE = 8
_SMALLEST_EMOJI = 7
_FUSION_8 = PixelFont("fusion-pixel-8.woff2", 8)
_FUSION_12 = PixelFont("fusion-pixel-12.woff2", 12)
_UNIFONT = PixelFont("unifont.woff", 16)

_INVISIBLE = re.compile(
    "[\0-\x08\x0e-\x1f\x7f-\x9f\u20e3\ufe00-\ufe0f\ud800-\udfff\U000e0100-\U000e01ef]"
)
_INDIC_WORD = re.compile("[\u0900-\u0dff\u0f00-\u109f\u1780-\u17ff]{2,20}")
"""Devanagari to Sinhala, Tibetan, Myanmar and Khmer. Their words need a shaping engine."""
_INTRICATE = re.compile("[\u0600-\u06ff\u3040-\u9fff\uac00-\ud7af\ufb50-\ufdff\ufe70-\ufefc]")
"""Arabic, Chinese, Japanese and Korean."""


class ScriptError(InputError):
    """A word is in a script that can't be drawn."""


def as_text(value: object) -> str:
    """Return the text that a template rendered: Home Assistant parses "1,5" as a tuple."""
    return str(getattr(value, "render_result", None) or value)


def is_built_in(name: str) -> bool:
    """Return whether a font needs no file from the user."""
    return name == DEFAULT_FONT or name in _FILES


def is_intricate(text: str) -> bool:
    """Return whether a text is in a script that needs more rows than Latin."""
    return _INTRICATE.search(text) is not None


def legible_size(text: str) -> int:
    """Return the smallest font size at which a text's script is read with ease."""
    return _FUSION_12.native_size if is_intricate(text) else 9


def smallest_size(font: Font) -> int:
    """Return the smallest size at which a font can be read at all."""
    return small_fonts.SMALLEST if font == DEFAULT_FONT else _SMALLEST_OUTLINE


def has_pixel_font(font: Font, size: int) -> bool:
    """Return whether a pixel font leads at this size. It never replaces a font that was named."""
    return font == DEFAULT_FONT and size <= small_fonts.FEW_ROWS


def clean(text: str, font: Font) -> str:
    """Return text as a `Face` takes it, or refuse what can't be shown."""
    if len(text) > MOST_CHARACTERS:
        raise InputError("text_too_long", limit=MOST_CHARACTERS)
    lines = _INVISIBLE.sub("", with_stand_ins(text)).replace("\t", " ").splitlines()
    text = direction.join_letters(unicodedata.normalize("NFC", "\n".join(lines)))
    fonts = _outline_fonts(font, SMOOTH_FROM)
    if (word := _INDIC_WORD.search(text)) and not fonts[0].has(word[0][0]):
        raise ScriptError("text_script_unsupported", word=word[0])
    marks = direction.MARKS if direction.has_right_to_left(text) else ""
    changes = {}
    for char in set(text):
        if (category := unicodedata.category(char)) == "Cf" and char not in marks:
            changes[ord(char)] = ""
        elif category in ("So", "Sk") and not any(source.has(char) for source in fonts):
            changes[ord(char)] = _for_rare_symbol(char, fonts)
    return text.translate(changes)


def _for_rare_symbol(symbol: str, fonts: list[OutlineFont]) -> str:
    """Spell out a unit sign, and drop a symbol that no font has.

    A letter that no font has is not dropped. It shows as a box, so that the user notices.
    """
    spelled = unicodedata.normalize("NFKC", symbol)
    if all(any(source.has(char) for source in fonts) for char in spelled):
        return spelled
    return symbol if _UNIFONT.has(symbol) else ""


def _outline_fonts(font: Font, size: int) -> list[OutlineFont]:
    """Return the font that was asked for, and then DejaVu."""
    usual = FOLDER / (_BOLD if size >= _BOLD_FROM else _REGULAR)
    first: Path | bytes
    if isinstance(font, bytes):
        first = font
    else:
        first = usual if font == DEFAULT_FONT else FOLDER / _FILES[font]
    return [OutlineFont(file, size) for file in dict.fromkeys((first, usual, FOLDER / _REGULAR))]


def _pixel_fonts(size: int) -> list[PixelFont]:
    """Return the fonts for what DejaVu lacks, led by the one that comes closest to the size."""
    if size < _FUSION_12.native_size:
        fonts = (_FUSION_8, _FUSION_12, _UNIFONT)
    elif size % _FUSION_12.native_size < size % _UNIFONT.native_size:
        fonts = (_FUSION_12, _UNIFONT, _FUSION_8)
    else:
        fonts = (_UNIFONT, _FUSION_12, _FUSION_8)
    return [font.at(size) for font in fonts]


class Face:
    """A chain of fonts at one size. Each character comes from the first that has it."""

    def __init__(self, font: Font, size: int) -> None:
        fonts: Sequence[OutlineFont | small_fonts.SmallFont]
        if has_pixel_font(font, size):
            dejavu = OutlineFont(FOLDER / _REGULAR, max(size, _SMALLEST_OUTLINE), crisp=True)
            fonts, emoji = [*small_fonts.small_fonts(size), dejavu], max(size, _SMALLEST_EMOJI)
        else:
            fonts, emoji = _outline_fonts(font, size), size
        self.size = size
        self._font = fonts[0].font
        self._main: Glyphs = fonts[0]
        self._chain: list[Glyphs] = [Emoji(emoji), *fonts, *_pixel_fonts(size)]
        self._sources: dict[str, Glyphs] = {}

    def _source(self, char: str) -> Glyphs:
        if char not in self._sources:
            having = (source for source in self._chain if source.has(char))
            self._sources[char] = next(having, self._main)
        return self._sources[char]

    def _runs(self, ordered: str) -> list[tuple[Glyphs, str]]:
        return [(key, "".join(run)) for key, run in itertools.groupby(ordered, self._source)]

    def width(self, line: str) -> int:
        """Return a line's width in pixels."""
        return sum(source.width(run) for source, run in self._runs(direction.display_order(line)))

    def reach(self, text: str) -> tuple[int, int]:
        """Return a line's highest and lowest pixel, relative to its baseline."""
        runs = self._runs(direction.without_marks(text))
        tops, bottoms = zip(*[source.reach(run) for source, run in runs] or [(0, 0)], strict=True)
        return min(tops), max(bottoms)

    def baseline(self, line: str, anchor: str) -> int:
        """Return how far a line's baseline is below a vertical anchor: one of Pillow's "tamsbd"."""
        if anchor in "tb":
            return -self.reach(line)[anchor == "b"]
        top = self._font.getbbox("H", anchor=f"l{anchor}")[1]
        return int(top - self._font.getbbox("H", anchor="ls")[1])

    def write(
        self,
        image: Image.Image,
        point: tuple[float, float],
        line: str,
        color: Rgb,
        anchor: str = "ls",
    ) -> None:
        """Draw one line that `clean` returned. `anchor` is Pillow's."""
        self.outline(image, point, line, (0, color), anchor)

    def outline(
        self,
        image: Image.Image,
        point: tuple[float, float],
        line: str,
        stroke: Stroke,
        anchor: str = "ls",
    ) -> None:
        """Draw a line thickened by the stroke's width. Write over it to get outlined text."""
        runs = self._runs(direction.display_order(line))
        edges = [0, *itertools.accumulate(source.width(run) for source, run in runs)]
        left = round(point[0] - "lmr".index(anchor[0]) * edges[-1] / 2)
        baseline = round(point[1]) + self.baseline(line, anchor[1])
        spread, color = stroke
        margin = self.size + spread
        for (source, run), (start, end) in zip(runs, itertools.pairwise(edges), strict=True):
            if left + end > -margin and left + start < image.width + margin:
                source.draw(image, (left + start, baseline), run, color, spread)

    def wrap(
        self, text: str, width: int, *, split_words: bool = False, most: int | None = None
    ) -> list[str]:
        """Break text into lines, up to `most`. A word that is too wide is split, or sticks out."""
        lines = wrapped(text, width, self.width, split_words=split_words)
        return list(itertools.islice(lines, most))

    def shorten(self, line: str, width: int, *, has_more: bool = False) -> str:
        """End a line with an ellipsis if it is too wide, or if it `has_more` that is left out."""
        if not has_more and fitting(line, width, self.width) == len(line):
            return line
        return f"{line[: fitting(line, width - self.width('…'), self.width)].rstrip()}…"
