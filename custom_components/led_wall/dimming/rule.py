"""The rule for staying dim, which says who is right when a wall isn't at the wanted level.

Cabinets forget their level without power, and people change it with other tools. We can't always
tell which happened, so where there is doubt the darker level wins.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto


class Action(Enum):
    """What to do about a difference."""

    WRITE = auto()
    """Set the wall to the wanted level."""
    ADOPT = auto()
    """Make the darkest cabinet's level the wanted one."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Facts:
    """What is known about one reading of a wall."""

    nothing_wanted: bool = False
    hold: bool = False
    """The user has chosen to always hold Home Assistant's level."""
    after_release: bool = False
    """This is the first reading since the link was left to another program."""
    command_waiting: bool = False
    """A command that sets the level hasn't reached the wall."""
    command_darker: bool = False
    """A command is waiting that leads to a level below the darkest cabinet's."""
    some_unchanged: bool = False
    """At least one cabinet is as we left it."""
    darker: bool = False
    """The darkest cabinet is darker than is wanted."""
    at_saved_level: bool = False
    """Every cabinet is at the level that Save stored in it."""
    stayed_available: bool = False
    after_gap: bool = False
    """We weren't watching: the link or cabinets were lost, or Home Assistant restarted."""
    fading_down: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    """One line of the rule."""

    reason: str
    fits: Callable[[Facts], bool]
    action: Action


WRITE, ADOPT = Action.WRITE, Action.ADOPT

RULE = (
    Row("nothing is wanted yet", lambda f: f.nothing_wanted, ADOPT),
    Row("the level is held", lambda f: f.hold, WRITE),
    Row("a command is darker", lambda f: f.after_release and f.command_darker, WRITE),
    Row("the link was released", lambda f: f.after_release, ADOPT),
    Row("a command is waiting", lambda f: f.command_waiting, WRITE),
    Row("not every cabinet has changed", lambda f: f.some_unchanged, WRITE),
    Row("it restarted", lambda f: f.darker and f.at_saved_level and f.stayed_available, WRITE),
    Row("it is darker", lambda f: f.darker, ADOPT),
    Row("it is brighter after a gap", lambda f: f.after_gap, WRITE),
    Row("it is brighter during a fade down", lambda f: f.fading_down, WRITE),
    Row("someone turned it up", lambda _: True, ADOPT),
)


def decide(facts: Facts) -> Row:
    """Return the first row that fits."""
    return next(row for row in RULE if row.fits(facts))
