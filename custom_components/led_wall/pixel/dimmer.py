"""Gives a pixel wall's player the level that is wanted."""

from dataclasses import replace
from typing import override

from ..base.level import FULL, Level
from ..common.dimmer import Clock, Dimmer, Store
from ..dimming.intent import Intent, Surroundings
from ..dimming.wanted import Command, Wanted
from ..playback.player import Player

_STEP_INTERVAL = 0.015


class PixelDimmer(Dimmer):
    """The level goes out with every frame, so there is nothing to read and no rule to apply."""

    def __init__(self, player: Player, intent: Intent, clock: Clock, store: Store) -> None:
        super().__init__(intent, clock, store)
        self._player = player
        if intent.wanted is None:
            intent.adopt(Wanted(Level(FULL, blackout=False)), clock())

    @property
    @override
    def step_interval(self) -> float:
        return _STEP_INTERVAL

    def set_available(self, *, available: bool) -> None:
        """Note whether the wall answers. One that does has been sent its level by the client."""
        if available:
            self.intent.find_wall(self._clock())
            self.intent.delivered()
        else:
            self.intent.lose_wall()

    def adopt_switch(self, *, on: bool) -> None:
        """Take over that someone has switched the wall at the wall. Its brightness stays."""
        now = self._clock()
        if wanted := self.intent.wanted:
            switched = wanted.switched(now, 0, on=on)
            self.intent.adopt(replace(switched, waiting=wanted.waiting), now)
        if not on:
            self._player.end_queued_wakes()
        self._set_level()

    @override
    async def remember(self) -> None:
        await self._store(self.intent.record().as_dict())

    @override
    async def command(self, command: Command) -> None:
        self.intent.command(command, self._clock())
        if command.on is False:
            self._player.stop_waking()
        await self.step()
        await self._player.feed.sent()

    @override
    async def follow(self, surroundings: Surroundings) -> None:
        self.intent.follow(surroundings, self._clock())
        await self.step()

    @override
    async def step(self) -> None:
        if self.intent.available:
            self.intent.delivered()
        self.intent.level(self._clock())
        await self.remember()
        # Ask again, since another command may have come while this was stored.
        self._set_level()

    def _set_level(self) -> None:
        now = self._clock()
        # A wall's own content, such as WLED's effect, is out of the plan's reach.
        dims_for_the_night = self.intent.planned is not None and self.intent.sun.is_down(now)
        self._player.allow_idle(allowed=not dims_for_the_night)
        if wanted := self.intent.to_write(now):
            output = wanted.level_at(now).output
            on = not wanted.goal.blackout
            self._player.set_level(output, on=on, wake_level=wanted.brightness_at(now))

    @override
    async def park(self) -> None:
        await super().park()
        await self._player.feed.sent()
