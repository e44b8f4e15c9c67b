"""A line of text along the bottom of a picture."""

import numpy as np

from ..protocols.display import Frame, Size
from .fonts import legible_size
from .small_fonts import FEW_ROWS, SMALLEST
from .text import TextStyle, lay_out

_PADDING = 2
_LOW_BAND = 8
"""The band's height on a wall of few rows, where the usual one would hide most of the picture."""


class Caption:
    """White on a darkened band, so that it can be read on any picture."""

    def __init__(self, text: str, size: Size, frame_interval: float) -> None:
        least = legible_size(text if size[1] >= legible_size(text) else "")
        if size[1] <= FEW_ROWS and least == legible_size(""):
            self._height = height = min(size[1], _LOW_BAND)
            sizes = range(SMALLEST, least + 1)
        else:
            self._height = height = min(size[1], max(least + _PADDING, min(size) // 5))
            sizes = range(max(least, height // 2), max(least, height * 4 // 5) + 1)
        line = " ".join(text.split("\n"))
        self._scene = lay_out(line, (size[0], height), TextStyle(), frame_interval, sizes)
        self.moving = self._scene.step is not None
        self._head_start = 0.0

    def position(self, seconds: float) -> float:
        """Return how many pixels it has scrolled at this time."""
        return self._scene.position(self._head_start + seconds)

    def start_at(self, position: float) -> None:
        """Begin at a position, instead of at the first word."""
        self._head_start = self._scene.seconds_to(position)

    def apply(self, frame: Frame, seconds: float) -> Frame:
        """Return a new frame with the caption as it is at this time."""
        scene, result = self._scene, frame.copy()
        band = result[-self._height :]
        text = scene.frame(int((self._head_start + seconds) / (scene.step or 1)))
        # Once for each eye of a stereo picture.
        np.maximum(band >> 2, np.tile(text, (1, band.shape[1] // text.shape[1], 1)), out=band)
        return result
