"""A picture that shows each module's number and outline."""

from collections.abc import Iterable

import numpy as np
from PIL import Image, ImageDraw

from ..protocols.display import Frame, Size
from .fit import Box
from .fonts import DEFAULT_FONT, Face

# Mostly black and never white: it may be night, and the brightness isn't set yet.
_OUTLINE = (0, 70, 140)
_NUMBER = (200, 200, 200)


def label_parts(size: Size, parts: Iterable[tuple[str, Box]]) -> Frame:
    """Return a frame with each label in its box."""
    image = Image.new("RGB", size)
    draw = ImageDraw.Draw(image)
    for label, (left, top, width, height) in parts:
        face = Face(DEFAULT_FONT, max(6, int(min(height * 0.6, width / len(label)))))
        draw.rectangle((left, top, left + width - 1, top + height - 1), outline=_OUTLINE)
        face.write(image, (left + width / 2, top + height / 2), label, _NUMBER, "mm")
    return np.asarray(image)
