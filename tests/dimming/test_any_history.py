"""Whatever happens, a wall ends up no brighter than people expect.

The expectation is a person's, and uses none of the rule's code. Set LED_WALL_HISTORIES to try more
histories: 2500 makes over 100,000 steps.
"""

import asyncio
import os
import sys
from dataclasses import dataclass, replace

from hypothesis import settings, strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from custom_components.led_wall.base.level import Level
from custom_components.led_wall.dimming.wanted import Command

from .world import CABINETS, GRACE, Home

BRIGHTNESS = st.sampled_from([1, 10, 26, 60, 61, 128, 204, 254, 255])
TRANSITION = st.sampled_from([0, 0, 4, 20, 60])
COMMANDS = st.one_of(
    st.builds(Command, st.just(True), st.none() | BRIGHTNESS, TRANSITION),
    st.builds(Command, st.just(False), st.none(), TRANSITION),
    st.builds(Command, st.none(), BRIGHTNESS, TRANSITION, st.booleans()),
)
SOME_CABINETS = st.sets(st.integers(0, CABINETS - 1), min_size=1)
EVERY_CABINET = set(range(CABINETS))


@dataclass
class Expectation:
    """What a person who has seen everything would expect, once things are quiet."""

    brightness: int
    on: bool
    exact: bool = True
    """Nothing has happened that excuses a darker wall."""
    tool: Level | None = None
    """What another tool set, if that was the last thing asked and Home Assistant could see it."""

    def asked(self, command):
        self.tool = None
        self.on = self.on if command.on is None else command.on
        if command.only_dim:
            self.brightness = min(self.brightness, command.brightness)
        else:
            self.brightness = command.brightness or self.brightness

    def or_else(self, brightness, on):
        """Allow for something else that nobody could be blamed for."""
        self.brightness, self.on = max(self.brightness, brightness), self.on or on
        self.exact, self.tool = False, None


