"""The rule for controlled walls: who is right when a wall isn't at the wanted level.

Cabinets forget their level without power, and people change it with other tools. We can't always
tell which happened. On our own guess, a wall is never brighter than was asked while the sun is
down, and never darker than was asked while it is up.

The first row of `RULE` that fits says what is wanted from now on. The wall is then set to that.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ..base.level import Level
from .situation import Situation
from .wanted import Waiting, Wanted

# Outcomes


def write(case: Situation) -> Wanted:
    """Keep what is wanted."""
    return case.wanted


def write_off(case: Situation) -> Wanted:
    """Keep the wall dark by blacking out its cabinets."""
    goal = replace(case.wanted.goal, blackout=True)
    return replace(case.wanted, goal=goal, power_fade=None)


def write_fade_from_there(case: Situation) -> Wanted:
    """Keep what is wanted, but let its fade begin where the wall is."""
    return case.wanted.fading_from(case.darkest.output, case.now)


def adopt(case: Situation) -> Wanted:
    """Take the wall's level. If it was only switched on or off, take only that."""
    found = case.darkest
    before = replace(found, blackout=not found.blackout)
    if before in case.left and found not in case.left:
        goal = replace(case.wanted.goal, blackout=found.blackout)
        return replace(case.wanted, goal=goal, power_fade=None, waiting=Waiting.NOTHING)
    return Wanted(found)


def adopt_up_to_plan(case: Situation) -> Wanted:
    """Take the wall's level, but no more than the brightness that it was to come on at."""
    brightness = min(case.darkest.brightness, case.wanted.brightness)
    return Wanted(replace(case.darkest, brightness=brightness))


def adopt_what_is_darker(case: Situation) -> Wanted:
    """Let a waiting command decide what it sets. For the rest, the darker level wins."""
    wanted = case.wanted
    found = case.darkest
    if case.after_release and not case.switching:
        # The other program's on or off counts, whichever it is.
        wanted = replace(wanted, goal=replace(wanted.goal, blackout=False), power_fade=None)
    if Waiting.BRIGHTNESS not in wanted.waiting and 0 < found.brightness < wanted.goal.brightness:
        wanted = replace(wanted, goal=replace(wanted.goal, brightness=found.brightness))
    if found.output or case.switching:
        return wanted.fading_from(found.output, case.now)
    if not found.brightness:
        return Wanted(found, next_brightness=wanted.brightness)
    return Wanted(replace(wanted.goal, blackout=True), waiting=wanted.waiting)


_ADOPTING = (adopt, adopt_up_to_plan, adopt_what_is_darker)

# Conditions that take more than a line


def _held(case: Situation) -> bool:
    return case.hold and (bool(case.changed) or case.own_black_lost)


def _as_we_left_it(case: Situation) -> bool:
    if not case.changed:
        return True
    # After a release the darkest cabinet counts, so one that restarted doesn't cost the sunrise.
    return case.after_release and case.darkest in case.left and case.darkest != case.wanted.goal


def _restarted_against_the_promise(case: Situation) -> bool:
    if not case.restarted:
        return False
    if case.night:
        return case.target < case.start_up
    # The last level that auto brightness set was nobody's wish, and nobody would dim it again.
    return case.start_up < case.target and not case.automatic_lost


def _darker_command_after_release(case: Situation) -> bool:
    return case.after_release and case.waiting and adopt_what_is_darker(case).goal < case.darkest


def _dimmed_while_a_command_waited(case: Situation) -> bool:
    if not case.waiting or case.after_release or case.restarted:
        return False
    return case.all_changed and adopt_what_is_darker(case) != case.wanted


def _knob_left_zero_at_night(case: Situation) -> bool:
    was_at_zero = case.target == Level(0, blackout=False)
    turned = case.all_changed and not case.at_start_up and not case.after_gap
    return was_at_zero and turned and case.night and case.has_plan


