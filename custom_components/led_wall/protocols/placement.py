"""Which pixel of the picture each LED shows."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .display import Frame, Size

CORNERS = ("top_left", "top_right", "bottom_left", "bottom_right")
DARK = -1
"""In place of a pixel, for an LED that shows none."""
LONGEST_SIDE = 4096
MOST_PIXELS = 512 * 512
_OFF_GRID = 0.2
_SAMPLES = 200


@dataclass(frozen=True, slots=True)
class Placement:
    """The size of the picture, and for each LED in wiring order its pixel, counted by rows."""

    size: Size
    pixels: NDArray[np.intp]

    def sample(self, frame: Frame) -> NDArray[np.uint8]:
        """Return each LED's colour."""
        colors = frame.reshape(-1, 3).take(self.pixels, axis=0)
        colors[self.pixels == DARK] = 0
        return colors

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
    def from_points(cls, points: NDArray[np.float64], count: int) -> Self:
        """Place LEDs by x and y in any unit, with y running down.

        Of the `count` LEDs, those at NaN and those after the last point stay dark.
        """
        placed = np.flatnonzero(~np.isnan(points[:, 0]))
        points = points[placed] - points[placed].min(axis=0)
        points /= _pitch(points)
        # LEDs that aren't on a square grid need finer pixels, or two would share one. Much finer,
        # and a thin line would fall between them.
        if np.abs(points - points.round()).max() > _OFF_GRID:
            points *= math.sqrt(2)
        extent = points.max(axis=0) + 1
        points /= max(1, extent.max() / LONGEST_SIDE, math.sqrt(extent.prod() / MOST_PIXELS))
        x, y = points.round().astype(np.intp).T
        width, height = int(x.max()) + 1, int(y.max()) + 1
        pixels = np.full(count, DARK, np.intp)
        pixels[placed] = y * width + x
        return cls((width, height), pixels)

    def as_dict(self) -> dict[str, Any]:
        """Return the form that is stored."""
        return {"size": list(self.size), "pixels": " ".join(map(str, self.pixels.tolist()))}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Read the stored form."""
        width, height = stored["size"]
        return cls((width, height), np.array(stored["pixels"].split(), np.intp))


def _pitch(points: NDArray[np.float64]) -> float:
    """Return the usual distance from an LED to the nearest other one."""
    samples = (np.hypot(*(points - point).T) for point in points[:: len(points) // _SAMPLES + 1])
    nearest = [distances[distances > 0].min() for distances in samples if distances.any()]
    return float(np.median(nearest)) if nearest else 1