class AnyHistory(RuleBasedStateMachine):
    steps = 0

    def __init__(self):
        super().__init__()
        self.loop = asyncio.new_event_loop()
        self.run = self.loop.run_until_complete

    def teardown(self):
        try:
            if hasattr(self, "home") and not sys.exception():
                self.all_goes_quiet()
        finally:
            self.loop.close()

    def check_invariants(self, *args, **kwargs):
        AnyHistory.steps += 1
        return super().check_invariants(*args, **kwargs)

    @initialize(hold=st.sampled_from([False, False, False, True]), brightness=BRIGHTNESS)
    def set_up(self, hold, brightness):
        self.home = Home(self._we_raised_a_cabinet, hold=hold)
        self.wall = self.home.wall
        self.wall.levels = [Level(brightness, False)] * CABINETS
        self.expected = Expectation(brightness, True)
        self.home.start()
        self._begin_afresh()
        self.all_goes_quiet()

    def _begin_afresh(self):
        self.brightest_asked = self.expected.brightness
        self.restarted_unseen = set()
        self.command_unfinished = self.rising = False
        self.outage = 0
        self.before_outage = None
        """What is expected if the light's commands in this outage never get to brighten it."""
        self.disturbed = False

    def _we_raised_a_cabinet(self, output):
        assert output <= max(self.brightest_asked, self.expected.brightness), "a flash"

    def _allow(self, brightness, on):
        for expectation in filter(None, (self.expected, self.before_outage)):
            expectation.or_else(brightness, on)
        self.brightest_asked = max(self.brightest_asked, brightness)

    # People

    @precondition(lambda self: self.home.dimmer)
    @rule(command=COMMANDS, during_poll=st.none() | st.integers(0, 6))
    def command(self, command, during_poll):
        home, expected = self.home, self.expected
        if command.on is not None and not home.available:
            return
        self.brightest_asked = max(self.brightest_asked, command.brightness or 0)
        dimmer = home.dimmer

        async def send():
            for _ in range(during_poll or 0):
                await asyncio.sleep(0)
            return await home.attempt(dimmer.command(command))

        async def both():
            polls = [home.attempt(home.poll())] if during_poll is not None else []
            return (await asyncio.gather(send(), *polls))[0]

        before, self.disturbed = (expected.brightness, expected.on), True
        self._note_outage(command)
        self.rising |= command.transition > 0 and not command.only_dim
        if self.run(both()):
            expected.asked(command)
        elif home.dimmer is None:
            # The call never returned, so it may or may not have been carried out.
            expected.asked(command)
            self._allow(*before)
        else:
            expected.exact, expected.tool = False, None
        if home.released:
            # The other program is in charge, unless the command is darker.
            expected.exact = False
        self.command_unfinished |= not self.wall.connected or self.wall.refuses
        self.command_unfinished |= self.wall.unpowered == EVERY_CABINET
        self.command_unfinished |= not home.dimmer

    def _note_outage(self, command):
        if self.wall.plugged:
            self.before_outage = None
        elif not (self.before_outage or self.command_unfinished) and self.home.available:
            self.before_outage = replace(self.expected, exact=False, tool=None)
        if self.before_outage and command.on is None:
            self.before_outage.asked(command)

    @rule(brightness=BRIGHTNESS, blackout=st.booleans(), takes_link=st.booleans())
    def another_tool(self, brightness, blackout, takes_link):
        home, level = self.home, Level(brightness, blackout)
        if takes_link:
            home.lose_link()
        unseen = level in self.wall.levels or level == self.wall.stored
        self.wall.levels = [level] * CABINETS
        self._allow(brightness, not blackout)
        if not (takes_link or self.disturbed or home.hold or unseen):
            # The knob: nothing else has happened, so there is no reason to doubt it.
            self.expected = Expectation(brightness, not blackout)
            self.all_goes_quiet()
            return
        self.disturbed = True
        doubt = self.command_unfinished or self.rising or self.wall.unpowered or self.wall.refuses
        if not (home.hold or unseen or doubt):
            self.expected.tool = level

    @precondition(lambda self: self.home.dimmer and not self.home.released)
    @rule()
    def release_link(self):
        self.run(self.home.attempt(self.home.release()))
        # From here on the wall is the other program's, as it stands.
        for level in self.wall.levels:
            self._allow(level.brightness, not level.blackout)
        self.after_release = self.disturbed = True

    @rule()
    def take_link_back(self):
        self.home.released = False

    @precondition(lambda self: self.wall.connected and not self.wall.unpowered)
    @rule()
    def save(self):
        self.run(self.home.attempt(self.home.save()))
        self.expected.tool, self.disturbed = None, True

    # Mishaps

    after_release = False

    @rule(cabinets=SOME_CABINETS, noticed=st.booleans())
    def power_cut(self, cabinets, noticed):
        wall, self.disturbed = self.wall, True
        for n in cabinets:
            wall.levels[n] = wall.stored
        self.expected.exact, self.expected.tool = False, None
        if noticed:
            wall.unpowered |= cabinets
        else:
            self.restarted_unseen |= cabinets
        # If all restart unseen, that looks just like a turn of the knob.
        looks_asked = self.restarted_unseen == EVERY_CABINET or self.after_release
        if looks_asked and not self.home.hold:
            self._allow(wall.stored.brightness, True)

    @rule()
    def power_returns(self):
        self.wall.returned |= bool(self.wall.unpowered)
        self.wall.unpowered = set()

    def _unplug(self):
        self.wall.plugged = False
        self.home.lose_link()

    def _kill(self):
        self.home.kill()
        self.expected.exact &= not (self.rising or self.command_unfinished)

    @rule(mishap=st.sampled_from(["_unplug", "_kill"]), after=st.none() | st.integers(0, 8))
    def mishap(self, mishap, after):
        self.disturbed = True
        if after is None:
            getattr(self, mishap)()
        else:
            self.home.mishap = (after, getattr(self, mishap))

    @precondition(lambda self: self.home.available)
    @rule(command=COMMANDS, seconds=st.sampled_from([4, 40]), refuses=st.booleans())
    def command_that_cant_be_sent(self, command, seconds, refuses):
        """The rules above can do this too, but seldom do."""
        if refuses:
            self.controller_refuses(True)
        else:
            self._unplug()
        self.command(command, None)
        self.time_passes(seconds)

    @rule()
    def plug_in(self):
        self.wall.plugged, self.before_outage = True, None

    @rule(refuses=st.booleans())
    def controller_refuses(self, refuses):
        self.wall.refuses = refuses

    @precondition(lambda self: not self.home.dimmer)
    @rule()
    def restart(self):
        self.home.start()

    @rule(seconds=st.sampled_from([2, 4, 10, 20, 40, 40]))
    def time_passes(self, seconds):
        self.run(self.home.wait(seconds))
        self.outage += 0 if self.wall.connected else seconds
        if self.before_outage and self.home.dimmer and not self.home.available:
            # From here on an "off" would be lost, so nothing may light the wall later.
            self.expected, self.before_outage = self.before_outage, None
        if self.outage >= GRACE:
            self.expected.exact &= not self.command_unfinished

    @rule()
    def all_goes_quiet(self):
        home, wall, expected = self.home, self.wall, self.expected
        home.mishap, home.released, wall.plugged, wall.refuses = None, False, True, False
        self.power_returns()
        if not home.dimmer:
            home.start()
        self.run(home.wait(100))

        outputs = {level.output for level in wall.levels}
        wanted = expected.brightness if expected.on else 0
        assert max(outputs) <= (expected.tool.output if expected.tool else wanted)
        assert outputs == {wanted} or not expected.exact
        assert home.dimmer.keeper.level(home.now) == min(wall.levels), "the light tells the truth"

        # What the wall shows now is what people go by from here on.
        brightest = max(level.brightness for level in wall.levels)
        self.expected = Expectation(brightest, max(outputs) > 0, exact=len(set(wall.levels)) == 1)
        self.after_release = False
        self._begin_afresh()


def test_any_history():
    histories = int(os.environ.get("LED_WALL_HISTORIES", "400"))
    run_state_machine_as_test(
        AnyHistory, settings=settings(max_examples=histories, stateful_step_count=50)
    )
    print(f"{AnyHistory.steps} steps")  # noqa: T201
