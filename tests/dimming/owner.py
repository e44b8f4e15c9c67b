"""What a wall's owner expects. It follows docs/dimming.md, and uses none of the dimming code.

Unless a person or a failed command intervened, the wall ends at exactly the level that was asked
for or planned. `Exemption` lists every other result that is accepted.
"""

import math
from dataclasses import dataclass, field, replace
from enum import Enum

from custom_components.led_wall.base.level import Level
from custom_components.led_wall.dimming.wanted import Command

from . import sky

DAY_LEVEL, NIGHT_LEVEL = 204, 26
FROM_ZERO = 26
"""What a wall comes on at while its knob is at 0."""


class Exemption(Enum):
    """Why the wall may end at another level."""

    CUT_SHORT = "A command that Home Assistant died in may or may not have been carried out."
    FADE_UP_AT_NIGHT = "A fade up that ran out unseen stays, at night, at a level that it reached."
    DARKER_AT_NIGHT = "A wall that restarts darker at night may stay darker."
    LIKE_THE_KNOB = "A restart that nothing else betrays can't be told from a turn of the knob."
    RELEASED_BY_DAY = "By day, a restart while the link is released counts as the other program's."
    LIKE_THE_FADE = "A change to a level that a fade passed unseen is taken for that fade."
    WRONG_CLOCK = "While the clock is wrong, a level set by hand or a fade may end early."


@dataclass(frozen=True)
class Fade:
    start: int
    begins: float
    ends: float

    def at(self, time, target):
        progress = min(max((time - self.begins) / (self.ends - self.begins), 0), 1)
        return (math.sqrt(self.start) * (1 - progress) + math.sqrt(target) * progress) ** 2


def _fade(start, time, seconds):
    if not seconds:
        return None
    return Fade(math.floor(start + 1e-9), time, time + seconds)


def planned(time):
    daylight = min(max((sky.elevation(time) + 3) / 6, 0), 1)
    return round(Fade(NIGHT_LEVEL, 0, 1).at(daylight, DAY_LEVEL))


@dataclass(frozen=True)
class Wish:
    """One way that the wall may be."""

    brightness: int
    on: bool = True
    knob_at_zero: bool = False
    fade: Fade | None = None
    """Between two levels."""
    switch: Fade | None = None
    """In from black, or out to black."""
    by_hand_since: float | None = None
    exemption: Exemption | None = None

    @property
    def output(self):
        return self.brightness if self.on else 0

    @property
    def fades(self):
        return [fade for fade in (self.fade, self.switch) if fade]

    @property
    def fades_up(self):
        return [fade for fade in self.fades if fade.start < self.output]

    def brightness_at(self, time):
        return self.fade.at(time, self.brightness) if self.fade else self.brightness

    def output_at(self, time):
        output = self.brightness_at(time) if self.on else 0
        if self.switch and time < self.switch.ends:
            return max(self.switch.at(time, output), 1)
        return output

    def switched(self, on, time, seconds):
        switch = _fade(self.output_at(time), time, seconds)
        if self.output_at(time) == (self.brightness_at(time) if on else 0):
            switch = None
        return replace(self, on=on, knob_at_zero=False, switch=switch)

    def dimmed(self, brightness, on, time, seconds):
        wish = replace(self, brightness=brightness, on=on, fade=None)
        if not on:
            return wish
        fade = _fade(self.output_at(time), time, seconds)
        if self.output_at(time):
            return replace(wish, knob_at_zero=False, fade=fade, switch=None)
        return replace(wish, knob_at_zero=False, switch=fade)

    def limited(self, limit, time, seconds):
        """A fade goes on below the limit."""
        wish = replace(self, brightness=min(self.brightness, limit))
        if self.switch and time < self.switch.ends and self.output_at(time) > limit and not seconds:
            wish = replace(wish, switch=Fade(limit, time, self.switch.ends))
        reached = self.brightness_at(time)
        if reached > limit and seconds:
            return replace(wish, fade=_fade(reached, time, seconds))
        if reached <= limit and wish.brightness == self.brightness:
            return wish
        if self.fade and time < self.fade.ends:
            return replace(wish, fade=Fade(math.floor(min(reached, limit)), time, self.fade.ends))
        return replace(wish, fade=None)


