"""A picture of where the LEDs are, for a form's text."""

import base64
import io

import numpy as np
from PIL import Image, ImageDraw

from ..maps.entries import Points
from ..protocols.display import Size

_LARGEST = (440, 300)
_MARGIN = 20
_WIDEST_PITCH = 60
_SMOOTHING = 2
"""The picture is drawn this many times larger, and then shrunk."""

_GROUND = (20, 22, 26)
_WIRE = (50, 100, 150)
_LED = (235, 235, 235)
_FIRST = (60, 220, 90)
_LAST = (255, 80, 70)


def map_picture(points: Points, size: Size) -> str:
    """Return a data URI. LEDs are dots on their wire, the first in a ring, the last in a square."""
    points = points[~np.isnan(points[:, 0])]
    # Scale to the wall's pixels but don't round to them, or an even shape would look uneven.
    points = (points - points.min(axis=0)) * (max(size) - 1) / (np.ptp(points, axis=0).max() or 1)
    span = points.max(axis=0)
    pitch = min(_WIDEST_PITCH, *(_LARGEST / np.maximum(span, 1))) * _SMOOTHING
    margin = _MARGIN * _SMOOTHING
    dots = (points * pitch + margin).round().tolist()

    right, bottom = (span * pitch + 2 * margin).round().astype(int).tolist()
    image = Image.new("RGB", (right, bottom), _GROUND)
    draw = ImageDraw.Draw(image)
    draw.line([(x, y) for x, y in dots], _WIRE, _SMOOTHING)
    radius = min(max(pitch / 4, 1), margin / 4)
    for dot in dots:
        draw.circle(dot, radius, _LED)
    mark, stroke = radius + 6 * _SMOOTHING, 2 * _SMOOTHING
    x, y = dots[-1]
    draw.rectangle((x - mark, y - mark, x + mark, y + mark), outline=_LAST, width=stroke)
    draw.circle(dots[0], mark, outline=_FIRST, width=stroke)

    image.reduce(_SMOOTHING).save(file := io.BytesIO(), "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
