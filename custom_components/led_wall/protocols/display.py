"""The interface between the player and the client of any pixel wall."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

type Frame = NDArray[np.uint8]
"""Height x width x 3, RGB. Nobody may modify a frame after passing it on."""

type Size = tuple[int, int]
"""Width and height in pixels."""

FULL = 255


def dim(pixels: NDArray[np.uint8], level: int) -> NDArray[np.uint8]:
    """Scale pixel values by level / 255."""
    if level == FULL:
        return pixels
    # (level + 1) / 256 keeps 255 at exactly `level`, and a shift is far cheaper than a division.
    scaled = np.multiply(pixels, level + 1, dtype=np.uint16)
    scaled >>= 8
    return scaled.astype(np.uint8)


class Display(ABC):
    """A pixel wall. Once started it looks after its own link, until it is stopped."""

    manufacturer: str
    model: str
    size: Size
    frame_interval: float
    """The shortest time between two frames, in seconds."""

    views = 1
    """Two for a 3D wall. A frame that is twice as wide holds each eye's picture, left first."""

    available = False
    missing: tuple[str, ...] = ()
    """The names of the parts that don't answer."""

    on_change: Callable[[], None] | None = None
    """Called on the event loop after `available` or `missing` changed."""

    @abstractmethod
    async def start(self) -> None:
        """Open the link, or raise DeviceError and leave nothing open."""

    @abstractmethod
    async def stop(self) -> None:
        """Close the link and leave no task or thread."""

    @abstractmethod
    async def show(self, frame: Frame, level: int) -> None:
        """Send a frame at a brightness from 0 (power off) to 255.

        Returns when the wall can take the next one. A broken link raises nothing: the client
        keeps the newest frame and level, and sends them whenever the wall comes back.
        """

    @abstractmethod
    def diagnostics(self) -> dict[str, Any]:
        """Return counters and settings that help with a bug report, without addresses."""

    async def identify(self, labels: Frame) -> None:
        """Show a picture that labels each part, while the user arranges them."""
        await self.show(labels, FULL)

    def _report(self, *, available: bool, missing: tuple[str, ...] = ()) -> None:
        if (available, missing) != (self.available, self.missing):
            self.available, self.missing = available, missing
            if self.on_change:
                self.on_change()
