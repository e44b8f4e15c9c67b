"""How bright a wall is, and what its cabinets report of that."""

from collections.abc import Mapping
from dataclasses import dataclass

FULL = 255


def from_percent(percent: float) -> int:
    """Return a brightness from 1 to 255, rounded as `light.turn_on` rounds it."""
    return max(1, round(percent * FULL / 100))


@dataclass(frozen=True, slots=True)
class Level:
    """A brightness from 0 to 255, and whether a blackout hides it."""

    brightness: int
    blackout: bool

    @property
    def output(self) -> int:
        """Return the light that the wall gives, from 0 to 255."""
        return 0 if self.blackout else self.brightness

    def __lt__(self, other: Level) -> bool:
        """Return whether this gives less light. If both give the same, compare their brightness."""
        return (self.output, self.brightness) < (other.output, other.brightness)


@dataclass(frozen=True, slots=True)
class Reading:
    """The levels of the cabinets that were asked and answered."""

    levels: Mapping[str, Level]
    """Keyed by a name for each cabinet that stays the same between readings."""
    partial: bool = False
    """Some cabinets weren't asked."""
    cabinets_lost: bool = False
    """Some cabinets don't answer."""
    after_gap: bool = False
    """A cabinet has only just gone or come back, or there is another sign of a restart."""
    automatic: bool = False
    """The controller sets the brightness by itself."""
    own_black: bool = False
    """The controller is known to send black, whatever the cabinets' level is."""
