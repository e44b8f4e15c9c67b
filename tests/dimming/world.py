"""A wall and a Home Assistant in miniature, around the real dimmer, on a clock of their own."""

import asyncio
import json
from contextlib import suppress

from custom_components.led_wall.base.errors import DeviceError, LinkError
from custom_components.led_wall.base.level import Level, Reading
from custom_components.led_wall.controlled.dimmer import Dimmer
from custom_components.led_wall.dimming.keeper import Keeper
from custom_components.led_wall.dimming.record import Record
from custom_components.led_wall.protocols.screen import Extent, Screen

CABINETS = 4
POLL, GRACE, TICK = 10, 30, 2


class Killed(BaseException):
    """The process is gone."""


class Wall(Screen):
    """Four cabinets, of which two are read at each poll."""

    id = "wall"
    step_interval = TICK
    takes_blind_writes = True

    def __init__(self, on_request, on_raise):
        self.levels = [Level(255, False)] * CABINETS
        self.stored = Level(255, False)
        self.unpowered = set()
        self.plugged = True
        self.open = False
        self.refuses = False
        self.returned = False
        self._on_request, self._on_raise = on_request, on_raise
        self._turn = 0

    @property
    def connected(self):
        return self.open and self.plugged

    async def _request(self):
        await asyncio.sleep(0)
        self._on_request()
        if not self.connected:
            raise LinkError("link_closed")

    async def read_level(self, extent, also=()):
        chosen = powered = [n for n in range(CABINETS) if n not in self.unpowered]
        if extent is Extent.NEXT:
            self._turn += 1
            chosen = sorted({*powered[self._turn % 2 :: 2], *map(int, also)} - self.unpowered)
            chosen = chosen or powered
        levels = {}
        for n in chosen[:1] if extent is Extent.ONE else chosen:
            await self._request()
            levels[str(n)] = self.levels[n]
        lost = bool(self.unpowered) or self.returned
        self.returned &= extent is not Extent.NEXT
        return Reading(levels, partial=len(levels) < len(powered), cabinets_lost=lost)

    async def _broadcast(self, change):
        await self._request()
        if self.refuses:
            raise DeviceError("request_refused")
        for n in set(range(CABINETS)) - self.unpowered:
            old, self.levels[n] = self.levels[n], change(self.levels[n])
            if self.levels[n].output > old.output:
                self._on_raise(self.levels[n].output)

    async def write_brightness(self, brightness):
        await self._broadcast(lambda old: Level(brightness, old.blackout))

    async def write_level(self, level):
        if level.blackout:
            await self._broadcast(lambda old: Level(old.brightness, True))
        await self.write_brightness(level.brightness)
        if not level.blackout:
            await self._broadcast(lambda old: Level(old.brightness, False))

    async def resume_automatic(self):
        return False


class Home:
    """Does for the dimmer what the coordinator does: polls, steps, reconnects and gives up."""

    def __init__(self, on_raise, *, hold):
        self.wall = Wall(self._before_request, on_raise)
        self.now = 1_000_000
        self.hold = hold
        self.released = False
        self.dimmer = None
        self.available = False
        self.mishap = None
        """A number of requests and stores, and what happens after that many."""
        self._disk = "{}"
        self._answered = 0

    def _before_request(self):
        if self.dimmer is None:
            raise Killed
        if self.mishap:
            count, mishap = self.mishap
            self.mishap = (count - 1, mishap) if count else None
            if not count:
                mishap()
        if self.dimmer is None:
            raise Killed

    async def _store(self, record):
        await asyncio.sleep(0)
        self._before_request()
        self._disk = json.dumps(record.as_dict())

    def start(self):
        keeper = Keeper(Record.from_dict(json.loads(self._disk)), self.now, hold=self.hold)
        self.dimmer = Dimmer(self.wall, keeper, lambda: self.now, self._store)

    def kill(self):
        self.dimmer, self.available, self.wall.open = None, False, False

    def lose_link(self):
        self.wall.open = False
        if self.dimmer:
            self.dimmer.keeper.gap()

    async def attempt(self, work):
        """Return whether the work ended without an error that a user would see."""
        try:
            await work
        except LinkError:
            self.lose_link()
        except DeviceError, Killed:
            return False
        return True

    async def poll(self):
        if self.released or not self.wall.plugged:
            return
        self.wall.open, dimmer = True, self.dimmer
        await dimmer.correct()
        await dimmer.poll()
        self.available, self._answered = self.dimmer is not None, self.now

    async def _tick(self):
        keeper = self.dimmer.keeper
        if self.wall.connected:
            self._answered = self.now
        elif self.available and self.now - self._answered > GRACE:
            self.available = False
            keeper.unavailable()
            await self._store(keeper.record())
        if self.now % POLL == 0 or not self.wall.open:
            await self.poll()
        if keeper.wanted and keeper.wanted.fades:
            await self.dimmer.step()

    async def wait(self, seconds):
        for _ in range(seconds // TICK):
            self.now += TICK
            if self.dimmer:
                await self.attempt(self._tick())

    async def release(self):
        await self.dimmer.finish_fades()
        self.dimmer.keeper.release()
        await self._store(self.dimmer.keeper.record())
        self.released, self.available, self.wall.open = True, False, False

    async def save(self):
        """Lift any blackout, store the level in the cabinets, and put the blackout back."""
        wall, dimmer = self.wall, self.dimmer

        async def work():
            before = list(wall.levels)
            wall.levels = [Level(level.brightness, False) for level in before]
            wall.stored = wall.levels[0]
            with suppress(LinkError):
                await wall._request()  # noqa: SLF001
                wall.levels = before
            dimmer.keeper.saved_brightness = wall.stored.brightness

        await dimmer.disturb(work)
