"""How bright a wall is, and what its cabinets report of that."""

from collections.abc import Mapping
from dataclasses import dataclass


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
    """Some cabinets don't answer, or have only just come back."""
    automatic: bool = False
    """The controller sets the brightness by itself."""
