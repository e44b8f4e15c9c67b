"""Fit a picture of any size to a wall."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from PIL import Image

from ..protocols.display import Frame, Size
from .pixel_art import is_pixel_art

type Rgb = tuple[int, int, int]
type Box = tuple[int, int, int, int]
"""Left, top, width and height."""

BLACK: Rgb = (0, 0, 0)
WHITE: Rgb = (255, 255, 255)


class Fit(StrEnum):
    """How to fit a picture whose shape differs from the wall's."""

    CONTAIN = "contain"
    COVER = "cover"
    STRETCH = "stretch"
    CENTER = "center"


@dataclass(frozen=True, slots=True)
class Framing:
    """A wall's size, and how pictures are put on it."""

    size: Size
    fit: Fit = Fit.CONTAIN
    background: Rgb = BLACK
    """What shows through transparency, and in the bars beside a picture."""

    def scaled(self, source: Size) -> Size:
        """Return the size that the whole source takes, which may reach past the wall."""
        if self.fit is Fit.CENTER:
            return source
        # Stretch on a strip too: with its aspect ratio kept, a picture would light only one LED.
        if self.fit is Fit.STRETCH or (self.fit is Fit.CONTAIN and 1 in self.size):
            return self.size
        choose = min if self.fit is Fit.CONTAIN else max
        factor = choose(self.size[0] / source[0], self.size[1] / source[1])
        return max(1, round(source[0] * factor)), max(1, round(source[1] * factor))

    def resize(self, image: Image.Image) -> Image.Image:
        """Return the part of the image that is on the wall, at the wall's scale."""
        scaled = self.scaled(image.size)
        width, height = min(scaled[0], self.size[0]), min(scaled[1], self.size[1])
        left, top = (scaled[0] - width) // 2, (scaled[1] - height) // 2
        if scaled == image.size:
            return image.crop((left, top, left + width, top + height))
        across, down = image.width / scaled[0], image.height / scaled[1]
        box = (
            left * across,
            top * down,
            min((left + width) * across, image.width),
            min((top + height) * down, image.height),
        )
        pixel_art = is_pixel_art(image, across, down)
        method = Image.Resampling.NEAREST if pixel_art else Image.Resampling.LANCZOS
        return image.resize((width, height), method, box, reducing_gap=3)

    def frame(self, image: Image.Image) -> Frame:
        """Return an RGB or RGBA image as a frame."""
        image = self.resize(image)
        if image.mode == "RGBA":
            image = Image.alpha_composite(Image.new("RGBA", image.size, self.background), image)
        return self.center(np.asarray(image.convert("RGB")))

    def center(self, pixels: Frame) -> Frame:
        """Crop or pad a picture that is already scaled, so that it has the wall's size."""
        if pixels.shape[1::-1] == self.size:
            return pixels
        frame = solid(self.size, self.background)
        shared = min(self.size[1], pixels.shape[0]), min(self.size[0], pixels.shape[1])
        _middle(frame, *shared)[:] = _middle(pixels, *shared)
        return frame


def _middle(pixels: Frame, height: int, width: int) -> Frame:
    top, left = (pixels.shape[0] - height) // 2, (pixels.shape[1] - width) // 2
    return pixels[top : top + height, left : left + width]


def solid(size: Size, color: Rgb = BLACK) -> Frame:
    """Return a frame of one colour."""
    # Repeating a row is many times faster than filling with a colour, and video does it per frame.
    return np.full((1, size[0], 3), color, np.uint8).repeat(size[1], axis=0)
