"""Which pixel of the picture each LED shows."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ...display import Frame, Size

CORNERS = ("top_left", "top_right", "bottom_left", "bottom_right")
_LONGEST_SIDE = 512
_OVERSAMPLING = 1.5


@dataclass(frozen=True, slots=True)
class Placement:
    """The size of the picture, and for each LED in wiring order its pixel, counted by rows."""

    size: Size
    pixels: NDArray[np.intp]

    def sample(self, frame: Frame) -> NDArray[np.uint8]:
        """Return each LED's colour."""
        return frame.reshape(-1, 3).take(self.pixels, axis=0)

    @classmethod
    def grid(
        cls,
        count: int,
        length: int,
        *,
        upright: bool = False,
        serpentine: bool = False,
        corner: str = CORNERS[0],
    ) -> Self:
        """Lay LEDs out in rows, or upright in columns, of a length. A strip is one row."""
        length = min(length, count)
        line, along = np.divmod(np.arange(count), length)
        if serpentine:
            along = np.where(line % 2, length - 1 - along, along)
        x, y = (line, along) if upright else (along, line)
        width, height = int(x.max()) + 1, int(y.max()) + 1
        x = width - 1 - x if corner.endswith("right") else x
        y = height - 1 - y if corner.startswith("bottom") else y
        return cls((width, height), y * width + x)

    @classmethod
    def from_points(cls, points: NDArray[np.float64]) -> Self:
        """Place LEDs by x and y in any unit, with y running down."""
        points = points - points.min(axis=0)
        extent = float(points.max()) or 1
        # A picture that is much finer than the LEDs would lose its thin lines between them.
        side = min(max(_OVERSAMPLING * math.sqrt(len(points)), 16), _LONGEST_SIDE)
        whole_pixels = (points == points.round()).all() and extent < 2 * side
        if not whole_pixels:
            points = points * ((side - 1) / extent)
        x, y = points.round().astype(np.intp).T
        width, height = int(x.max()) + 1, int(y.max()) + 1
        return cls((width, height), y * width + x)

    def as_dict(self) -> dict[str, Any]:
        """Return the form that is stored."""
        return {"size": list(self.size), "pixels": " ".join(map(str, self.pixels.tolist()))}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Read the stored form."""
        width, height = stored["size"]
        return cls((width, height), np.array(stored["pixels"].split(), np.intp))
