"""Brightness and blackout of the whole wall."""

import asyncio
import itertools
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto

from ...errors import DeviceError
from ...fade import fade_steps
from ...tasks import Tasks
from . import registers
from .cabinets import Cabinets
from .codec import Target
from .controllers import Controllers
from .link import Link
from .registers import Register

_UNKNOWN_BRIGHTNESS = 26
"""For switching on a wall whose level we never saw. Too dark is the safe mistake."""
_STEP_PAUSE = 0.015
"""No video is faster, and it leaves the link to others between two steps."""
_REPORT_INTERVAL = 0.5
_SHORT_FADE = 10.0

type Write = tuple[Register[int], bytes]


@dataclass(frozen=True, slots=True)
class Level:
    """What the cabinets' brightness and blackout registers hold."""

    brightness: int
    blackout: bool

    @property
    def output(self) -> int:
        """Return the light that the wall gives, from 0 to 255."""
        return 0 if self.blackout else self.brightness

    @property
    def writes(self) -> list[Write]:
        """Return the writes that set it, in the order that can't flash the wall."""
        brightness = (registers.BRIGHTNESS, bytes([self.brightness]))
        if self.blackout:
            return [(registers.BLACKOUT, bytes([registers.ON])), brightness]
        return [brightness, (registers.BLACKOUT, bytes([registers.OFF]))]


class _Trust(Enum):
    """Who is right when the wall's level differs from ours."""

    WALL = auto()
    """We weren't watching: at the start, and after the link was released."""
    AGREEING_CABINETS = auto()
    OURS = auto()
    """A write failed or the link was lost, so the wall may have had a power cut."""


@dataclass(frozen=True, slots=True)
class _Fade:
    task: asyncio.Task[None]
    goal: Level
    switches: bool
    is_short: bool


