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
        """Return whether this is darker. Of two black walls, it is the one that comes on darker."""
        return (self.output, self.brightness) < (other.output, other.brightness)


@dataclass(frozen=True, slots=True)
class Reading:
    """The levels of the cabinets that were asked and answered."""

    levels: Mapping[str, Level]
    """By a name that stays the same for each cabinet."""
    partial: bool = False
    """Some cabinets weren't asked."""
    cabinets_lost: bool = False
    """Some cabinets don't answer, or have only just come back."""
    automatic: bool = False
    """The controller sets the brightness by itself."""
