"""A wall of each sort in miniature, with no protocol."""

import asyncio
from dataclasses import replace

from custom_components.led_wall.base.errors import DeviceError, LinkError
from custom_components.led_wall.base.level import Level, Reading
from custom_components.led_wall.protocols.screen import Extent, Screen

CABINETS = 4
EVERY_CABINET = frozenset(range(CABINETS))
FULL = Level(255, False)


class Cabinets(Screen):
    """Four cabinets behind a processor. Each poll reads two of them."""

    step_interval = 1
    takes_blind_writes = True

    def __init__(self, on_request):
        self.levels = [FULL] * CABINETS
        self.start_up = FULL
        self.unpowered = frozenset()
        self.plugged = True
        self.open = False
        self.refuses = False
        self.automatic = False
        self.automatic_level = 90
        self.black = False
        self.on_raise = lambda _output: None
        """Is told when Home Assistant makes a part of the wall brighter."""
        self._on_request = on_request
        self._black_as_read = False
        self._unpowered_as_read = frozenset()
        self._turn = 0

    @property
    def outputs(self):
        if self.black:
            return {0}
        return {level.output for level in self.levels}

    @property
    def connected(self):
        return self.open and self.plugged

    @property
    def own_black(self):
        return self._black_as_read

    def restart(self, cabinets):
        for n in cabinets:
            self.levels[n] = self.start_up

    async def _request(self):
        await asyncio.sleep(0)
        self._on_request()
        if not self.connected:
            raise LinkError("link_closed")
        if self.automatic:
            self.levels = [replace(each, brightness=self.automatic_level) for each in self.levels]

    async def read_level(self, extent, also=()):
        powered = sorted(EVERY_CABINET - self.unpowered)
        chosen = powered
        if extent is Extent.ONE:
            chosen = powered[:1]
        elif extent is Extent.NEXT:
            self._turn += 1
            named = {*map(int, also), *self._unpowered_as_read}
            chosen = sorted({*powered[self._turn % 2 :: 2], *named} - self.unpowered) or powered
        levels = {}
        await self._request()
        for n in chosen:
            levels[str(n)] = self.levels[n]
            await self._request()
        went_or_came = self.unpowered != self._unpowered_as_read
        if extent is Extent.NEXT:
            self._unpowered_as_read = self.unpowered
        self._black_as_read = self.black
        return Reading(
            levels,
            partial=len(levels) < len(powered),
            cabinets_lost=bool(self.unpowered) or went_or_came,
            after_gap=went_or_came,
            automatic=self.automatic,
            own_black=self.black,
        )

    async def _broadcast(self, **fields):
        await self._request()
        if self.refuses:
            raise DeviceError("request_refused")
        for n in EVERY_CABINET - self.unpowered:
            before = self.levels[n]
            self.levels[n] = replace(before, **fields)
            if self.levels[n].output > before.output and not (self.black or self.automatic):
                self.on_raise(self.levels[n].output)

    async def write_brightness(self, brightness):
        await self._broadcast(brightness=brightness)

    async def write_level(self, level):
        if level.blackout:
            await self._broadcast(blackout=True)
        await self._broadcast(brightness=level.brightness)
        if not level.blackout:
            await self._broadcast(blackout=False)

    async def resume_automatic(self):
        await self._request()
        self.automatic = True
        return True

    async def end_own_black(self):
        if self.black:
            await self._request()
            self.black = self._black_as_read = False
            self.on_raise(max(self.outputs))


class Pixels:
    """A pixel wall and its client, which sends the last level again when the wall is back."""

    size = (2, 2)
    may_idle = True

    def __init__(self):
        self.plugged = True
        self.outputs = {0}
        self.on_raise = lambda _output: None
        self._level = 0

    @property
    def available(self):
        return self.plugged

    async def show(self, _frame, level):
        self._level = level
        self.send_again()

    idle = show

    def send_again(self):
        if self.plugged:
            if self._level > max(self.outputs):
                self.on_raise(self._level)
            self.outputs = {self._level}
