"""What is stored about a light, so that it outlasts Home Assistant.

Both records go into one JSON object for each light. A missing key has its default.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from ..base.level import Level
from .aim import Aim, ByHand, Rise, Sunset
from .plan import Mode, Plan
from .sun import Phase
from .wanted import UNKNOWN_BRIGHTNESS, Fade, Waiting, Wanted

type Json = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Opening:
    """A state of the entity that the option `on_while` names."""

    entity_id: str
    is_open: bool


@dataclass(frozen=True, slots=True)
class IntentRecord:
    """The part of an `Intent` that is stored."""

    aim: Aim | None = None
    plan: Plan = field(default_factory=Plan)
    opening: Opening | None = None
    """The last state that the wall was switched for."""

    def as_dict(self) -> dict[str, Any]:
        """Return the form that is stored."""
        stored: dict[str, Any] = {"plan": asdict(self.plan)}
        if self.opening:
            stored["opening"] = asdict(self.opening)
        if self.aim:
            stored |= asdict(self.aim)
            stored["wanted"]["waiting"] = [part.name for part in self.aim.wanted.waiting]
        return stored

    @classmethod
    def from_dict(cls, stored: Json, first_plan: Plan) -> Self:
        """Read the stored form. A light that has stored no plan gets `first_plan`."""
        plan = first_plan
        if fields := stored.get("plan"):
            plan = Plan(Mode(fields["mode"]), fields["day_percent"], fields["night_percent"])
        opening = None
        if fields := stored.get("opening"):
            opening = Opening(**fields)
        return cls(_aim(stored), plan, opening)


def _aim(stored: Json) -> Aim | None:
    if not stored.get("wanted"):
        return None
    by_hand = None
    if fields := stored.get("by_hand"):
        by_hand = ByHand(fields["since"], Phase(fields["phase"]), fields["phase_ends"])
    rise = None
    if fields := stored.get("rise"):
        rise = Rise(fields["before"], Sunset(**fields["sunset"]))
    return Aim(_wanted(stored["wanted"]), by_hand, rise, stored.get("fade_reached"))


def _wanted(stored: Json) -> Wanted:
    waiting = Waiting.NOTHING
    for name in stored.get("waiting", ()):
        waiting |= Waiting[name]
    return Wanted(
        Level(**stored["goal"]),
        _fade(stored.get("fade")),
        _fade(stored.get("power_fade")),
        waiting,
        stored.get("next_brightness", UNKNOWN_BRIGHTNESS),
    )


def _fade(stored: Json | None) -> Fade | None:
    if stored is None:
        return None
    return Fade(**stored)


@dataclass(frozen=True, slots=True)
class KeeperRecord:
    """The part of a `Keeper` that is stored."""

    left: frozenset[Level] = frozenset()
    """Levels that we may have left on the wall."""
    writing: bool = True
    """We may also have left any level that the stored `Wanted` has passed since."""
    differing: Mapping[str, Level] = field(default_factory=dict)
    """Cabinets that had a level of their own when the wall's was adopted."""
    saved_brightness: int | None = None
    """What Save stored in the cabinets, and what they therefore start at."""
    automatic: bool = False
    automatic_left_off: bool = False
    own_black: bool = False
    after_release: bool = False

    def as_dict(self) -> dict[str, Any]:
        """Return the form that is stored."""
        return asdict(self) | {"left": [asdict(level) for level in sorted(self.left)]}

    @classmethod
    def from_dict(cls, stored: Json) -> Self:
        """Read the stored form."""
        differing = stored.get("differing", {})
        return cls(
            left=frozenset(Level(**level) for level in stored.get("left", ())),
            writing=stored.get("writing", True),
            differing={name: Level(**level) for name, level in differing.items()},
            saved_brightness=stored.get("saved_brightness"),
            automatic=stored.get("automatic", False),
            automatic_left_off=stored.get("automatic_left_off", False),
            own_black=stored.get("own_black", False),
            after_release=stored.get("after_release", False),
        )
