"""Brightness and blackout of a NovaStar wall's cabinets."""

import itertools
import math
from collections.abc import Collection
from typing import override

from ...base.level import Level, Reading
from ..screen import Extent, Screen
from . import registers
from .cabinets import Cabinets
from .codec import Target
from .link import Link
from .processor import Processor
from .senders import Senders
from .topology import Cabinet

_SMALL_WALL, _SMALL_WALL_SHARE = 100, 10
"""On a wall of up to _SMALL_WALL cabinets, each poll reads _SMALL_WALL_SHARE cabinets' levels."""
_LARGE_WALL_POLLS = 30
"""A larger wall's readings already fill the line, so its levels are spread over this many polls."""


class NovaStarScreen(Screen):
    """All the cabinets behind one link."""

    step_interval = 0.015
    """Faster steps wouldn't show in the video, and the pause lets other requests use the link."""
    takes_blind_writes = True
    """The level is a broadcast, so it reaches cabinets that have moved to a backup port."""

    def __init__(
        self, link: Link, cabinets: Cabinets, senders: Senders, processor: Processor
    ) -> None:
        self.ready = False
        """Whether the controllers have been read since the link was opened."""
        self._link = link
        self._cabinets = cabinets
        self._senders = senders
        self._processor = processor
        self.inputs, self.presets = processor.inputs, processor.presets
        self._turns = itertools.count()
        self._lost_before: frozenset[Target] = frozenset()

    @property
    @override
    def connected(self) -> bool:
        return self.ready and self._link.is_open

    @property
    @override
    def own_black(self) -> bool:
        return self._processor.black

    @property
    @override
    def unsettled(self) -> bool:
        return self._processor.loading_preset

    @override
    async def end_own_black(self) -> None:
        await self._processor.end_black()

    def _next_in_turn(self) -> list[Cabinet]:
        """Return cabinets from all over the wall, so that a cut of one part shows at once."""
        online = self._cabinets.online
        small = len(online) <= _SMALL_WALL
        stride = math.ceil(len(online) / _SMALL_WALL_SHARE) if small else _LARGE_WALL_POLLS
        return online[next(self._turns) % stride :: stride] if online else []

    @override
    async def read_level(self, extent: Extent, also: Collection[str] = ()) -> Reading:
        cabinets = self._cabinets
        online, levels = cabinets.online, {}
        chosen = online if extent is Extent.ALL else online[:1]
        returned = list(cabinets.returned)
        if extent is Extent.NEXT:
            named = {*also, *returned[:_SMALL_WALL_SHARE]}
            chosen = self._next_in_turn()
            chosen += [c for c in online if named and c.target.label in named and c not in chosen]
            cabinets.returned.clear()
        broken_chains = set()
        for cabinet in chosen:
            target = cabinet.target
            # Each absent cabinet costs a timeout, and a break hides all those behind it.
            if (chain := (target.sender, target.port)) in broken_chains:
                continue
            if level := await self._read(cabinet, urgent=extent is Extent.ONE):
                levels[target.label] = level
            else:
                broken_chains.add(chain)
        # A cabinet that stays dead is no gap.
        newly_lost = cabinets.offline - self._lost_before
        self._lost_before = frozenset(cabinets.offline)
        return Reading(
            levels,
            partial=len(chosen) < len(online),
            cabinets_lost=bool(cabinets.offline or returned),
            after_gap=bool(newly_lost or returned) or self.unsettled,
            automatic=self._senders.automatic,
            own_black=self.own_black,
        )

    async def _read(self, cabinet: Cabinet, *, urgent: bool) -> Level | None:
        if urgent:
            async with self._link.turn(urgent=True):
                return await self._read(cabinet, urgent=False)
        if (brightness := await self._cabinets.read(registers.BRIGHTNESS, cabinet)) is None:
            return None
        blackout = await self._cabinets.read(registers.BLACKOUT, cabinet)
        return None if blackout is None else Level(brightness, bool(blackout))

    @override
    async def write_level(self, level: Level) -> None:
        async with self._link.turn(urgent=True):
            if level.blackout:
                await self._cabinets.write_all(registers.BLACKOUT, bytes([registers.ON]))
            await self.write_brightness(level.brightness)
            if not level.blackout:
                await self._cabinets.write_all(registers.BLACKOUT, bytes([registers.OFF]))

    @override
    async def write_brightness(self, brightness: int) -> None:
        await self._cabinets.write_all(registers.BRIGHTNESS, bytes([brightness]))

    @override
    async def resume_automatic(self) -> bool:
        return await self._senders.resume_auto_brightness()
