"""Whatever happens, a wall ends at exactly the level that was asked for or planned.

`owner.py` lists the exemptions. Set LED_WALL_HISTORIES to try more histories than CI does.
"""

import math
import os
from dataclasses import replace

import pytest

from custom_components.led_wall.common.dimmer import Dimmer
from custom_components.led_wall.dimming import aim, record, rule
from custom_components.led_wall.dimming.aim import Aim, Sunset
from custom_components.led_wall.dimming.intent import Intent
from custom_components.led_wall.dimming.keeper import Keeper
from custom_components.led_wall.dimming.wanted import Fade, Wanted

from .owner import Exemption
from .stories import ControlledHistory, PixelHistory, run_histories

HISTORIES = int(os.environ.get("LED_WALL_HISTORIES", "300"))


@pytest.mark.parametrize("sort", [ControlledHistory, PixelHistory])
def test_any_history(sort):
    checks = run_histories(sort, HISTORIES)
    exact = checks.pop(None)
    print(f"{exact} checks demanded one level, and {checks.total()} had an exemption")  # noqa: T201
    assert checks.total() < exact / 10
    if sort is ControlledHistory:
        assert set(checks) == set(Exemption), "an exemption is never needed"


@pytest.mark.parametrize("row", rule.RULE, ids=lambda row: row.reason)
def test_each_row_of_the_rule_is_needed(monkeypatch, row):
    rows = [each for each in rule.RULE if each is not row]
    monkeypatch.setattr(rule, "RULE", [*rows, rule.Row("no row fits", lambda _: True, rule.write)])
    with pytest.raises(AssertionError):
        run_histories(ControlledHistory, HISTORIES)


async def _nothing(*_):
    pass


def _switched_ending_the_fade(self, now, seconds, *, on, switched=Wanted.switched):
    return switched(replace(self, fade=None), now, seconds, on=on)


def _always_dropping(self, reached, now, sun, in_sight=Aim.in_sight):
    return in_sight(self, reached, now, replace(sun, elevation=lambda _: -90))


ENGINE_FAULTS = {
    "a fade jumps to its end": (Fade, "at", lambda _fade, _now, target: target),
    "a fade isn't stored": (record, "_fade", lambda _: None),
    "switching ends a fade": (Wanted, "switched", _switched_ending_the_fade),
    "a fade up is completed at night": (Aim, "out_of_sight", lambda self: self),
    "a fade up is dropped by day": (Aim, "in_sight", _always_dropping),
    "a fade down is left half way": (Dimmer, "park", _nothing),
    "a fade ignores a corrected clock": (Aim, "shifted", lambda self, *_: self),
    "a sunrise waits past sunset": (Sunset, "has_come", lambda *_: False),
    "a bright level set by hand lasts all night": (aim, "BRIGHTER_BY_HAND", math.inf),
    "a level set by hand never lasts": (Aim, "_is_by_hand", lambda *_: False),
}
CONTROLLED_FAULTS = {
    "a fade takes no steps": (Wanted, "next_change", lambda *_: None),
    "a fade's steps look like the knob": (Keeper, "_note_written", lambda *_: None),
    "a fade jumps up to where it should be": (Wanted, "fading_from", lambda self, *_: self),
    "a failed command is sent later": (Intent, "command_failed", lambda *_: None),
    "a long outage drops no command": (Intent, "lose_wall", lambda _: None),
    "auto brightness never comes back": (rule, "_resumes_automatic", lambda _: False),
    "auto brightness always comes back": (
        rule,
        "_resumes_automatic",
        lambda case: case.automatic_lost,
    ),
    "the processor's black never ends": (rule, "ends_own_black", lambda _: False),
    "any command ends the processor's black": (
        rule,
        "ends_own_black",
        lambda new: bool(new.waiting),
    ),
    "a restarted cabinet counts as matched": (rule, "_keeps_own_level", lambda *_: True),
}


@pytest.mark.parametrize(
    ("sort", "fault"),
    [
        *((sort, fault) for sort in (ControlledHistory, PixelHistory) for fault in ENGINE_FAULTS),
        *((ControlledHistory, fault) for fault in CONTROLLED_FAULTS),
    ],
)
def test_a_broken_engine_is_noticed(monkeypatch, sort, fault):
    monkeypatch.setattr(*(ENGINE_FAULTS | CONTROLLED_FAULTS)[fault])
    with pytest.raises(AssertionError):
        run_histories(sort, HISTORIES)
