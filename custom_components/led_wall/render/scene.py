"""Text that stands still, or runs across the wall."""

import itertools
import math
import re
from bisect import bisect
from typing import override

import numpy as np
from PIL import Image

from ..protocols.display import Frame
from .fit import Box, Rgb
from .fonts import Face

_PIECE = re.compile(r".{1,16}\S{0,16}")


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


class Ticker(Scene):
    """One line that scrolls through a box. Only the pieces in view are drawn and kept."""

    def __init__(self, backdrop: Image.Image, box: Box, line: str, face: Face, color: Rgb) -> None:
        super().__init__(backdrop)
        self._box = box
        self._face = face
        self._color = color
        self._pieces = _PIECE.findall(line)
        self._starts = [0, *itertools.accumulate(map(face.width, self._pieces))]
        tops, bottoms = zip(*map(face.reach, {*line, "H"}), strict=True)
        self._baseline = (box[3] - min(tops) - max(bottoms)) // 2
        self._masks: dict[int, Image.Image] = {}
        self._stride = 1

    def set_speed(self, speed: float | None, frame_interval: float) -> None:
        """Move by the same whole number of pixels each time, since uneven steps judder."""
        if speed is None:
            # About five letters a second, rounded to whole pixels for each frame.
            speed = 2.5 * self._face.size
            self._stride = max(1, round(speed * frame_interval))
        else:
            self._stride = math.ceil(speed * frame_interval)
        self.step = max(self._stride / speed, frame_interval)
        gap = max(self._box[2] // 2, self._face.size)
        self.count = math.ceil((self._starts[-1] + gap) / self._stride)

    @override
    def frame(self, index: int) -> Frame:
        left, top, width, height = self._box
        period, margin = self.count * self._stride, self._face.size
        # It starts indented, so that the first word can be read before it leaves.
        first = width // 3 - index % self.count * self._stride
        window, masks = Image.new("L", (width, height)), {}
        for origin in range(first - period, width + margin, period):
            low = max(bisect(self._starts, -origin - margin) - 1, 0)
            high = min(bisect(self._starts, width + margin - origin), len(self._pieces))
            for piece in range(low, high):
                masks[piece] = mask = self._masks.get(piece) or self._draw(piece)
                window.paste(255, (origin + self._starts[piece] - margin, 0), mask)
        self._masks = masks
        image = self._image.copy()
        image.paste(self._color, (left, top), window)
        return np.asarray(image)

    def _draw(self, piece: int) -> Image.Image:
        face, margin = self._face, self._face.size
        width = self._starts[piece + 1] - self._starts[piece]
        mask = Image.new("L", (width + 2 * margin, self._box[3]))
        face.pen(mask).text((margin, self._baseline), self._pieces[piece], 255, face.font, "ls")
        return mask
