"""A picture that shows each module's number and outline."""

from collections.abc import Iterable

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..display import Frame, Size

type Box = tuple[int, int, int, int]
"""Left, top, width and height."""

# Mostly black and never white: it may be night, and the level isn't set yet.
_OUTLINE = (0, 70, 140)
_NUMBER = (200, 200, 200)


def label_parts(size: Size, parts: Iterable[tuple[str, Box]]) -> Frame:
    """Return a frame with each label in its box."""
    image = Image.new("RGB", size)
    draw = ImageDraw.Draw(image)
    for label, (left, top, width, height) in parts:
        draw.rectangle((left, top, left + width - 1, top + height - 1), outline=_OUTLINE)
        font = ImageFont.load_default(max(6, min(height * 0.6, width * 1.2 / len(label))))
        draw.text((left + width / 2, top + height / 2), label, _NUMBER, font, anchor="mm")
    return np.asarray(image)
