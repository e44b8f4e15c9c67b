"""Remembers what is wanted of one wall and what was seen of it, and applies the rule."""

from dataclasses import replace

from ..base.level import Level, Reading
from .record import Record
from .rule import Action, Facts, Row, decide
from .wanted import UNKNOWN_BRIGHTNESS, Command, Waiting, Wanted


def _stopped_at(wanted: Wanted, output: int, now: float) -> Wanted:
    """Return a state that rises no further than a fade up has got."""
    command = Command(brightness=output, only_dim=True) if output else Command(on=False)
    return replace(wanted.after(command, now), waiting=Waiting.NOTHING)


class Keeper:
    """Is told of commands, readings, writes and outages, and says what to write."""

    def __init__(self, record: Record, now: float, *, hold: bool) -> None:
        self.hold = hold
        self.wanted = record.wanted
        self.automatic = record.automatic
        """Whether the controller's auto brightness should be on."""
        self.saved_brightness = record.saved_brightness
        self.watching = False
        """Whether the wall was last seen at the wanted level, with no gap since."""
        self.level_time = now
        """When the level to write was last worked out."""
        self._differing = dict(record.differing)
        self._after_release = record.after_release
        self._stayed_available = False
        self._ours: set[Level] = set()
        """The levels that we may have left on the wall. Several, while a write is unconfirmed."""
        self._written: Level | None = None
        """The last level that was written since the last command."""
        self._fallback: Wanted | None = None
        """What is wanted if the waiting commands that would brighten the wall are dropped."""
        self._dropped: Wanted | None = None
        """What a fade up that was dropped at the start would have led to."""
        if record.wanted:
            self._resume(record.wanted, now)

    def _resume(self, wanted: Wanted, now: float) -> None:
        """Go on after a restart. A fade down that has ended is completed, a fade up dropped."""
        if any(now < fade.begins for fade in wanted.fades):
            # The clock is behind, as it is on a computer without a battery. Take the fade as over.
            now = max(fade.ends for fade in wanted.fades)
        self._ours, self.wanted = wanted.levels_passed(now), wanted.at(now)
        starts = [fade.start for fade in wanted.fades if fade.ends <= now]
        if starts and (start := min(starts)) < wanted.goal.output:
            # Until the wall is read, all that is sure is that the fade got as far as its start.
            self._dropped, self.wanted = self.wanted, _stopped_at(self.wanted, start, now)
            # The end of a fade is stored. So a wall at the goal got there by other means.
            self._ours.discard(wanted.goal)

    def record(self, *, delivered: bool = False) -> Record:
        """Return what to store, or what it will be once the waiting command is delivered."""
        wanted = self._fallback or self.wanted
        if delivered and self.wanted:
            wanted = replace(self.wanted, waiting=Waiting.NOTHING)
        return Record(
            wanted, self._differing, self.saved_brightness, self.automatic, self._after_release
        )

    # Commands and outages

    def command(self, command: Command, now: float) -> Wanted:
        """Take a command. Return what is wanted instead if it then fails with an error."""
        if self.automatic:
            # The controller would overrule each step of a fade.
            command = replace(command, transition=0)
        before = self.wanted or Wanted(Level(UNKNOWN_BRIGHTNESS, blackout=False))
        safe = self._fallback or before
        dimmed_only = safe.after(replace(command, only_dim=True), now)
        self.wanted = before.after(command, now)
        # Home Assistant drops the light's commands while it is unavailable, so a later "off" can
        # be lost. It delivers a command that has only a brightness at any time.
        self._fallback = safe.after(command, now) if command.on is None else dimmed_only
        self.watching, self._dropped = False, None
        self._written, self.level_time = None, now
        if command.only_dim and command.brightness:
            self._keep_differences_up_to(Level(command.brightness, blackout=False))
        else:
            self._forget_differences()
        return dimmed_only

    def _forget_differences(self) -> None:
        self._ours |= set(self._differing.values())
        self._differing = {}

    def command_failed(self, instead: Wanted) -> None:
        """Make sure that a command that raised an error never brightens the wall later."""
        self.wanted, self._fallback, self.watching = instead, None, False

    def gap(self) -> None:
        """Note that the wall may change without our seeing it."""
        self.watching = False

    def unavailable(self) -> None:
        """Note that the light has become unavailable, and drop commands that would brighten."""
        self.wanted, self._fallback = self._fallback or self.wanted, None
        self.watching = self._stayed_available = False

    def release(self) -> None:
        """Note that the link is left to another program."""
        self.unavailable()
        self._after_release = True

    def finish_fades(self, now: float, *, within: float) -> None:
        """Jump to the end of a fade down, and of a fade up that ends within some seconds."""
        if not ((wanted := self.wanted) and wanted.fades):
            return
        self.wanted = wanted.at(now + within)
        if wanted.goal < wanted.level_at(now):
            waiting = Waiting.POWER if wanted.goal.blackout else Waiting.LIMIT
            self.wanted = Wanted(wanted.goal, waiting=wanted.waiting | waiting)

    # Readings

    def surprises(self, reading: Reading) -> list[str]:
        """Return the cabinets that aren't as we left them."""
        return [
            name
            for name, level in reading.levels.items()
            if level not in self._ours and level != self._differing.get(name)
        ]

    def judge(self, reading: Reading, now: float) -> Row:
        """Return the row of the rule that fits a reading of at least one cabinet."""
        if self.wanted is None:
            return decide(Facts(nothing_wanted=True))
        wanted, levels = self.wanted, reading.levels.values()
        darkest, target = min(levels), wanted.level_at(now)
        goal = self._resumed(wanted, darkest, now).goal
        saved = Level(self.saved_brightness or 0, blackout=False)
        restarted = bool(saved.brightness) and set(levels) == {saved}
        return decide(
            Facts(
                hold=self.hold,
                after_release=self._after_release,
                command_waiting=bool(wanted.waiting & (Waiting.BRIGHTNESS | Waiting.POWER)),
                command_darker=bool(wanted.waiting) and goal < darkest,
                some_unchanged=len(self.surprises(reading)) < len(levels) or target in levels,
                darker=darkest < target,
                # A wall that has lost auto brightness must not be raised: nobody would dim it.
                at_saved_level=restarted and self.automatic == reading.automatic,
                stayed_available=self._stayed_available,
                after_gap=not self.watching,
                fading_down=wanted.goal < target,
            )
        )

    def _resumed(self, wanted: Wanted, found: Level, now: float) -> Wanted:
        if self._after_release and Waiting.POWER not in wanted.waiting:
            # The other program's on or off counts, whichever it is.
            wanted = replace(wanted, goal=replace(wanted.goal, blackout=False), power_fade=None)
        return wanted.resumed_from(found, now)

    def lost_automatic(self, reading: Reading, now: float) -> bool:
        """Return whether auto brightness went off in a gap, and the wall became brighter."""
        if reading.automatic or not self.automatic or not self.wanted or self._after_release:
            return False
        last_seen = max(self._ours, default=self.wanted.level_at(now))
        return not self.watching and any(last_seen < level for level in reading.levels.values())

    def follow_automatic(self, reading: Reading) -> None:
        """Leave the brightness to a controller that sets it by itself. On and off stay ours."""
        if not (reading.automatic and reading.levels and self.wanted):
            return
        brightness = min(level.brightness for level in reading.levels.values())
        self._ours = {replace(level, brightness=brightness) for level in self._ours}
        goal = replace(self.wanted.goal, brightness=brightness)
        self.wanted = Wanted(goal, waiting=self.wanted.waiting)

    def observe(self, reading: Reading, now: float) -> Row:
        """Apply the rule to a reading of at least one cabinet, and return the row that fitted."""
        row, wanted = self.judge(reading, now), self.wanted
        darkest = min(reading.levels.values())
        all_changed = len(self.surprises(reading)) == len(reading.levels)
        if row.action is Action.ADOPT or wanted is None:
            self._adopt(reading, now)
        elif self._dropped and darkest in self._ours:
            self.wanted = _stopped_at(self._dropped, darkest.output, now)
        elif wanted.waiting and not self.hold and (all_changed or self._after_release):
            self.wanted = self._resumed(wanted, darkest, now)
        self.automatic, self._after_release, self._dropped = reading.automatic, False, None
        self._stayed_available = True
        return row

    def _adopt(self, reading: Reading, now: float) -> None:
        before, darkest = self.wanted, min(reading.levels.values())
        self.wanted, self._fallback, self._ours = Wanted(darkest), None, {darkest}
        self._differing = {name: lvl for name, lvl in reading.levels.items() if lvl != darkest}
        if before and before.waiting:
            self._keep_differences_up_to(before.goal)
        if before is None or self._after_release:
            return
        target = before.level_at(now)
        if before.goal < target and before.goal.output < darkest.brightness:
            # A fade down goes on from there, or the wall would stay above its night level.
            self.wanted = replace(before.resumed_from(darkest, now), waiting=Waiting.NOTHING)
        if not self.watching:
            # A cabinet that became brighter in a gap has restarted. Nobody has matched it.
            self._keep_differences_up_to(target)

    def _keep_differences_up_to(self, limit: Level) -> None:
        self._differing = {name: lvl for name, lvl in self._differing.items() if not limit < lvl}

    def confirm(self, reading: Reading, level: Level) -> bool:
        """Note whether our last write arrived. Return whether the wall is at a level."""
        found = {lvl for name, lvl in reading.levels.items() if lvl != self._differing.get(name)}
        if reading.automatic:
            found = {replace(each, brightness=level.brightness) for each in found}
        right = bool(reading.levels) and found <= {level}
        if self.wanted and (right or found == {self._written}):
            self.wanted, self._fallback = replace(self.wanted, waiting=Waiting.NOTHING), None
            self._ours, self.watching = found or {level}, not reading.cabinets_lost
        else:
            self.watching = False
        return right

    # Writes

    @property
    def allows_blind_write(self) -> bool:
        """Return whether writing the level unasked would undo nobody's work."""
        return self.hold or not (self._differing or self._after_release)

    def level(self, now: float) -> Level | None:
        """Return the level that the wall should be at, and forget the fades that have ended."""
        if self.wanted is None:
            return None
        self.wanted, self.level_time = self.wanted.at(now), now
        return self.wanted.level_at(now)

    def writing(self, level: Level) -> None:
        """Note a write before it is sent, since we may never learn how much of it arrived."""
        self._forget_differences()
        if level.blackout:
            half_written = {Level(old.brightness, blackout=True) for old in self._ours}
        else:
            half_written = {Level(level.brightness, old.blackout) for old in self._ours}
        self._ours |= {level, *half_written}
        self._written = level
