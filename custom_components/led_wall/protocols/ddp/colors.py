"""Turns pixels into the bytes that a receiver's LEDs take."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...base.level import FULL

_STAYS_LIT = 32
"""Values from here up never round to black. Lifting darker ones would turn shadows grey."""
_FAINTEST = 0.6
"""The least light that still rounds to an LED's first step."""
_UNCHANGED = bytes(range(256))


@dataclass(frozen=True, slots=True)
class Colors:
    """How a receiver takes its colours."""

    gamma: float = 1.0
    """The curve from the picture's values to the LEDs' light."""
    receiver_gamma: float = 1.0
    """The curve that the receiver applies by itself, which is left out of what we send.

    For a receiver that does all of the correction, give its gamma in both fields.
    """
    order: str = "RGB"
    rgbw: bool = False

    @property
    def channels(self) -> int:
        """Return the bytes for each LED."""
        return 4 if self.rgbw else 3

    def encode(self, pixels: NDArray[np.uint8], level: int) -> NDArray[np.uint8]:
        """Return RGB pixels, dimmed to a level, as a flat array of the receiver's bytes."""
        table = _table(level, self.gamma, self.receiver_gamma)
        if table != _UNCHANGED:
            # This is several times faster than indexing with numpy, or than bytes.translate.
            pixels = np.frombuffer(bytearray(pixels.ravel().data).translate(table), np.uint8)
        if self.order == "RGB" and not self.rgbw:
            return pixels.ravel()
        leds = pixels.reshape(-1, 3)
        planes = [leds[:, "RGB".index(color)] for color in self.order]
        if self.rgbw:
            white = np.minimum(np.minimum(planes[0], planes[1]), planes[2])
            planes = [*(plane - white for plane in planes), white]
        return np.stack(planes, axis=1).ravel()


@lru_cache(maxsize=64)
def _table(level: int, gamma: float, receiver_gamma: float) -> bytes:
    """Return the byte to send for each value.

    The level scales the light, after gamma. Before it, 10 % would leave an LED only two steps.
    """
    light = level * np.linspace(0, 1, 256) ** gamma
    if level:
        light[_STAYS_LIT:] = light[_STAYS_LIT:].clip(min=_FAINTEST)
    sent: NDArray[np.float64] = FULL * (light / FULL) ** (1 / receiver_gamma)
    return sent.round().astype(np.uint8).tobytes()
