"""Text that stands still, or runs across the wall."""

import itertools
import math
import re
from bisect import bisect
from typing import override

import numpy as np
from PIL import Image

from ..protocols.display import Frame
from .direction import KEEP_ORDER, display_order, reads_from_right
from .fit import Box, Rgb
from .fonts import Face
from .small_fonts import FEW_ROWS

_BETWEEN_PARAGRAPHS = "   "


class Scene:
    """A still picture, and the base class of moving ones."""

    step: float | None = None
    """The seconds from one frame to the next."""
    count = 1
    """The frames in one pass."""

    def __init__(self, image: Image.Image) -> None:
        self._image = image

    def frame(self, index: int) -> Frame:  # noqa: ARG002
        """Return a frame. After one pass they repeat."""
        return np.asarray(self._image)

    def position(self, seconds: float) -> float:  # noqa: ARG002
        """Return how many pixels of its current pass it has scrolled at a time."""
        return 0

    def seconds_to(self, position: float) -> float:  # noqa: ARG002
        """Return how long it takes to scroll to a position, which may be another scene's."""
        return 0


class Ticker(Scene):
    """One line that scrolls through a box. Only the pieces in view are drawn and kept.

    Distances run in the direction of reading, so right-to-left text scrolls to the right.
    """

    def __init__(self, backdrop: Image.Image, box: Box, text: str, face: Face, color: Rgb) -> None:
        super().__init__(backdrop)
        self._box = box
        self._face = face
        self._color = color
        paragraphs = list(filter(None, text.split("\n")))
        self._from_right = reads_from_right(text)
        order = -1 if self._from_right else 1
        line = _BETWEEN_PARAGRAPHS.join(map(display_order, paragraphs[::order]))
        # Cut at a space if one is near, to keep the kerning. Large letters make shorter pieces.
        most = min(max(512 // face.size, 1), 16)
        pieces = re.findall(rf".{{1,{most}}}\S{{0,{most}}}", line)
        self._pieces = [KEEP_ORDER + piece for piece in pieces[::order]]
        self._starts = [0, *itertools.accumulate(map(face.width, self._pieces))]
        tops, bottoms = zip(*map(face.reach, {*line, "H"}), strict=True)
        self._baseline = (box[3] - min(tops) - max(bottoms)) // 2
        if face.size <= FEW_ROWS:
            # If the line is too high, cut its descenders and keep the capitals whole.
            self._baseline = max(self._baseline, min(-face.reach("H")[0], box[3]))
        self._tiles: dict[int, Image.Image] = {}
        self._stride = 1
        self._speed = 1.0

    def set_speed(self, speed: float | None, frame_interval: float) -> None:
        """Move by the same whole number of pixels each time, since uneven steps judder."""
        if speed is None:
            # About five letters a second, rounded to whole pixels for each frame.
            speed = 2.5 * self._face.size
            self._stride = max(1, round(speed * frame_interval))
        else:
            self._stride = math.ceil(speed * frame_interval)
        self.step = max(self._stride / speed, frame_interval)
        self._speed = self._stride / self.step
        gap = max(self._box[2] // 2, self._face.size)
        self.count = math.ceil((self._starts[-1] + gap) / self._stride)

    @override
    def position(self, seconds: float) -> float:
        return seconds * self._speed % (self.count * self._stride)

    @override
    def seconds_to(self, position: float) -> float:
        # If this text is too short to have that position, it begins its next pass.
        return position / self._speed if position < self.count * self._stride else 0

    @override
    def frame(self, index: int) -> Frame:
        left, top, width, height = self._box
        period, margin = self.count * self._stride, self._face.size
        # It starts indented, so that the first word can be read before it leaves.
        first = width // 3 - index % self.count * self._stride
        window, tiles = self._image.crop((left, top, left + width, top + height)), {}
        for origin in range(first - period, width + margin, period):
            low = max(bisect(self._starts, -origin - margin) - 1, 0)
            high = min(bisect(self._starts, width + margin - origin), len(self._pieces))
            for piece in range(low, high):
                tiles[piece] = tile = self._tiles.get(piece) or self._draw(piece)
                x = origin + self._starts[piece] - margin
                window.paste(tile, (width - x - tile.width if self._from_right else x, 0), tile)
        self._tiles = tiles
        image = self._image.copy()
        image.paste(window, (left, top))
        return np.asarray(image)

    def _draw(self, piece: int) -> Image.Image:
        margin, width = self._face.size, self._starts[piece + 1] - self._starts[piece]
        tile = Image.new("RGBA", (width + 2 * margin, self._box[3]), (*self._color, 0))
        self._face.write(tile, (margin, self._baseline), self._pieces[piece], self._color)
        return tile
