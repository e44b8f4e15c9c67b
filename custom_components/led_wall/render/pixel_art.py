"""Recognise pixel art, which must be scaled without smoothing."""

import numpy as np
from PIL import Image, ImageChops

_SPRITE_SIDE = 64
_LARGEST_SIDE = 4096
_SAMPLE_ROWS = 16


def is_pixel_art(image: Image.Image, across: float, down: float) -> bool:
    """Return whether to keep an image crisp when each LED takes this many of its pixels.

    That is so for an icon or sprite that is enlarged, and for art that was saved enlarged, as long
    as each of its blocks gets an LED.
    """
    if max(image.size) <= _SPRITE_SIDE and max(across, down) <= 0.5:
        return True
    if max(image.size) > _LARGEST_SIDE:
        return False
    width, height = max(2, int(across)), max(2, int(down))
    # A few rows are enough to rule out a photo.
    sample = image.resize((image.width, _SAMPLE_ROWS), Image.Resampling.NEAREST)
    return (
        _has_stripes(sample, width)
        and _has_stripes(image, width)
        and _has_stripes(image.transpose(Image.Transpose.TRANSPOSE), height)
    )


def _has_stripes(image: Image.Image, width: int) -> bool:
    """Return whether the columns come in runs of at least `width` equal ones."""
    changes, _ = ImageChops.difference(image, ImageChops.offset(image, 1, 0)).getprojection()
    edges = [0, *(np.flatnonzero(changes[1:]) + 1), image.width]
    return len(edges) == 2 or bool(np.diff(edges).min() >= width)
