"""Random histories of a wall. Each is a row of short stories, and each story ends in a check."""

import asyncio
import math
import random
from collections import Counter
from dataclasses import replace

from custom_components.led_wall.base.level import Level
from custom_components.led_wall.dimming.plan import Mode
from custom_components.led_wall.dimming.wanted import Command

from . import sky
from .homes import POLL, TICK, ControlledHome, PixelHome, Result
from .owner import DAY_LEVEL, FROM_ZERO, NIGHT_LEVEL, Exemption, Gap, Owner, Wish, planned
from .walls import CABINETS, EVERY_CABINET

STORIES = 12
BRIGHTNESS = (1, 10, 26, 60, 128, 204, 254, 255)
TRANSITIONS = (0, 0, 0, 20, 300, 1800)
PAUSES = (5, 15, 45, 200, 900, 2 * sky.HOUR, 5 * sky.HOUR, 11 * sky.HOUR)
NOTICED = 2 * POLL + TICK
"""Within this time, every cabinet is read and put right."""


class History:
    """What can happen to either sort of wall."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.log = []
        self.checks = Counter()
        """How many checks demanded one level (None), and how many had which exemption."""
        self.gap = None
        self.ceiling = 255
        """Home Assistant may raise no part of the wall above this."""
        self.flashes = []
        self.fades_end = 0

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def note(self, event):
        seconds = int(self.home.now % sky.DAY)
        clock = f"{seconds // sky.HOUR:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        self.log.append(f"{clock} {sorted(self.wall.outputs)} {event}")

    def any_time(self):
        return 100 * sky.DAY + self.random.randrange(0, sky.DAY, POLL)

    def _until_night(self):
        return sky.next_sunset(self.home.now) - self.home.now + sky.HOUR

    async def run(self):
        try:
            await self.set_up()
            self.wall.on_raise = self._raised
            for _ in range(STORIES):
                story = self.random.choices(list(self.stories), self.stories.values())[0]
                self.note(f"== {story}")
                await getattr(self, story)()
                await self.all_goes_quiet()
        except AssertionError as err:
            err.add_note("\n".join(self.log[-30:]))
            raise

    # Checks

    def _raised(self, output):
        if output > self.ceiling:
            self.flashes.append(output)

    def _allow_levels_asked_for(self, *levels):
        self.ceiling = max(self.ceiling, *levels)

    def glance(self):
        """See that a fade is where it should be."""
        now = self.home.now
        if self._plan_is_moving():
            return
        wishes = [
            self.owner.at(wish, time) for wish in self.owner.wishes for time in (now - 15, now)
        ]
        expected = [wish.output_at(now) for wish in wishes]
        self.note("glance")
        for output in self.wall.outputs:
            assert min(expected) - 3 <= output <= max(expected) + 3, f"{output} isn't {expected}"

    def _plan_is_moving(self):
        now = self.home.now
        return self.owner.has_plan and (sky.is_twilight(now - 90) or sky.is_twilight(now))

    async def _wishes_once_quiet(self):
        home = self.home
        await self.wait(max(self.fades_end - home.now, 0) + NOTICED)
        while self._plan_is_moving():
            await self.wait(1000)
        self.note("check")
        times = (home.now - 2 * NOTICED, home.now)
        return {self.owner.at(wish, time) for wish in self.owner.wishes for time in times}

    async def all_goes_quiet(self):
        wishes = await self._wishes_once_quiet()
        accepted = {wish.output for wish in wishes}
        assert not self.flashes, f"raised to {self.flashes}, above {self.ceiling}"
        assert len(self.wall.outputs) == 1, "the cabinets differ"
        (output,) = self.wall.outputs
        assert output in accepted, f"{output} isn't in {sorted(accepted)}"
        assert self.home.dimmer.shown.output == output, "the light doesn't tell the truth"

        exemptions = {wish.exemption for wish in wishes if wish.exemption}
        self.checks.update(exemptions if len(accepted) > 1 else [None])
        brightness = self.home.dimmer.intent.wanted.brightness
        self.owner.wishes = {
            replace(wish, fade=None, switch=None, exemption=None)
            for wish in wishes
            if (wish.output, wish.brightness) == (output, brightness)
        }
        assert self.owner.wishes, f"it would come on at {brightness}"
        self.ceiling = brightness

    # Events

    async def wait(self, seconds):
        seconds = math.ceil(seconds / TICK) * TICK
        if self.owner.has_plan:
            hours = range(int(self.home.now), int(self.home.now + seconds) + 60, 60)
            if any(sky.elevation(time) > -3 for time in hours):
                self._allow_levels_asked_for(DAY_LEVEL)
            self._allow_levels_asked_for(NIGHT_LEVEL)
        await self.home.wait(seconds)

    def any_command(self, transitions=TRANSITIONS):
        seconds = self.pick(*transitions)
        brightness = self.pick(*BRIGHTNESS)
        commands = [Command(None, brightness, seconds), Command(None, brightness, seconds, True)]
        if self.home.available:
            commands += [Command(on, None, seconds) for on in (True, False)]
            commands += [Command(True, brightness, seconds)] * 3
        return self.pick(*commands)

    async def send(self, command):
        return await self.home.command(command)

    async def command(self, command):
        now = self.home.now
        self.note(command)
        self.fades_end = max(self.fades_end, now + command.transition)
        if command.brightness and not command.only_dim:
            self._allow_levels_asked_for(command.brightness)
        result = await self.send(command)
        if result is Result.DONE:
            self.owner.asked(command, now)
        elif result is Result.FAILED:
            self.owner.asked_in_vain(command, now)
        elif result is Result.NEVER_RETURNED:
            self.owner.asked_without_answer(command, now)
        else:
            self.gap.commands.append((now, command))

    async def lose_sight(self, how):
        self.note(how)
        self.gap = self.gap or Gap(self.home.now)
        self.gap.killed |= how == "kill"
        if how in ("kill", "unplug"):
            getattr(self.home, how)()
        else:
            await getattr(self.home, how)()
            self.owner.lets_go()
            if len(self.owner.wishes) == 1 and self.wall.plugged and not self.gap.commands:
                (wish,) = self.owner.wishes
                if not self.owner.has_plan and self.gap.began == self.home.now:
                    assert max(self.wall.outputs) <= wish.output, "a fade down was left half way"

    async def mend(self):
        """Undo whatever keeps Home Assistant from the wall."""
        self.wall.plugged = True
        if not self.home.dimmer:
            await self.home.start()
        await self.home.check_link()

    async def sight_returns(self):
        gap, self.gap = self.gap, None
        self.note("sight returns")
        began = self.home.now
        gap.unavailable_since = self.home.unavailable_since
        await self.mend()
        await self.wait(NOTICED)
        self.owner.sees_again(gap, [began])
        self._allow_levels_asked_for(*(wish.brightness for wish in self.owner.wishes))

    # Stories

    async def commands(self):
        for _ in range(self.pick(1, 2, 3)):
            await self.command(self.any_command())
            await self.wait(self.pick(5, 10, 15, 125, 600))
            self.glance()

    async def a_change_of_plan(self):
        mode = self.pick(Mode.MANUAL, Mode.SUN)
        self.note(mode)
        self.owner.choose(self.home.now, has_plan=mode is Mode.SUN)
        self._allow_levels_asked_for(planned(self.home.now))
        await self.home.choose(mode)

    async def hours_pass(self):
        await self.wait(self.pick(*PAUSES[4:]))

    async def an_outage(self):
        """Nobody touches the wall, so whatever was going on goes on."""
        for _ in range(self.pick(0, 1, 1, 2)):
            await self.command(self.any_command())
            await self.wait(self.pick(0, 5, 100))
        await self.lose_sight(self.pick(*self.ways_to_lose_sight))
        for _ in range(self.pick(1, 2)):
            await self.wait(self.pick(*PAUSES))
            if self.home.dimmer and self.chance(0.5):
                await self.command(self.any_command())
            if self.home.dimmer and self.chance(0.2):
                await self.lose_sight(self.pick("kill", "unload"))
        await self.wait(self.pick(0, 0, self._until_night(), *PAUSES))
        steady = not self.gap.commands
        await self.sight_returns()
        if steady and len(self.owner.wishes) == 1:
            self.glance()

    async def a_mishap_in_a_command(self):
        how = self.pick("kill", "unplug")
        self.gap = Gap(self.home.now, killed=how == "kill")
        self.home.mishap = (self.random.randrange(8), getattr(self.home, how))
        self.note(f"{how} after {self.home.mishap[0]} requests")
        await self.command(self.any_command())
        self.home.mishap = None
        getattr(self.home, how)()
        await self.wait(self.pick(*PAUSES))
        await self.sight_returns()

    async def the_clock_is_set(self):
        await self.command(self.any_command())
        await self.wait(self.pick(5, 100))
        seconds = self.pick(-1, 1) * self.pick(60, 2 * sky.HOUR, 12 * sky.HOUR)
        self._set_clock(seconds)
        await self.wait(15)
        if len(self.owner.wishes) == 1:
            self.glance()
        if self.chance(0.5):
            await self.lose_sight("unload")
            await self.sight_returns()

    def _set_clock(self, seconds):
        """Fades go on as if nothing had happened, and the sun goes by the new time."""
        self.note(f"the clock is set by {seconds}")
        owner, now = self.owner, self.home.now
        self.home.set_clock(seconds)
        self.fades_end += seconds

        def moved(fade):
            return fade and replace(fade, begins=fade.begins + seconds, ends=fade.ends + seconds)

        wishes = {owner.at(wish, now) for wish in owner.wishes}
        wishes = {
            replace(wish, fade=moved(wish.fade), switch=moved(wish.switch)) for wish in wishes
        }
        owner.wishes = {replace(wish, by_hand_since=None) for wish in wishes}
        by_hand = {wish for wish in wishes if wish.by_hand_since is not None}
        owner.exempt(
            {replace(wish, by_hand_since=now + seconds) for wish in by_hand}, Exemption.WRONG_CLOCK
        )

    async def a_start_with_the_clock_behind(self):
        """A computer without a battery goes on from about the time at which it stopped."""
        await self.command(self.any_command(transitions=(0,)))
        await self.lose_sight("kill")
        await self.wait(10)
        await self.sight_returns()
        self._set_clock(self.pick(600, 5 * sky.HOUR, 12 * sky.HOUR))


class PixelHistory(History):
    ways_to_lose_sight = ("unplug", "kill", "unload")
    stories = {  # noqa: RUF012
        "commands": 3,
        "a_change_of_plan": 1,
        "hours_pass": 1,
        "an_outage": 5,
        "a_mishap_in_a_command": 1,
        "the_clock_is_set": 1,
        "a_start_with_the_clock_behind": 1,
    }

    async def set_up(self):
        self.home = PixelHome(self.any_time())
        self.wall = self.home.wall
        self.owner = Owner(255, hold=False)
        await self.home.start()
        await self.all_goes_quiet()

    async def run(self):
        try:
            await super().run()
        finally:
            await self.home.stop_player()


class ControlledHistory(History):
    ways_to_lose_sight = ("unplug", "unplug", "kill", "unload", "release", "release")
    stories = PixelHistory.stories | {
        "a_change_of_plan": 2,
        "a_refused_command": 1,
        "a_save": 2,
        "a_change_between_two_polls": 8,
        "a_change_in_a_gap": 12,
        "cabinets_lose_power": 3,
        "the_knob_goes_to_zero_and_back": 1,
        "someone_dims_and_a_cabinet_restarts": 1,
        "a_fade_turns_round_in_an_outage": 1,
        "auto_brightness": 1,
        "the_processors_black": 1,
    }

    async def set_up(self):
        """A new wall is taken as it is, with any cabinet that a technician has matched by eye."""
        self.home = ControlledHome(self.any_time(), hold=self.chance(0.1))
        self.wall = self.home.wall
        brightness = self.pick(*BRIGHTNESS[:-2])
        self.owner = Owner(brightness, hold=self.home.hold)
        self.wall.levels = [Level(brightness, False)] * CABINETS
        self.wall.levels[self.random.randrange(CABINETS)] = Level(brightness + 9, False)
        await self.home.start()
        await self.wait(NOTICED)
        assert self.home.hold or self.wall.outputs == {brightness, brightness + 9}
        await self.command(Command(True, brightness))
        await self.all_goes_quiet()

    async def send(self, command):
        """Sometimes a poll is under way."""
        home = self.home
        if self.gap or self.wall.refuses or self.chance(0.7):
            return await home.command(command)
        polling = asyncio.create_task(home.poll())
        for _ in range(self.random.randrange(7)):
            await asyncio.sleep(0)
        result = await home.command(command)
        await polling
        return result

    async def mend(self):
        self.home.released = False
        self.wall.unpowered = frozenset()
        await super().mend()

    async def lose_sight(self, how):
        await super().lose_sight(how)
        self.gap.released |= how == "release"

    async def a_refused_command(self):
        self.wall.refuses = True
        await self.command(self.any_command(transitions=(0,)))
        await self.wait(self.pick(5, 45))
        self.wall.refuses = False

    async def a_save(self):
        await self.command(Command(True, self.pick(26, 26, 60, 204)))
        await self.home.save()

    def _someone_sets(self, level):
        self.note(f"someone sets {level}")
        self.gap.found = level
        self.gap.by_person = True
        self.gap.start_up = self.wall.start_up
        self.wall.levels = [level] * CABINETS
        self._allow_levels_asked_for(level.brightness, FROM_ZERO)

    def _someone_changes_the_wall(self):
        before = self.wall.levels[0]
        self.gap.only_switched = bool(before.brightness) and self.chance(0.25)
        if self.gap.only_switched:
            self._someone_sets(replace(before, blackout=not before.blackout))
        else:
            knob = {0, 5, 40, 90, 180, self.wall.start_up.brightness} - {before.brightness}
            self._someone_sets(Level(self.pick(*sorted(knob)), False))

    def _cabinets_restart(self):
        cabinets = EVERY_CABINET
        if self.chance(0.3):
            cabinets = frozenset(self.random.sample(range(CABINETS), self.pick(1, 2)))
        self.gap.found = self.gap.start_up = self.wall.start_up
        self.gap.only_switched = self.wall.levels[0] == replace(self.wall.start_up, blackout=True)
        self.gap.whole_wall = cabinets == EVERY_CABINET
        self.note(f"cabinets {sorted(cabinets)} restart at {self.wall.start_up.brightness}")
        self.wall.restart(cabinets)
        return cabinets

    async def _perhaps_a_command(self):
        if self.chance(0.6):
            await self.command(self.any_command(transitions=(0, 0, 1800)))
            await self.wait(self.pick(15, 600))

    async def a_change_between_two_polls(self):
        if self.chance(0.2):
            # A cabinet that stays dead is no gap.
            self.note("cabinet 3 is dead")
            self.wall.unpowered = frozenset({3})
            await self.wait(NOTICED)
        await self._perhaps_a_command()
        self.gap = Gap(self.home.now, blind=False)
        dead = self.wall.unpowered
        if dead or self.chance(0.6):
            self._someone_changes_the_wall()
        else:
            self._cabinets_restart()
        await self._a_poll_sees_it()
        self.wall.restart(dead)
        self.wall.unpowered = frozenset()

    async def _a_poll_sees_it(self):
        await self.wait(NOTICED)
        gap, self.gap = self.gap, None
        self.owner.sees_again(gap, [gap.began + TICK, gap.began + POLL])

    async def a_change_in_a_gap(self):
        await self._perhaps_a_command()
        await self.lose_sight(self.pick(*self.ways_to_lose_sight))
        await self.wait(self.pick(0, 45))
        if self.home.dimmer and self.chance(0.6):
            await self.command(self.any_command(transitions=(0,)))
        if self.chance(0.6):
            self._someone_changes_the_wall()
        else:
            self._cabinets_restart()
        await self.wait(self.pick(5, 5, self._until_night(), *PAUSES))
        gap = self.gap
        await self.sight_returns()
        if gap.released and not gap.whole_wall:
            await self._even_out()

    async def _even_out(self):
        """After a release, the darkest cabinet counts. The others may differ until a command."""
        at_night = sky.is_night(self.home.now - NOTICED)
        accepted = {wish.output for wish in await self._wishes_once_quiet()}
        assert min(self.wall.outputs) in accepted
        assert max(self.wall.outputs) <= self.ceiling or not at_night
        await self.command(Command(True, 77))

    async def the_knob_goes_to_zero_and_back(self):
        await self.command(Command(True, 60))
        for knob in (0, self.pick(5, 180)):
            await self.wait(self.pick(*PAUSES[1:]))
            self.gap = Gap(self.home.now, blind=False)
            self._someone_sets(Level(knob, False))
            await self._a_poll_sees_it()

    async def someone_dims_and_a_cabinet_restarts(self):
        await self.command(Command(True, 128))
        await self.lose_sight(self.pick(*self.ways_to_lose_sight))
        self._someone_sets(Level(5, False))
        self.wall.restart([self.random.randrange(CABINETS)])
        released = self.gap.released
        await self.sight_returns()
        if released and not sky.is_night(self.home.now - NOTICED):
            await self._even_out()

    async def a_fade_turns_round_in_an_outage(self):
        """The fade down begins where the wall is, and not where the fade up would have got to."""
        await self.command(Command(True, 26))
        await self.command(Command(True, 254, 1800))
        await self.wait(300)
        await self.lose_sight(self.pick("unplug", "release"))
        await self.wait(900)
        await self.command(Command(None, 10, 1800))
        self.ceiling = max(self.wall.outputs)
        await self.wait(45)
        await self.sight_returns()

    async def cabinets_lose_power(self):
        """The controller stays on."""
        await self._perhaps_a_command()
        self.gap = Gap(self.home.now)
        self.wall.unpowered = self._cabinets_restart()
        await self.wait(self.pick(*PAUSES[1:]))
        if self.gap.whole_wall and self.chance(0.5):
            await self.command(self.any_command(transitions=(0,)))
            await self.wait(self.pick(*PAUSES))
        self.wall.unpowered = frozenset()
        await self.home.poll()
        await self.sight_returns()

    async def auto_brightness(self):
        """It is back after a power cut. If a technician ended it, it stays off and we say so."""
        home, wall = self.home, self.wall
        await self.command(Command(on=True))
        wall.automatic_level = self.pick(40, 90, 255)
        await home.switch_automatic(on=True)
        await self.wait(self.pick(15, *PAUSES[4:]))
        assert wall.outputs == {wall.automatic_level}, "the plan doesn't rest"
        await self.lose_sight(self.pick("unplug", "kill"))
        wall.automatic = False
        power_cut = self.chance(0.6)
        wall.levels = [wall.start_up if power_cut else Level(5, False)] * CABINETS
        self._allow_levels_asked_for(wall.automatic_level)
        await self.wait(self.pick(*PAUSES))
        await self.sight_returns()
        assert wall.automatic == power_cut
        assert home.dimmer.keeper.automatic_left_off != power_cut
        await home.switch_automatic(on=False)
        self.owner.wishes = {Wish(wall.automatic_level)}
        await self.command(Command(True, 77))

    async def the_processors_black(self):
        """Only switching on ends it, and the wall stays dark if the processor forgets it."""
        await self.command(Command(on=True))
        self.wall.black = True
        await self.wait(15)
        if self.chance(0.5):
            await self.command(Command(None, self.pick(*BRIGHTNESS)))
        if self.chance(0.7):
            await self.lose_sight(self.pick("unplug", "kill"))
            self.wall.black = False
            self.wall.restart(EVERY_CABINET)
            await self.wait(self.pick(*PAUSES))
            await self.sight_returns()
        assert self.wall.outputs == {0} or self.home.hold, "the black has ended"
        await self.command(Command(on=True))


def run_histories(sort, count):
    """Run histories until one fails, and return how many checks had which exemption."""
    checks = Counter()

    async def run():
        for seed in range(count):
            history = sort(seed)
            await history.run()
            checks.update(history.checks)

    loop = asyncio.new_event_loop()
    try:
        loop.run_until_complete(run())
    finally:
        loop.close()
    return checks
