"""The interface between the player and the client of any pixel wall."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import DeviceError, LinkError
from ..base.level import FULL
from .exchanges import ExchangeLog

type Frame = NDArray[np.uint8]
"""Height x width x 3, RGB. Nobody may modify a frame after passing it on."""

type Size = tuple[int, int]
"""Width and height in pixels."""

type Problems = Mapping[str, Mapping[str, str]]
"""For each problem, its key among the translations' `issues`, and that text's placeholders."""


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
    firmware: str | None = None
    """Known once the wall has answered, if it tells."""
    address: str
    """Where we look for the wall, as its owner knows it. Keep it out of diagnostics."""
    size: Size
    """`start` may correct it. From then on it is fixed: see `resized`."""
    frame_interval: float
    """The shortest time between two frames, in seconds."""

    views = 1
    """Two for a 3D wall. A frame that is twice as wide holds each eye's picture, left first."""

    fault: DeviceError | None = LinkError("wall_silent")
    """Why the wall is unavailable, or None while it is available. The owner logs it.

    Its details may hold addresses, so only its key belongs in diagnostics.
    """
    missing: tuple[str, ...] = ()
    """The names of the parts that don't answer."""

    problems: Problems = MappingProxyType({})
    """What spoils the picture, and only the user can put right."""
    resized = False
    """The wall has another size than `size`. The owner must replace this client with a new one."""
    kept: Mapping[str, Any] = MappingProxyType({})
    """What the client must know after a restart. The owner stores it and sets it before `start`."""

    may_idle = True
    """Set by the owner. While false, `idle` and `stop` must not bring the wall's own content on."""

    on_change: Callable[[], None] | None = None
    """Called on the event loop after anything from `fault` to `kept` changed.

    A new fault with the same key as the last one doesn't count as a change.
    """
    on_switch: Callable[[bool], None] | None = None
    """Called on the event loop when someone has switched the wall on (True) or off at the wall.

    The owner takes that over, and gives the client a level to match. It may be told twice.
    """

    @cached_property
    def exchanges(self) -> ExchangeLog:
        """Return the log in which the client notes what it sends and receives."""
        return ExchangeLog()

    @property
    def available(self) -> bool:
        """Return whether the wall can be reached."""
        return self.fault is None

    @abstractmethod
    async def start(self) -> None:
        """Try once to reach the wall. If that fails, set `fault` and keep trying until `stop`.

        Raise DeviceError, and leave nothing open, only for a fault that waiting can't mend.
        All other methods work whether or not the wall has ever answered.
        """

    @abstractmethod
    async def stop(self) -> None:
        """Close the link and leave no task or thread. A wall that is off must stay dark."""

    @abstractmethod
    async def show(self, frame: Frame, level: int) -> None:
        """Send a frame at a brightness from 0 (power off) to 255.

        Returns when the wall can take the next one. A broken link raises nothing: the client
        keeps the newest frame and level, and sends them whenever the wall comes back.
        """

    async def idle(self, black: Frame, level: int) -> None:
        """Be on with nothing to show. A wall that has content of its own may return to that."""
        await self.show(black, level)

    async def prepare_to_light(self, *, insist: bool) -> None:  # noqa: B027
        """Get ready for a command that lights the wall. This takes a moment at most.

        A wall with a switch of its own calls `on_switch` now for any use of it so far, so that
        the older wish can't undo the newer one. With `insist`, a wall that may be dark without
        our knowing is lit anew, even if it blinks.
        """

    @abstractmethod
    def diagnostics(self) -> dict[str, Any]:
        """Return counters and settings that help with a bug report, without addresses."""

    async def identify(self, labels: Frame) -> None:
        """Show a picture that labels each part, while the user arranges them."""
        await self.show(labels, FULL)

    def _report(self, fault: DeviceError | None, missing: tuple[str, ...] = ()) -> None:
        changed = _key(fault) != _key(self.fault) or missing != self.missing
        if fault and changed:
            self.exchanges.note_failure("unavailable", fault)
        self.fault = fault
        self.missing = missing
        if changed:
            self._changed()

    def _changed(self) -> None:
        if self.on_change:
            self.on_change()


def _key(fault: DeviceError | None) -> str | None:
    if fault is None:
        return None
    return fault.key
