"""What we know of one controlled wall: what we left on it, and whether we have been watching."""

import math
from dataclasses import replace

from ..base.level import FULL, Level, Reading
from . import rule
from .aim import Aim
from .intent import Intent, Surroundings
from .record import KeeperRecord
from .situation import Gap, Situation
from .wanted import Command, Wanted


class Keeper:
    """Is told of commands, readings, writes and gaps. It decides nothing: it asks the rule."""

    def __init__(self, intent: Intent, record: KeeperRecord, now: float, *, hold: bool) -> None:
        self.intent = intent
        self.hold = hold
        self.saved_brightness = record.saved_brightness
        self.automatic_left_off = record.automatic_left_off
        """Auto brightness went off without a command of ours, and the owner is to be told."""
        self.own_black = record.own_black
        """The processor was black when it was last read."""
        self.black_to_end = False
        """A command to switch on has reached the cabinets, but not yet the processor."""
        self._gap = Gap.LINK
        if record.after_release:
            self._gap |= Gap.RELEASE
        self._differing = dict(record.differing)
        self._left = set(record.left)
        """The levels that we may have left on the wall. Several, while a write is unconfirmed."""
        self.seen: Level | None = None
        """The level that the wall was last seen to hold, if it has been since the start."""
        self._written: Level | None = None
        """The last level that was written since the last command."""
        intent.resting = record.automatic
        if record.writing and intent.stored:
            self._note_written(intent.stored.wanted, now)

    def _note_written(self, wanted: Wanted, now: float) -> None:
        """Note each level that we may have written after the record was stored."""
        if wanted.begins_after(now):
            now = math.inf
        self._left |= wanted.levels_passed(now)
        if wanted.fades_up:
            # The end of a fade is stored. So a wall at this level got there by a power cut.
            self._left -= {wanted.goal} & {self._start_up}

    def record(self, *, delivered: bool = False) -> KeeperRecord:
        """Return what to store, or what it will be once the waiting command is delivered."""
        left = frozenset(self._left)
        wanted = self.intent.wanted
        writing = False
        if wanted and (delivered or (self.intent.available and not wanted.waiting)):
            # Leave out the steps of a fade, so that they needn't be stored one by one.
            writing = True
            left -= wanted.levels_passed(self.intent.level_time)
        return KeeperRecord(
            left=left,
            writing=writing,
            differing=self._differing,
            saved_brightness=self.saved_brightness,
            automatic=self.intent.resting,
            automatic_left_off=self.automatic_left_off,
            own_black=self.own_black,
            after_release=Gap.RELEASE in self._gap,
        )

    @property
    def _start_up(self) -> Level:
        return Level(self.saved_brightness or FULL, blackout=False)

    @property
    def watching(self) -> bool:
        """Return whether there has been no gap since the wall was last seen to be right."""
        return not self._gap

    @property
    def darker_level_waits(self) -> bool:
        """Return whether the wall is to become darker than we left it."""
        wanted = self.intent.wanted
        if wanted is None:
            return False
        # After a brighter write that was refused, `_left` holds a level that the wall never had.
        if self.seen:
            return wanted.goal.output < self.seen.output
        return any(wanted.goal.output < each.output for each in self._left)

    # Commands and gaps

    def command(self, command: Command, now: float) -> Aim:
        """Take a command, as `Intent.command` does."""
        instead = self.intent.command(replace(command, from_black=self.own_black), now)
        self._written = None
        self.black_to_end = False
        if command.only_dim and command.brightness:
            limit = command.brightness
            self._differing = {
                name: level for name, level in self._differing.items() if level.output <= limit
            }
        else:
            self._forget_differences()
        return instead

    def follow(self, surroundings: Surroundings, now: float) -> bool:
        """Follow the plan and the opening hours, as `Intent.follow` does."""
        if changed := self.intent.follow(surroundings, now):
            self._written = None
        return changed

    def _forget_differences(self) -> None:
        self._left |= set(self._differing.values())
        self._differing = {}

    def note_gap(self, gap: Gap) -> None:
        """Note that the wall may change without our seeing it."""
        self._gap |= gap

    def set_automatic(self, *, on: bool) -> None:
        """Note that auto brightness is on, or that it is off at the owner's wish."""
        self.intent.resting = on
        self.automatic_left_off = False
        if on:
            self.intent.planned = None

    # Readings

    def judge(self, reading: Reading, now: float) -> rule.Decision | None:
        """Return what the rule makes of a reading. None if no cabinet answered."""
        if reading.after_gap:
            self.note_gap(Gap.DOUBT)
        if not reading.levels:
            return None
        darkest = min(reading.levels.values())
        self.seen = darkest
        if reading.automatic:
            self._follow_automatic(reading, now)
        if darkest in self._left:
            self.intent.find_wall(now, reached=darkest.output)
        else:
            self.intent.find_wall(now)
        wanted = self.intent.to_write(now)
        case = Situation(
            reading=reading,
            now=now,
            night=self.intent.sun.is_down(now),
            wanted=wanted or Wanted(darkest),
            is_new=wanted is None,
            has_plan=self.intent.planned is not None,
            hold=self.hold,
            gap=self._gap,
            left=frozenset(self._left),
            differing=self._differing,
            start_up=self._start_up,
            was_automatic=self.intent.resting,
            was_own_black=self.own_black,
        )
        return rule.decide(case)

    def _follow_automatic(self, reading: Reading, now: float) -> None:
        """Leave the brightness to a controller that sets it by itself. On and off stay ours."""
        self.set_automatic(on=True)
        if wanted := self.intent.wanted:
            brightness = min(level.brightness for level in reading.levels.values())
            self._left = {replace(level, brightness=brightness) for level in self._left}
            goal = replace(wanted.goal, brightness=brightness)
            self.intent.adopt(Wanted(goal, waiting=wanted.waiting), now)

    def accept(self, decision: rule.Decision, *, automatic_resumed: bool) -> None:
        """Go by a decision from now on."""
        case = decision.case
        if case.is_new or decision.wanted != case.wanted:
            self.intent.adopt(decision.wanted, case.now)
        if decision.adopts:
            self._left = {case.darkest}
            self._differing = dict(decision.differing)
        if case.automatic_lost and not automatic_resumed:
            self.intent.resting = False
            self.automatic_left_off = True
        self.own_black = case.reading.own_black
        if self._gap:
            # What was special about this gap is dealt with. The doubt lasts until `confirm`.
            self._gap = Gap.DOUBT

    def is_at(self, reading: Reading, level: Level) -> bool:
        """Return whether the cabinets that were read are at a level, or were left different."""
        return all(
            found in (level, self._differing.get(name)) for name, found in reading.levels.items()
        )

    def confirm(self, reading: Reading, level: Level) -> None:
        """Note what a reading shows of our last write. `level` is what the wall should be at."""
        arrived = (each for each in (level, self._written) if each and self.is_at(reading, each))
        shown = next(arrived, None)
        wanted = self.intent.wanted
        if not (reading.levels and shown and wanted):
            return
        self._left = {shown}
        self.seen = shown
        self.black_to_end |= rule.ends_own_black(wanted)
        self.intent.delivered()
        if not reading.after_gap:
            self._gap &= ~Gap.DOUBT

    # Writes

    @property
    def allows_blind_write(self) -> bool:
        """Return whether writing the level unasked would undo nobody's work."""
        return self.hold or not (self._differing or Gap.RELEASE in self._gap)

    def needs_only_brightness(self, reading: Reading, level: Level) -> bool:
        """Return whether the wall is lit as we left it, and is to stay lit."""
        found = reading.levels.values()
        return not level.blackout and all(
            each in self._left and not each.blackout for each in found
        )

    def writing(self, level: Level) -> None:
        """Note a write before it is sent, since we may never learn how much of it arrived."""
        self._forget_differences()
        if level.blackout:
            half_written = {Level(old.brightness, blackout=True) for old in self._left}
        else:
            half_written = {Level(level.brightness, old.blackout) for old in self._left}
        self._left |= {level, *half_written}
        self._written = level
