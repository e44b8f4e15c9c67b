"""The interface through which a controlled wall is dimmed."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from enum import Enum, auto

from ..base.level import Level, Reading

ONLY_SCREEN = "wall"
"""The id of the screen on a controller that can't have more than one."""
PRESET_TIME = 15.0
"""For how many seconds a preset may still change the level. No source gives the real time."""


class Extent(Enum):
    """How many cabinets to read. A controller that reports all at once may always return all."""

    ONE = auto()
    NEXT = auto()
    """The next few, so that every cabinet has its turn."""
    ALL = auto()


class Choice(ABC):
    """A screen's inputs, or its presets."""

    assumed: bool
    """The controller can't be asked, so `current` is what was last selected."""
    experimental: bool = False
    """No owner has confirmed the commands."""

    @property
    @abstractmethod
    def options(self) -> Sequence[str]:
        """Return the names to choose from."""

    @property
    @abstractmethod
    def current(self) -> str | None:
        """Return the selected option, if it is known."""

    @abstractmethod
    async def select(self, option: str) -> None:
        """Switch to one of the options."""


class Screen(ABC):
    """Cabinets that share one level. Its methods raise LinkError when the link fails."""

    id: str = ONLY_SCREEN
    """Tells the screens of one controller apart. It is stored, and is part of unique ids."""
    name: str = ""
    """What its owner calls it. Only a controller with several screens needs this."""
    step_interval: float
    """The shortest time between two writes of a fade, in seconds."""
    takes_blind_writes: bool
    """Whether a write costs nothing, and may reach cabinets that can't be read."""

    inputs: Choice | None = None
    presets: Choice | None = None

    @property
    @abstractmethod
    def connected(self) -> bool:
        """Return whether the level can be read and written."""

    @property
    def own_black(self) -> bool:
        """Return whether the controller is known to send black, whatever the cabinets' level is."""
        return False

    @property
    def unsettled(self) -> bool:
        """Return whether a preset was loaded so recently that it may still change the level."""
        return False

    async def end_own_black(self) -> None:  # noqa: B027
        """End the controller's own black. Only a user's command to switch on leads here."""

    @abstractmethod
    async def read_level(self, extent: Extent, also: Collection[str] = ()) -> Reading:
        """Read some cabinets' levels, and also those of the cabinets named."""

    @abstractmethod
    async def write_level(self, level: Level) -> None:
        """Set every cabinet: a blackout before the brightness, and its end after it."""

    @abstractmethod
    async def write_brightness(self, brightness: int) -> None:
        """Set every cabinet's brightness, and leave any blackout alone."""

    @abstractmethod
    async def resume_automatic(self) -> bool:
        """Switch the controller's auto brightness back on. Return whether it could be."""
