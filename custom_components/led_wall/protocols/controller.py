"""The interface of a wall that takes its picture from a video input."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import DeviceError, LinkError
from .exchanges import ExchangeLog
from .screen import Screen

type Check = Callable[[], Awaitable[None]]

FULL_COUNTER = 0xFFFF
"""Where a cabinet's count of bit errors stops."""


def port_of(label: str) -> str:
    """Return the card and port of a cabinet's label, which name its cable: 1-2 for 1-2-3."""
    return label.rpartition("-")[0]


@dataclass(frozen=True, slots=True)
class CabinetInfo:
    """What doesn't change about a cabinet."""

    label: str
    """Its place in the wiring, such as 1-2-3. Its device's identifier is made from this."""
    model: str | None
    firmware: str | None
    box: Sequence[int] | None = None
    """Left, top, width and height in pixels, where the controller tells."""
    measures_humidity: bool = False
    detects_smoke: bool = False


@dataclass(frozen=True, slots=True)
class CabinetReading:
    """What a cabinet measures. None where it has no valid reading."""

    temperature: float | None = None
    voltage: float | None = None
    humidity: float | None = None
    smoke: bool = False
    bit_errors: int | None = None
    """The total that it has counted on its cable. Only its growth means anything."""


@dataclass(frozen=True, slots=True)
class Snapshot:
    """The cabinets as they were last read, by label."""

    readings: Mapping[str, CabinetReading] = field(default_factory=dict)
    """Of the cabinets that answer."""
    lost: frozenset[str] = frozenset()
    """The expected cabinets that don't."""


class RivalError(LinkError):
    """The link failed in a way that suggests that another program has taken it."""


class LockedError(DeviceError):
    """Another program holds the controller's lock."""


class Controller(ABC):
    """A controller and its cabinets. Its owner decides when to poll and when to try again."""

    manufacturer: str
    model: str
    firmware: str | None
    expected: Sequence[CabinetInfo]
    """The cabinets that the wall should have, in wiring order."""
    screens: Sequence[Screen]
    exchanges: ExchangeLog
    experimental_bit_errors = False
    """Whether nobody has yet seen a count of bit errors come through such a controller."""

    on_lost: Callable[[DeviceError], None] | None = None
    """Called when the link fails between two requests."""

    @property
    @abstractmethod
    def connected(self) -> bool:
        """Return whether commands can be sent."""

    @abstractmethod
    async def poll(self, *, correct_level: Check, check_level: Check) -> None:
        """Read everything, after connecting if need be, or raise DeviceError.

        A large wall can take seconds to read, so await `correct_level` as soon as the controller or
        a lost cabinet answers. Await `check_level` once, when the lost cabinets are known.
        """

    @abstractmethod
    def snapshot(self) -> Snapshot:
        """Return the newest readings."""

    @abstractmethod
    def abandon(self) -> None:
        """Give up on a link that has failed. The next poll connects again."""

    @abstractmethod
    async def stop_reading(self) -> None:
        """End any poll that is under way, and keep the link."""

    @abstractmethod
    async def disconnect(self) -> None:
        """Let go of the link, and leave no task. The next poll connects again."""

    @abstractmethod
    def diagnostics(self) -> dict[str, Any]:
        """Return the readings that help with a bug report, without addresses."""
