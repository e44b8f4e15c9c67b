"""A line of text along the bottom of a picture."""

import numpy as np

from ..protocols.display import Frame, Size
from .text import TextStyle, lay_out

_LEAST_BAND_HEIGHT = 11


class Caption:
    """White on a darkened band, so that it can be read on any picture."""

    def __init__(self, text: str, size: Size, frame_interval: float) -> None:
        self._height = height = min(size[1], max(_LEAST_BAND_HEIGHT, min(size) // 5))
        sizes = range(max(9, height // 2), max(9, height * 4 // 5) + 1)
        line = " ".join(text.split("\n"))
        self._scene = lay_out(line, (size[0], height), TextStyle(), frame_interval, sizes)
        self.moving = self._scene.step is not None

    def apply(self, frame: Frame, seconds: float) -> Frame:
        """Return a new frame with the caption as it is at this time."""
        scene, result = self._scene, frame.copy()
        band = result[-self._height :]
        text = scene.frame(int(seconds / (scene.step or 1)))
        # Once for each eye of a stereo picture.
        np.maximum(band >> 2, np.tile(text, (1, band.shape[1] // text.shape[1], 1)), out=band)
        return result
