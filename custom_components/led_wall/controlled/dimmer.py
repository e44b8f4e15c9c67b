"""Carries out the rule for controlled walls: reads a screen, asks its keeper, stores and writes."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from typing import override

from ..base.errors import DeviceError, LinkError
from ..base.level import Level, Reading
from ..common.const import LOGGER
from ..common.dimmer import Clock, Dimmer, Store
from ..dimming.intent import Surroundings
from ..dimming.keeper import Keeper
from ..dimming.rule import Decision
from ..dimming.situation import Gap
from ..dimming.wanted import Command
from ..protocols.screen import Extent, Screen

_WATCH_INTERVAL = 0.05
"""The time between two checks of a screen whose preset may still change its level."""


class _OvertakenError(Exception):
    """What is wanted changed during a check, so what the check has worked out is out of date."""


class ScreenDimmer(Dimmer):
    """Keeps one screen at its wanted level.

    A check has three parts: `_survey` reads the wall, `_accept` goes by the rule's decision, and
    `_put_right` writes if need be. Checks run one at a time. A command doesn't wait for a check,
    which may be reading a thousand cabinets: it overtakes the check, which then gives up.
    """

    def __init__(self, screen: Screen, keeper: Keeper, clock: Clock, store: Store) -> None:
        super().__init__(keeper.intent, clock, store)
        self.screen = screen
        self.keeper = keeper
        self.refusal: DeviceError | None = None
        """Why the controller refused our last request, if it did."""
        self._commanding = asyncio.Lock()
        self._checking = asyncio.Lock()
        self._writing = asyncio.Lock()
        self._changes = 0

    @property
    @override
    def shown(self) -> Level | None:
        level = super().shown
        if self.refusal and self.screen.connected:
            # What is wanted is tried again at each poll. Until that works, tell the truth.
            level = self.keeper.seen or level
        if level and self.screen.own_black:
            return replace(level, blackout=True)
        return level

    @property
    @override
    def step_interval(self) -> float:
        return self.screen.step_interval

    @override
    def next_step(self) -> float | None:
        if self.screen.unsettled:
            return self._clock() + _WATCH_INTERVAL
        return super().next_step()

    @override
    async def remember(self, *, delivered: bool = False) -> None:
        intent = self.intent.record(delivered=delivered)
        keeper = self.keeper.record(delivered=delivered)
        await self._store(intent.as_dict() | keeper.as_dict())

    # Changes to what is wanted

    @override
    async def command(self, command: Command) -> None:
        """Store a command, and send it. On LinkError, or without a link, the command waits."""
        async with self._commanding:
            instead = self.keeper.command(command, self._clock())
            self._changes += 1
            try:
                if self.screen.connected:
                    await self.remember(delivered=True)
                    async with self._noting_errors():
                        await self._deliver(command)
            except LinkError:
                raise
            except DeviceError:
                self.intent.command_failed(instead)
                raise
            finally:
                await self.remember()

    async def _deliver(self, command: Command) -> None:
        # One cabinet that is already right doesn't speak for the others, so this is always written.
        at_once = not (command.only_dim or command.transition)
        if at_once and command.on is not None and self.keeper.watching:
            # What such a command writes doesn't depend on the wall, so it needn't wait for a read.
            await self._write()
        else:
            reading, decision = await self._survey(Extent.ONE)
            await self._accept(decision)
            if at_once and reading.levels:
                await self._write()
            else:
                await self._put_right(reading)
        await self._end_own_black()

    @override
    async def follow(self, surroundings: Surroundings) -> None:
        async with self._commanding:
            if changed := self.keeper.follow(surroundings, self._clock()):
                self._changes += 1
            await self.remember()
        if changed:
            await self.step()

    # Checks

    async def poll(self) -> None:
        """Read the next cabinets, and apply the rule."""
        async with self._check():
            reading = await self._settle(Extent.NEXT)
            unread = reading.cabinets_lost or (self.keeper.hold and reading.partial)
            if unread and reading.levels and self._may_write_blindly:
                await self._write()

    async def correct(self) -> None:
        """After a gap, dim the wall at once. It is too early to adopt: cabinets may be missing."""
        if self.keeper.watching:
            return
        async with self._check():
            reading, decision = await self._sample(Extent.NEXT)
            if decision and not decision.adopts:
                await self._accept(decision)
                await self._put_right(reading)

    @override
    async def step(self) -> None:
        """Take a fade's next step, unless someone else has changed the wall."""
        async with self._check():
            if self.screen.connected:
                await self._settle(Extent.ONE)
            else:
                self.intent.level(self._clock())

    @override
    async def park(self) -> None:
        with suppress(LinkError):
            await super().park()

    async def disturb(self, work: Callable[[], Awaitable[None]], extent: Extent) -> None:
        """Have the cabinets at the level, do something that may change it, and put it back."""
        async with self._check():
            await self._settle(extent)
        async with self._checking:
            self.keeper.note_gap(Gap.DOUBT)
            await work()
        if self.screen.unsettled:
            await self.step()
        else:
            await self.correct()

    @asynccontextmanager
    async def _check(self) -> AsyncIterator[None]:
        """Run one check, after any command that is under way. Only a failed link raises."""
        async with self._checking:
            async with self._commanding:
                pass
            try:
                async with self._noting_errors():
                    yield
                    await self._end_own_black()
            except _OvertakenError:
                return
            except LinkError:
                raise
            except DeviceError as err:
                LOGGER.debug("The level will be written again at the next poll: %s", err)
            if not self._commanding.locked():
                await self.remember()

    @asynccontextmanager
    async def _noting_errors(self) -> AsyncIterator[None]:
        try:
            yield
        except LinkError:
            self.keeper.note_gap(Gap.LINK)
            raise
        except DeviceError as err:
            self.keeper.note_gap(Gap.DOUBT)
            self.refusal = err
            raise
        self.refusal = None

    async def _guarded[T](self, request: Awaitable[T]) -> T:
        """Wait for the screen, and give up if what is wanted changes meanwhile."""
        changes = self._changes
        result = await request
        if changes != self._changes:
            raise _OvertakenError
        return result

    async def _settle(self, extent: Extent) -> Reading:
        reading, decision = await self._survey(extent)
        await self._accept(decision)
        await self._put_right(reading)
        return reading

    # Reading

    async def _read(self, extent: Extent, *also: str) -> tuple[Reading, Decision | None]:
        reading = await self._guarded(self.screen.read_level(extent, also))
        return reading, self.keeper.judge(reading, self._clock())

    async def _sample(self, extent: Extent) -> tuple[Reading, Decision | None]:
        """Read some cabinets, and more if any of them has changed."""
        reading, decision = await self._read(extent)
        # A preset changes the whole wall, which stays too bright for as long as we read on.
        if decision and decision.case.changed and not self.screen.unsettled:
            # A change of the whole wall may have come between two cabinets.
            return await self._read(Extent.NEXT, *decision.case.changed)
        return reading, decision

    async def _survey(self, extent: Extent) -> tuple[Reading, Decision | None]:
        """Read as much of the wall as the rule needs."""
        reading, decision = await self._sample(extent)
        if decision and decision.adopts and reading.partial:
            return await self._read(Extent.ALL)
        return reading, decision

    async def _accept(self, decision: Decision | None) -> None:
        if decision is None:
            return
        if decision.case.changed:
            LOGGER.debug("Going by %s, because %s", decision.wanted.goal, decision.reason)
        resumed = False
        if decision.resumes_automatic:
            resumed = await self._guarded(self.screen.resume_automatic())
        self.keeper.accept(decision, automatic_resumed=resumed)

    # Writing

    @property
    def _may_write_blindly(self) -> bool:
        """Return whether to write for the sake of cabinets that can't be read."""
        return self.screen.takes_blind_writes and self.keeper.allows_blind_write

    async def _put_right(self, reading: Reading) -> None:
        """Write as little as it takes to bring the cabinets that were read to the level."""
        level = self.intent.level(self._clock())
        if level is None:
            return
        if not reading.levels:
            if self._may_write_blindly:
                await self._write()
            return
        self.keeper.confirm(reading, level)
        if self.keeper.is_at(reading, level):
            return
        wanted = self.intent.to_write(self._clock())
        if not self.keeper.needs_only_brightness(reading, level):
            await self._write()
        elif wanted and wanted.fades and not wanted.waiting:
            # A step of a fade. The next one reads the wall first, and so checks this one.
            await self._guarded(self._send(level, whole=False))
        else:
            await self._write(whole=False)

    async def _write(self, *, whole: bool = True) -> None:
        """Write the level, and read it back: a controller acknowledges what no cabinet obeyed."""
        for _ in range(2):
            if (level := self.intent.level(self._clock())) is None:
                return
            await self._guarded(self._send(level, whole=whole))
            reading = await self._guarded(self.screen.read_level(Extent.ONE))
            if reading.automatic and reading.levels:
                # The controller overrules the brightness, so only on or off can be checked.
                level = replace(level, brightness=min(reading.levels.values()).brightness)
            self.keeper.confirm(reading, level)
            if self.keeper.is_at(reading, level):
                return
        raise DeviceError("not_obeyed")

    async def _send(self, level: Level, *, whole: bool) -> None:
        async with self._writing:
            self.keeper.writing(level)
            if whole:
                await self.screen.write_level(level)
            else:
                await self.screen.write_brightness(level.brightness)

    async def _end_own_black(self) -> None:
        if self.keeper.black_to_end:
            self.keeper.black_to_end = False
            await self.screen.end_own_black()
            self.keeper.own_black = self.screen.own_black
