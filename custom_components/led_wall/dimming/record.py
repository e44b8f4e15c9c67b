"""What is stored about a wall's level, so that it outlasts Home Assistant."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from ..base.level import Level
from .wanted import Fade, Waiting, Wanted


@dataclass(frozen=True, slots=True)
class Record:
    """The part of a `Keeper` that is stored."""

    wanted: Wanted | None = None
    differing: Mapping[str, Level] = field(default_factory=dict)
    """Cabinets that had a level of their own when the wall's was adopted."""
    saved_brightness: int | None = None
    """What Save stored in the cabinets, and what they therefore start at."""
    automatic: bool = False
    after_release: bool = False

    def as_dict(self) -> dict[str, Any]:
        """Return the form that is stored."""
        stored = asdict(self)
        if self.wanted:
            stored["wanted"]["waiting"] = [str(part.name) for part in self.wanted.waiting]
        return stored

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Read the stored form. A missing key has its default."""
        fields = dict(stored)
        if wanted := stored.get("wanted"):
            fade, power_fade = wanted.get("fade"), wanted.get("power_fade")
            fields["wanted"] = Wanted(
                Level(**wanted["goal"]),
                Fade(**fade) if fade else None,
                Fade(**power_fade) if power_fade else None,
                Waiting(sum(Waiting[name].value for name in wanted.get("waiting", ()))),
            )
        differing = stored.get("differing", {})
        fields["differing"] = {name: Level(**level) for name, level in differing.items()}
        return cls(**fields)
