"""Turn frames into the fewest lines that bring a controller's pixels up to date."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..display import Frame, dim
from ..placement import Placement
from .codec import MOST_PIXELS, Code, Command

type Colors = NDArray[np.uint8]

_LONGEST_GAP = 6
"""Resending up to this many unchanged pixels is cheaper than starting a new line."""
_LIMITED_FROM = 4
_LIMIT = (85 / 255) ** (1 / 2.8)
"""With fewer than four panels the firmware skips its own limit of 85, which protects the power
supply. This factor does the same ahead of its gamma."""


class Painter:
    """Knows where each LED is, and on which panel."""

    def __init__(self, panels: Sequence[int], placement: Placement, color_order: str) -> None:
        self._panels = panels
        self._placement = placement
        self._order = ["RGB".index(color) for color in color_order]
        self._factor = 1 if sum(map(bool, panels)) >= _LIMITED_FROM else _LIMIT

    def paint(self, frame: Frame, level: int, held: Colors | None) -> tuple[Colors, list[bytes]]:
        """Return the LEDs' colours, and the lines that update those which differ from `held`."""
        colors = dim(self._placement.sample(frame), round(level * self._factor))[:, self._order]
        changed = np.ones(len(colors), bool) if held is None else (colors != held).any(axis=1)
        commands: list[Command] = []
        start = 0
        for panel, length in enumerate(self._panels):
            part = slice(start, start := start + length)
            commands += _commands(panel, colors[part], np.flatnonzero(changed[part]))
        return colors, [command.encode() for command in commands]


def _commands(panel: int, colors: Colors, changed: NDArray[np.intp]) -> Iterator[Command]:
    if not len(changed):
        return
    if not colors.any():
        yield Command(Code.FILL_RGB, panel, payload=bytes(3))
        return
    data = colors.tobytes()
    gaps = (changed[1:] - changed[:-1] > _LONGEST_GAP).nonzero()[0].tolist()
    for low, high in itertools.pairwise([-1, *gaps, len(changed) - 1]):
        end = int(changed[high]) + 1
        for first in range(changed[low + 1], end, MOST_PIXELS):
            pixels = data[3 * first : 3 * min(first + MOST_PIXELS, end)]
            yield Command(Code.WRITE_RGB, panel, first, pixels)
