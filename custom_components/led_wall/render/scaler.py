"""Fit decoded video frames to a wall."""

import numpy as np
from av import VideoFrame
from av.video.reformatter import Interpolation, VideoReformatter
from PIL import Image

from ..protocols.display import Frame
from .fit import Framing

_SCALE_AS_YUV_FROM = 160
_MOST_OVERHANG = 64
"""A frame that would be enlarged to over this many times the wall's area is cropped first."""


class Scaler:
    """Scales and converts in one step, and honours a phone's rotation and non-square pixels."""

    def __init__(self, framing: Framing, pixel_aspect: float) -> None:
        self._framing = framing
        self._pixel_aspect = pixel_aspect
        self._shrinker, self._reformatter = VideoReformatter(), VideoReformatter()

    def fit(self, frame: VideoFrame) -> Frame:
        """Return the frame as the wall shows it."""
        framing = self._framing
        turns = round(frame.rotation / 90) % 4
        shape = (max(1, round(frame.width * self._pixel_aspect)), frame.height)
        width, height = framing.scaled(shape[::-1] if turns % 2 else shape)
        if width * height > max(
            _MOST_OVERHANG * framing.size[0] * framing.size[1], shape[0] * shape[1]
        ):
            return framing.frame(Image.fromarray(np.rot90(frame.to_ndarray(format="rgb24"), turns)))
        if turns % 2:
            width, height = height, width
        if (
            min(width, height) >= _SCALE_AS_YUV_FROM
            and frame.format.name == "yuv420p"
            and not (width | height) % 2
        ):
            # Scaling in YUV first halves the cost. Colour has half resolution, as in any video.
            frame = self._shrinker.reformat(
                frame, width, height, interpolation=Interpolation.AREA, threads=1
            )
        scaled = self._reformatter.reformat(
            frame, width, height, "rgb24", interpolation=Interpolation.AREA, threads=1
        )
        pixels: Frame = scaled.to_ndarray()  # type: ignore[assignment]
        return framing.center(np.rot90(pixels, turns) if turns else pixels)
