"""Carries out the rule for staying dim: reads a screen, asks its keeper, stores and writes."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import replace

from ..base.errors import DeviceError, LinkError
from ..base.level import Level, Reading
from ..common.const import LOGGER
from ..dimming.keeper import Keeper
from ..dimming.record import Record
from ..dimming.rule import Action
from ..dimming.wanted import Command, Waiting
from ..protocols.screen import Extent, Screen

SHORT_FADE = 10.0
"""A fade up that ends within this many seconds is completed before we let go of the wall."""


class _OvertakenError(Exception):
    """A command arrived during a check, so what the check has read is out of date."""


class Dimmer:
    """Keeps one screen at its wanted level. Its owner calls it at each poll and fade step."""

    def __init__(
        self,
        screen: Screen,
        keeper: Keeper,
        clock: Callable[[], float],
        store: Callable[[Record], Awaitable[None]],
    ) -> None:
        self.screen = screen
        self.keeper = keeper
        self._clock = clock
        self._store = store
        self._commanding = asyncio.Lock()
        self._checking = asyncio.Lock()
        self._writing = asyncio.Lock()
        self._commands = 0

    async def command(self, command: Command) -> None:
        """Store a command, and send it. On LinkError, or without a link, the command waits."""
        async with self._commanding:
            keeper = self.keeper
            # What such a command writes doesn't depend on the wall, so it needn't wait for a read.
            direct = keeper.watching and command.on is not None and not command.transition
            if command.on and command.transition and self.screen.own_black:
                # The wall is dark, so the fade begins at black.
                direct = keeper.watching
                keeper.command(Command(on=False), self._clock())
            instead = keeper.command(command, self._clock())
            self._commands += 1
            try:
                if self.screen.connected:
                    await self._store(keeper.record(delivered=True))
                    async with self._ending_own_black():
                        await self._deliver(command, direct=direct)
            except LinkError:
                raise
            except DeviceError:
                keeper.command_failed(instead)
                raise
            finally:
                await self._store(keeper.record())

    async def _deliver(self, command: Command, *, direct: bool) -> None:
        # One cabinet that is already right doesn't speak for the others.
        always = not (command.only_dim or command.transition)
        if not await (self._write() if direct else self._settle(Extent.ONE, always=always)):
            raise DeviceError("not_obeyed")

    @asynccontextmanager
    async def _ending_own_black(self) -> AsyncIterator[None]:
        """If a command to switch on reaches the cabinets in this block, end the own black too."""
        before = self.keeper.wanted
        yield
        if not (before and Waiting.POWER in before.waiting) or before.goal.blackout:
            return
        if (after := self.keeper.wanted) and not (after.waiting or after.goal.blackout):
            await self.screen.end_own_black()

    async def poll(self) -> None:
        """Read the next cabinets, and apply the rule."""
        async with self._check():
            await self._settle(Extent.NEXT)

    async def correct(self) -> None:
        """After a gap, dim the wall at once. It is too early to adopt: cabinets may be missing."""
        if not self.keeper.watching:
            async with self._check():
                await self._settle(Extent.NEXT, may_adopt=False)

    async def step(self) -> None:
        """Take a fade's next step, unless someone else has changed the wall."""
        async with self._check():
            if self.screen.connected:
                await self._settle(Extent.ONE)
            else:
                self.keeper.level(self._clock())

    async def finish_fades(self) -> None:
        """Before we let go of the wall, see that it isn't left half dimmed."""
        wanted = self.keeper.wanted
        self.keeper.finish_fades(self._clock(), within=SHORT_FADE)
        with suppress(LinkError):
            async with self._check():
                if self.screen.connected and self.keeper.wanted != wanted:
                    await self._settle(Extent.ONE)

    async def disturb(
        self, work: Callable[[], Awaitable[None]], extent: Extent = Extent.ALL
    ) -> None:
        """Have the cabinets at the level, do something that may change it, and put it back."""
        async with self._check():
            await self._settle(extent)
        async with self._checking:
            self.keeper.gap()
            await work()
        await (self.step() if self.screen.unsettled else self.correct())

    @asynccontextmanager
    async def _check(self) -> AsyncIterator[None]:
        """Run one check at a time. Commands don't wait for a check: they overtake it."""
        async with self._checking:
            async with self._commanding:
                pass
            try:
                async with self._ending_own_black():
                    yield
            except _OvertakenError:
                return
            except LinkError:
                self.keeper.gap()
                raise
            except DeviceError as err:
                self.keeper.gap()
                LOGGER.debug("The level will be written again at the next poll: %s", err)
            if not self._commanding.locked():
                await self._store(self.keeper.record())

    async def _guarded[T](self, request: Awaitable[T]) -> T:
        """Wait for the screen, and give up if a command arrives meanwhile."""
        commands = self._commands
        result = await request
        if commands != self._commands:
            raise _OvertakenError
        return result

    async def _read(self, extent: Extent, also: list[str] | None = None) -> Reading:
        reading = await self._guarded(self.screen.read_level(extent, also or ()))
        if reading.cabinets_lost or self.screen.unsettled:
            self.keeper.gap()
        self.keeper.follow_automatic(reading)
        return reading

    async def _survey(self, extent: Extent, *, may_adopt: bool) -> Reading | None:
        """Read as much of the wall as the rule needs. None if it would adopt and may not."""
        keeper = self.keeper
        reading = await self._read(extent)
        # A preset changes the whole wall, which stays too bright for as long as we read on.
        if (surprises := keeper.surprises(reading)) and not self.screen.unsettled:
            # Read again, and more: a change of the whole wall may have come between two cabinets.
            reading = await self._read(Extent.NEXT, surprises)
        if reading.levels and keeper.judge(reading, self._clock()).action is Action.ADOPT:
            if not may_adopt:
                return None
            if reading.partial:
                reading = await self._read(Extent.ALL)
        return reading

    async def _settle(
        self, extent: Extent, *, may_adopt: bool = True, always: bool = False
    ) -> bool:
        """Read the wall, apply the rule, and write if need be. Return False if it didn't obey."""
        keeper = self.keeper
        if (reading := await self._survey(extent, may_adopt=may_adopt)) is None:
            return True
        now = self._clock()
        if reading.levels:
            await self._apply_rule(reading, now)
        if (level := keeper.level(now)) is None:
            return True
        # Also with auto brightness, a cabinet that differs from the others needs the write.
        if keeper.confirm(replace(reading, automatic=False), level) or not reading.levels:
            if may_adopt and self._needs_blind_write(reading, extent):
                return await self._write()
            return await self._write() if always and reading.levels else True
        all_lit = not any(each.blackout for each in (level, *reading.levels.values()))
        if all_lit and keeper.wanted and keeper.wanted.fades and not keeper.surprises(reading):
            # A step of a fade. The next one reads the wall first, and so checks this one.
            await self._guarded(self._send(level, whole=False))
            return True
        return await self._write(whole=always or not all_lit or bool(keeper.surprises(reading)))

    async def _apply_rule(self, reading: Reading, now: float) -> None:
        keeper, resumed = self.keeper, False
        if keeper.lost_automatic(reading, now):
            resumed = await self._guarded(self.screen.resume_automatic())
        surprised = bool(keeper.surprises(reading))
        if keeper.automatic and not (reading.automatic or resumed or keeper.watching):
            LOGGER.warning("Auto brightness went off while we weren't watching, and is left off")
        row = keeper.observe(reading, now)
        keeper.automatic |= resumed
        if surprised:
            LOGGER.debug("%s, because %s: %s", row.action.name, row.reason, reading)

    def _needs_blind_write(self, reading: Reading, extent: Extent) -> bool:
        """Return whether to write for the sake of cabinets that weren't read."""
        keeper = self.keeper
        if not (self.screen.takes_blind_writes and keeper.allows_blind_write):
            return False
        unread = reading.cabinets_lost or (keeper.hold and reading.partial)
        return not reading.levels or (unread and extent is not Extent.ONE)

    async def _write(self, *, whole: bool = True) -> bool:
        """Write the level, and read it back: a controller acknowledges what no cabinet obeyed."""
        for _ in range(2):
            if (level := self.keeper.level(self._clock())) is None:
                return True
            await self._guarded(self._send(level, whole=whole))
            reading = await self._guarded(self.screen.read_level(Extent.ONE))
            if self.keeper.confirm(reading, level) or not reading.levels:
                return True
        return False

    async def _send(self, level: Level, *, whole: bool) -> None:
        async with self._writing:
            self.keeper.writing(level)
            if whole:
                await self.screen.write_level(level)
            else:
                await self.screen.write_brightness(level.brightness)