@dataclass
class Gap:
    """What has happened since Home Assistant last saw the wall."""

    began: float
    blind: bool = True
    """False for a change between two polls."""
    released: bool = False
    killed: bool = False
    unavailable_since: float | None = None
    commands: list[tuple[float, Command]] = field(default_factory=list)
    found: Level | None = None
    """The level that a person or a power cut has left."""
    by_person: bool = False
    only_switched: bool = False
    whole_wall: bool = True
    start_up: Level | None = None


class Owner:
    def __init__(self, brightness, *, hold):
        self.wishes = {Wish(brightness)}
        self.hold = hold
        self.has_plan = False

    def at(self, wish, time):
        """Return a wish once the plan has had its say."""
        if not self.has_plan:
            return wish
        if (since := wish.by_hand_since) is not None:
            until = sky.next_twilight_edge(since)
            if wish.brightness > planned(time):
                until = min(until, since + 3 * sky.HOUR)
            if since <= time < until:
                return wish
        elif wish.brightness == planned(time):
            return wish
        return replace(wish, brightness=planned(time), fade=None, by_hand_since=None)

    def _by_hand(self, before, after, time):
        if not self.has_plan or after.brightness == planned(time) or after.knob_at_zero:
            return replace(after, by_hand_since=None)
        if after.brightness == before.brightness:
            return replace(after, by_hand_since=before.by_hand_since)
        return replace(after, by_hand_since=time)

    def choose(self, time, *, has_plan):
        self.wishes = {replace(self.at(wish, time), by_hand_since=None) for wish in self.wishes}
        self.has_plan = has_plan

    # Commands

    def _after(self, before, command, time):
        wish = before = self.at(before, time)
        seconds = command.transition
        if command.only_dim:
            if command.on is False:
                wish = wish.switched(False, time, seconds)
            if command.brightness:
                wish = wish.limited(command.brightness, time, seconds)
        elif command.brightness:
            wish = wish.dimmed(command.brightness, command.on or wish.on, time, seconds)
        else:
            wish = wish.switched(command.on, time, seconds)
        return self._by_hand(before, wish, time)

    def asked(self, command, time):
        self.wishes = {self._after(wish, command, time) for wish in self.wishes}

    def asked_in_vain(self, command, time):
        """A command that raised an error never brightens the wall later."""
        self.asked(replace(command, only_dim=True), time)

    def asked_without_answer(self, command, time):
        before = self.wishes
        dimmed = {self._after(wish, replace(command, only_dim=True), time) for wish in before}
        self.asked(command, time)
        # A brightness and the end of a blackout are two writes.
        still_dark = {
            replace(wish, on=False) for wish in self.wishes if not all(each.on for each in before)
        }
        self.exempt(before | dimmed | still_dark, Exemption.CUT_SHORT)

    def exempt(self, wishes, exemption):
        self.wishes |= {replace(wish, exemption=exemption) for wish in wishes - self.wishes}

    # Gaps

    def lets_go(self):
        """A fade to off is completed when Home Assistant lets go of the wall."""
        self.wishes = {wish if wish.on else replace(wish, switch=None) for wish in self.wishes}

    def sees_again(self, gap, times):
        """Work out what a gap leads to, if Home Assistant reads the wall at one of these times."""
        before = self.wishes
        self.wishes = {
            after for wish in before for time in times for after in self._across(wish, gap, time)
        }

    def _as_it_counts(self, command, wish, gap, time, now):
        """Return a command that waited, without any part that would brighten the wall too late."""
        if command.on is None:
            brightens = command.brightness > self.at(wish, time).brightness
            too_late = brightens and sky.next_sunset(time) <= now
        else:
            too_late = gap.unavailable_since is not None
        return replace(command, only_dim=command.only_dim or too_late)

    def _across(self, before, gap, now):
        wish = before
        waiting = []
        rising = before.fades_up
        for time, given in gap.commands:
            command = self._as_it_counts(given, wish, gap, time, now)
            wish = self._after(wish, command, time)
            if command.brightness and not command.only_dim:
                rising = []
            rising += wish.fades_up
            does_something = command.brightness or command.on is False or not command.only_dim
            if does_something and not wish.knob_at_zero:
                waiting.append(command)
        for faded in self._with_fades_up(before, wish, rising, gap, now):
            each = self.at(faded, now)
            if gap.found and _like_the_fade(before, gap, now):
                exempt = replace(each, exemption=Exemption.LIKE_THE_FADE)
                yield exempt
                yield replace(exempt, brightness=gap.found.brightness, on=before.on)
            if gap.found is None or self.hold:
                yield each
            elif gap.by_person:
                yield self._after_person(each, gap, waiting, now)
            else:
                yield each
                yield from self._after_restart(each, gap, waiting, now)

    def _with_fades_up(self, before, wish, rising, gap, now):
        """A fade up whose end has passed is completed by day, and dropped at night."""
        commands = gap.commands
        rising = [each for each in rising if gap.began - 10 < each.ends]
        # A command that limits a fade up can also be its end.
        over = [each for each in rising if each.ends <= now or commands]
        lost = gap.unavailable_since
        if lost is None or not over or not sky.is_night(now):
            yield wish
            return
        if commands or (self.has_plan and self.at(wish, now).by_hand_since is None):
            yield wish
        highest = wish.output
        if not commands and all(fade.ends > lost + 10 for fade in rising):
            highest = min(highest, math.ceil(before.output_at(gap.began)) + 1)
        exempt = replace(wish, exemption=Exemption.FADE_UP_AT_NIGHT)
        for output in range(min(highest, *(fade.start for fade in rising)), highest + 1):
            if output:
                yield replace(exempt, brightness=output, fade=None, switch=None)
            else:
                yield replace(exempt, on=False, fade=None, switch=None)

    def _after_restart(self, wish, gap, waiting, now):
        taken = self._after_person(wish, gap, waiting, now)
        night = sky.is_night(now)
        if not (gap.whole_wall or (gap.released and night)):
            return
        if night and taken.output <= wish.output:
            yield replace(taken, exemption=Exemption.DARKER_AT_NIGHT)
        elif gap.released and not night:
            yield replace(taken, exemption=Exemption.RELEASED_BY_DAY)
        elif not gap.blind:
            yield replace(taken, exemption=Exemption.LIKE_THE_KNOB)

    def _after_person(self, wish, gap, waiting, now):  # noqa: C901, PLR0911 - as the docs list it
        """Return what becomes of a change that someone made at the wall."""
        found = gap.found
        night = sky.is_night(now)
        asked = wish.output_at(now)
        brighter = (found.output, found.brightness) > (asked, wish.brightness_at(now))
        fading_down = wish.output < asked - 0.5
        at_start_up = found == gap.start_up
        theirs = self._by_hand(wish, _as_found(wish, gap), now)

        if gap.blind and at_start_up and brighter == night and found.output != asked:
            return wish
        if waiting:
            darker = self._by_hand(wish, _darker_of_both(wish, gap, waiting), now)
            if not gap.released:
                return wish if gap.blind and at_start_up else darker
            if (darker.output, darker.brightness) < (found.output, found.brightness):
                return darker
        if brighter and night and self.has_plan:
            if wish.knob_at_zero and found.output and not (gap.blind or at_start_up):
                lit = Wish(min(found.brightness, wish.brightness), exemption=wish.exemption)
                return self._by_hand(wish, lit, now)
            return wish
        if gap.released:
            return theirs
        if not brighter:
            if fading_down and wish.output < found.brightness:
                return self._by_hand(wish, _darker_of_both(wish, gap, []), now)
            return theirs
        if gap.blind or fading_down or (at_start_up and not asked):
            return wish
        return theirs


