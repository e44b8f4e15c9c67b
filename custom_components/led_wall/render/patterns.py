"""What the light's effects show."""

from collections.abc import Callable
from datetime import datetime

import numpy as np
from PIL import Image, ImageDraw

from ..protocols.display import Frame, Size
from .fit import Rgb
from .text import TextStyle, lay_out

_PRIMARIES = {"R": (255, 0, 0), "G": (0, 255, 0), "B": (0, 0, 255)}
_GRID = 16
_CLOCK_WITH_COLON = 18
"""The width of "12:34" in the smallest font."""


def _still(text: str, size: Size, style: TextStyle) -> Frame:
    return lay_out(text, size, style, 1).frame(0)


def color_test(size: Size) -> Frame:
    """Return red, green and blue bars with their letters, over a grey ramp."""
    width, height = size
    frame = np.empty((height, width, 3), np.uint8)
    frame[:] = np.linspace(0, 255, width)[:, None]
    bars = np.array_split(frame[: max(height - height // 4, 10)], 3, axis=1)
    for bar, (letter, color) in zip(bars, _PRIMARIES.items(), strict=True):
        if bar.size:
            letters = min(max(8, min(bar.shape[:2]) * 9 // 10), *bar.shape[:2])
            style = TextStyle((0, 0, 0), color, size=letters, scroll=False)
            bar[:] = _still(letter if letters >= 8 else "", (bar.shape[1], bar.shape[0]), style)
    return frame


def layout_test(size: Size) -> Frame:
    """Return lines that only join up if each part is in its place, and an arrow that points up."""
    width, height = size
    right, bottom, (x, y), radius = width - 1, height - 1, (width // 2, height // 2), min(size) // 2
    image = Image.new("RGB", size)
    draw = ImageDraw.Draw(image)
    for offset in range(_GRID, max(size), _GRID):
        draw.line((offset, 0, offset, bottom), (0, 0, 110))
        draw.line((0, offset, right, offset), (0, 0, 110))
    draw.line((0, 0, right, bottom), "red")
    draw.line((0, bottom, right, 0), "lime")
    draw.circle((right / 2, bottom / 2), radius * 0.85, outline="cyan")
    half = radius // 4
    draw.polygon([(x, y - 3 * half), (x - half, y - half), (x + half, y - half)], "yellow")
    draw.rectangle((0, 0, right, bottom), outline="white")
    draw.rectangle((0, 0, half, half), "red")
    return np.asarray(image)


PATTERNS: dict[str, Callable[[Size], Frame]] = {
    "color_test": color_test,
    "layout_test": layout_test,
}


def clock_face(size: Size, now: datetime, color: Rgb) -> Frame:
    """Return hours and minutes, on two lines unless the wall is wide."""
    between = ":" if size[0] >= _CLOCK_WITH_COLON else ""
    if size[0] < 1.3 * size[1]:
        between = "\n"
    return _still(f"{now:%H}{between}{now:%M}", size, TextStyle(color, scroll=False))