class Dimmer:
    """Sets the level, follows other tools' changes, and gives it back to cabinets that lost it."""

    def __init__(self, link: Link, cabinets: Cabinets, controllers: Controllers) -> None:
        self.level: Level | None = None
        """Each change makes a new object, so a read can tell that a command overtook it."""
        self.hold = False
        """Never adopt the wall's level, and write ours at every poll."""
        self.on_change: Callable[[], None] = lambda: None
        self._link = link
        self._cabinets = cabinets
        self._controllers = controllers
        self._trust = _Trust.WALL
        self._tasks = Tasks()
        self._fade: _Fade | None = None
        self._lost: frozenset[Target] = frozenset()

    @property
    def goal(self) -> Level | None:
        """Return the level once any fade has ended."""
        return self._fade.goal if self._fade else self.level

    @property
    def owed(self) -> bool:
        """Return whether our level is still to be written back."""
        return self._trust is _Trust.OURS

    def resume(self, level: Level, *, owed: bool) -> None:
        """Go on from where an earlier run stopped."""
        self.level = level
        self._trust = _Trust.OURS if owed else _Trust.WALL

    async def set(self, *, on: bool, brightness: int | None = None, transition: float = 0) -> None:
        """Switch or dim. Without a brightness the wall keeps its own. A fade goes on alone."""
        async with self._link.turn(urgent=True):
            # A fade in or out is no choice of level, and one that dims must not be left half way.
            kept, fade = self.level, self._fade
            if fade and kept and (fade.switches or fade.goal.brightness < kept.brightness):
                kept = fade.goal
            self._end_fade()
            goal = Level(brightness or (kept and kept.brightness) or _UNKNOWN_BRIGHTNESS, not on)
            try:
                # The controller's own brightness would overrule each step.
                fades = transition and not self._controllers.automatic
                if fades and self.level and self.level.output != goal.output:
                    await self._begin_fade(self.level.output, goal, transition)
                else:
                    await self._apply(goal)
            finally:
                self.on_change()

    async def set_brightness(self, brightness: int, transition: float) -> None:
        """Dim, or set the level that a dark wall will come on at."""
        async with self._link.turn(urgent=True):
            on = self.goal is not None and self.goal.output > 0
            await self.set(on=on, brightness=brightness, transition=transition if on else 0)

    async def _apply(self, level: Level) -> None:
        # The controller acknowledges a broadcast whether or not any cabinet obeyed.
        for _ in range(2):
            await self._write(level, level.writes)
            found = await self._read(0)
            if found is None or self._agree(found, level):
                return
        raise DeviceError("not_obeyed")

    def _agree(self, found: Level, level: Level) -> bool:
        return found.blackout == level.blackout if self._controllers.automatic else found == level

    async def _write(self, level: Level, writes: list[Write]) -> None:
        async with self._link.turn(urgent=True):
            self.level = level
            trust, self._trust = self._trust, _Trust.OURS
            for register, data in writes:
                await self._cabinets.write_all(register, data)
            if trust is not _Trust.OURS:
                self._trust = _Trust.AGREEING_CABINETS

    async def _read(self, cabinet: int) -> Level | None:
        if (brightness := await self._cabinets.read_one(registers.BRIGHTNESS, cabinet)) is None:
            return None
        blackout = await self._cabinets.read_one(registers.BLACKOUT, cabinet)
        return None if blackout is None else Level(brightness, bool(blackout))

    async def _begin_fade(self, start: int, goal: Level, duration: float) -> None:
        steps = fade_steps(start, goal.output, duration)
        if not start:
            try:
                await self._apply(Level(steps.pop(0)[1], blackout=False))
            except DeviceError:
                self.level = goal
                raise
        if steps:
            task = self._tasks.start(self._run_fade(steps, goal))
            self._fade = _Fade(task, goal, not start or goal.blackout, duration <= _SHORT_FADE)

    async def _run_fade(self, steps: list[tuple[float, int]], goal: Level) -> None:
        clock = asyncio.get_running_loop().time
        started = reported = clock()
        for (due, brightness), (next_due, _) in itertools.pairwise(steps):
            if clock() - started < next_due:
                await asyncio.sleep(max(started + due - clock(), _STEP_PAUSE))
                await self._step(Level(brightness, blackout=False))
                if clock() - reported >= _REPORT_INTERVAL:
                    reported = clock()
                    self.on_change()
        await asyncio.sleep(started + steps[-1][0] - clock())
        await (self._black_out(goal) if goal.blackout else self._step(goal))
        self._fade = None
        self.on_change()

    async def _black_out(self, level: Level) -> None:
        # The old brightness goes back with it, so a blackout that is missed would light the wall.
        try:
            await self._apply(level)
        except DeviceError:
            self._trust = _Trust.OURS

    async def _step(self, level: Level) -> None:
        # The fade keeps its time through a lost link, and the wall joins it when it is back.
        with suppress(DeviceError):
            await self._write(level, level.writes if level.blackout else level.writes[:1])

    def _end_fade(self) -> None:
        if self._fade:
            self._fade.task.cancel()
            self._fade = None

    async def stop(self) -> None:
        """Stop watching. A fade jumps to its end, unless that would light the wall too early."""
        goal, short = self.goal, self._fade is not None and self._fade.is_short
        self._end_fade()
        await self._tasks.stop()
        if goal and self.level and (short or goal.output < self.level.output):
            await self._step(goal)
        # With the hold option, the goal is what comes back.
        self.level = goal
        self._trust = _Trust.WALL

    def link_lost(self) -> None:
        """Note that the wall may have lost its level."""
        if self._trust is _Trust.AGREEING_CABINETS:
            self._trust = _Trust.OURS

    async def restore(self) -> None:
        """Write the level again, for cabinets that have lost it."""
        level = self.level
        for register, data in level.writes if level else ():
            async with self._link.turn(urgent=False):
                if self.level is level:
                    await self._cabinets.write_all(register, data)

    async def before_poll(self) -> None:
        """Write a level that is owed at once, since a large wall takes seconds to read."""
        if self.owed or (self.hold and self._trust is _Trust.WALL):
            await self.restore()
        if self._fade and self._fade.is_short:
            # One absent card would stall the fade for a second.
            await asyncio.wait([self._fade.task])

    async def poll(self) -> None:
        """Adopt the wall's level, or write ours. Call it once the lost cabinets are known."""
        known = self.level
        automatic = self._controllers.automatic
        losing = not self._cabinets.offline <= self._lost
        self._lost = frozenset(self._cabinets.offline)
        if known and (self.owed or (self.hold and not automatic)):
            self._trust = _Trust.OURS
            await self.restore()
        else:
            if found := await self._read(0):
                await self._settle(known, found, losing=losing)
            elif self._trust is _Trust.WALL:
                return
            # Cabinets that we can't read may be running on a backup port.
            if self._cabinets.offline or (self.hold and automatic):
                await self.restore()
        if self.level is known or self._trust is _Trust.WALL:
            self._trust = _Trust.AGREEING_CABINETS

    async def _settle(self, known: Level | None, found: Level, *, losing: bool) -> None:
        if found == known or self.level is not known:
            return
        if known and self.hold and self._controllers.automatic:
            self.level = replace(known, brightness=found.brightness)
            return
        # Another tool changes every cabinet. One that differs alone has had a short power cut, and
        # so have those that turn brighter just as others go silent.
        cut = losing and known is not None and found.output > known.output
        ours = self.hold or (
            self._trust is not _Trust.WALL and (cut or await self._read(-1) == known)
        )
        if self.level is not known:
            return
        if known and ours:
            await self.restore()
        else:
            self._end_fade()
            self.level = found