def _like_the_fade(wish, gap, now):
    if not wish.fades:
        return False
    found = gap.found.brightness
    if not gap.killed:
        return abs(wish.output_at(now) - found) <= 1
    levels = [wish.output, *(fade.start for fade in wish.fades)]
    return min(levels) <= found <= max(levels) or found == wish.brightness


def _as_found(wish, gap):
    found = gap.found
    if not found.brightness:
        return Wish(FROM_ZERO, on=False, knob_at_zero=True, exemption=wish.exemption)
    if gap.only_switched:
        return replace(wish, on=not found.blackout, switch=None)
    return Wish(found.brightness, on=not found.blackout, exemption=wish.exemption)


def _darker_of_both(wish, gap, commands):
    """A waiting command decides what it sets. For the rest, the darker level wins."""
    found = gap.found
    sets_brightness = any(each.brightness and not each.only_dim for each in commands)
    switches = any(each.on is False or (each.on and not each.only_dim) for each in commands)
    if found.brightness and not sets_brightness:
        wish = replace(wish, brightness=min(wish.brightness, found.brightness))
    if switches:
        return wish
    if not found.output:
        return replace(wish, on=False, knob_at_zero=not found.brightness, switch=None)
    if gap.released and not wish.knob_at_zero:
        return replace(wish, on=True, switch=None)
    return wish