def _darker_but_above_the_end_of_a_fade_down(case: Situation) -> bool:
    return case.darker and case.fading_down and case.wanted.goal.output < case.darkest.brightness


@dataclass(frozen=True, slots=True)
class Row:
    """One line of the rule."""

    reason: str
    fits: Callable[[Situation], bool]
    outcome: Callable[[Situation], Wanted]


RULE = (
    Row("nothing is wanted yet", lambda case: case.is_new, adopt),
    Row("the level is held", _held, write),
    Row(
        "the processor was black, and has forgotten that",
        lambda case: case.own_black_lost and not case.switching,
        write_off,
    ),
    Row(
        "it is as we left it, and a fade down is waiting",
        lambda case: not case.changed and case.waiting and case.fading_down,
        write_fade_from_there,
    ),
    Row("it is as we left it", _as_we_left_it, write),
    Row("it restarted, too bright or too dark", _restarted_against_the_promise, write),
    Row(
        "a darker command waited for the link", _darker_command_after_release, adopt_what_is_darker
    ),
    Row(
        "it was dimmed while a command waited", _dimmed_while_a_command_waited, adopt_what_is_darker
    ),
    Row("a command is waiting", lambda case: case.waiting and not case.after_release, write),
    Row("the knob has left 0 at night, with a plan", _knob_left_zero_at_night, adopt_up_to_plan),
    Row(
        "it is brighter at night, with a plan",
        lambda case: case.brighter and case.night and case.has_plan,
        write,
    ),
    Row("the link was released", lambda case: case.after_release, adopt),
    Row("not every cabinet has changed", lambda case: not case.all_changed, write),
    Row(
        "it is ahead of a fade down", _darker_but_above_the_end_of_a_fade_down, adopt_what_is_darker
    ),
    Row("it is darker", lambda case: case.darker, adopt),
    Row("it is brighter after a gap", lambda case: case.after_gap, write),
    Row("it is brighter during a fade down", lambda case: case.fading_down, write),
    Row(
        "we had it off, and it is lit at its start-up level",
        lambda case: case.at_start_up and not case.target.output,
        write,
    ),
    Row("someone turned it up", lambda _: True, adopt),
)


def _keeps_own_level(level: Level, case: Situation) -> bool:
    """Return whether a cabinet may stay brighter than the adopted level, as if matched by eye."""
    if case.is_new:
        return True
    restarted = case.after_gap and level == case.start_up
    if restarted and (case.night or not case.after_release):
        return False
    if not case.target < level:
        return True
    if case.waiting or (case.night and case.has_plan):
        return False
    return case.after_release or not case.after_gap


def _resumes_automatic(case: Situation) -> bool:
    """Return whether it was a power cut that switched auto brightness off."""
    if not (case.automatic_lost and case.after_gap) or case.after_release:
        return False
    last_seen = max(case.left, default=case.target)
    levels = case.reading.levels.values()
    return any(level == case.start_up or last_seen < level for level in levels)


def ends_own_black(delivered: Wanted) -> bool:
    """Return whether to end the processor's black, now that this has reached the cabinets."""
    return Waiting.POWER in delivered.waiting and not delivered.goal.blackout


@dataclass(frozen=True, slots=True)
class Decision:
    """All that follows from one reading."""

    case: Situation
    reason: str
    wanted: Wanted
    adopts: bool
    """Something of the wall's level is taken over, so it must have been read whole."""
    differing: Mapping[str, Level]
    """If it adopts: the cabinets that are left at a level of their own."""
    resumes_automatic: bool


def decide(case: Situation) -> Decision:
    """Apply the first row that fits."""
    row = next(row for row in RULE if row.fits(case))
    differing = {
        name: level
        for name, level in case.reading.levels.items()
        if level != case.darkest and _keeps_own_level(level, case)
    }
    return Decision(
        case=case,
        reason=row.reason,
        wanted=row.outcome(case),
        adopts=row.outcome in _ADOPTING,
        differing=differing,
        resumes_automatic=_resumes_automatic(case),
    )
