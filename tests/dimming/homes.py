"""Home Assistant in miniature, around the real dimmers, on a clock of its own."""

import asyncio
import json
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto

from custom_components.led_wall.base.errors import DeviceError, LinkError
from custom_components.led_wall.controlled.dimmer import ScreenDimmer
from custom_components.led_wall.dimming.intent import Intent, Surroundings
from custom_components.led_wall.dimming.keeper import Keeper
from custom_components.led_wall.dimming.plan import LuxRange, Plan
from custom_components.led_wall.dimming.record import IntentRecord, KeeperRecord
from custom_components.led_wall.dimming.situation import Gap
from custom_components.led_wall.dimming.sun import Sun
from custom_components.led_wall.pixel.dimmer import PixelDimmer
from custom_components.led_wall.playback.player import Player
from custom_components.led_wall.protocols.screen import Extent

from . import sky
from .walls import EVERY_CABINET, Cabinets, Pixels

TICK, POLL, GRACE = 5, 10, 30


class Killed(BaseException):
    """The process is gone."""


class Result(Enum):
    """What became of a command."""

    DONE = auto()
    WAITS = auto()
    FAILED = auto()
    NEVER_RETURNED = auto()


class Home(ABC):
    """Does for a dimmer what its control and its wall do."""

    def __init__(self, now):
        self.now = now
        self.dimmer = None
        """None while Home Assistant is down."""
        self.unavailable_since = now
        self.mishap = None
        """A number of requests and stores, and what happens after that many."""
        self._disk = "{}"

    @property
    def available(self):
        return self.unavailable_since is None

    def _become_unavailable(self):
        if self.available:
            self.unavailable_since = self.now

    def _before_request(self):
        if self.mishap and self.dimmer:
            count, mishap = self.mishap
            self.mishap = (count - 1, mishap)
            if not count:
                self.mishap = None
                mishap()
        if self.dimmer is None:
            raise Killed

    async def _store(self, record):
        if (text := json.dumps(record)) != self._disk:
            await asyncio.sleep(0)
            self._before_request()
            self._disk = text

    @abstractmethod
    def _new_dimmer(self, intent, stored): ...

    @abstractmethod
    async def _attempt(self, work): ...

    @abstractmethod
    async def check_link(self): ...

    @abstractmethod
    async def unload(self): ...

    @abstractmethod
    def unplug(self): ...

    async def start(self):
        stored = json.loads(self._disk)
        record = IntentRecord.from_dict(stored, Plan())
        intent = Intent(record, Sun(sky.elevation), LuxRange(), self.now)
        self.dimmer = self._new_dimmer(intent, stored)
        await self._follow()

    def kill(self):
        self.dimmer = None
        self._become_unavailable()

    async def command(self, command):
        return await self._attempt(self.dimmer.command(command))

    async def choose(self, mode):
        intent = self.dimmer.intent
        intent.end_by_hand()
        intent.choose(replace(intent.plan, mode=mode), self.now)
        await self._follow()

    def set_clock(self, seconds):
        self.now += seconds
        if self.dimmer:
            self.dimmer.intent.correct_clock(seconds, self.now)

    async def _follow(self):
        if self.dimmer:
            await self._attempt(self.dimmer.follow(Surroundings()))

    async def _tick(self, seconds):
        self.now += seconds
        await self._follow()
        await self.check_link()
        if self.dimmer and (due := self.dimmer.next_step()) and due <= self.now:
            await self._attempt(self.dimmer.step())

    async def wait(self, seconds):
        """Let time pass. The middle of a long time goes by in strides."""
        end = self.now + seconds
        for _ in range(GRACE // TICK + 1):
            if self.now < end:
                await self._tick(TICK)
        while end - self.now > 2 * POLL:
            await self._tick(min(end - self.now - 2 * POLL, 2 * sky.HOUR))
        while self.now < end:
            await self._tick(TICK)


class ControlledHome(Home):
    def __init__(self, now, *, hold):
        super().__init__(now)
        self.wall = Cabinets(self._before_request)
        self.hold = hold
        self.released = False
        self._failing_since = None

    def _new_dimmer(self, intent, stored):
        keeper = Keeper(intent, KeeperRecord.from_dict(stored), self.now, hold=self.hold)
        return ScreenDimmer(self.wall, keeper, lambda: self.now, self._store)

    def kill(self):
        super().kill()
        self.wall.open = False

    def unplug(self):
        self.wall.plugged = False
        self._link_failed()

    def _link_failed(self):
        self.wall.open = False
        self._failing_since = self._failing_since or self.now
        if self.dimmer:
            self.dimmer.keeper.note_gap(Gap.LINK)

    async def _attempt(self, work):
        reachable = self.wall.connected and self.wall.unpowered != EVERY_CABINET
        try:
            await work
        except LinkError:
            self._link_failed()
            return Result.WAITS
        except DeviceError:
            return Result.FAILED
        except Killed:
            return Result.NEVER_RETURNED
        return Result.DONE if reachable else Result.WAITS

    async def check_link(self):
        if self.dimmer is None or self.released:
            return
        if not self.wall.plugged:
            if self.now - self._failing_since >= GRACE:
                await self._attempt(self._give_up())
        elif self.now % POLL == 0 or not self.wall.open:
            await self.poll()

    async def poll(self):
        await self._attempt(self._poll(self.dimmer))

    async def _poll(self, dimmer):
        self.wall.open = True
        await dimmer.correct()
        await dimmer.poll()
        await dimmer.follow(Surroundings())
        if self.wall.connected:
            self.unavailable_since = self._failing_since = None

    async def _give_up(self):
        self._become_unavailable()
        self.dimmer.intent.lose_wall()
        await self.dimmer.remember()

    async def _let_go(self):
        await self.dimmer.park()
        self.wall.open = False
        if self.released:
            self.dimmer.keeper.note_gap(Gap.RELEASE)
        await self._give_up()

    async def unload(self):
        await self._let_go()
        self.kill()

    async def release(self):
        self.released = True
        await self._let_go()

    async def save(self):
        """Lift any blackout, store the level in the cabinets, and put the blackout back."""
        wall = self.wall

        async def work():
            wall.start_up = replace(wall.levels[0], blackout=False)
            self.dimmer.keeper.saved_brightness = wall.start_up.brightness

        await self.dimmer.disturb(work, Extent.ALL)

    async def switch_automatic(self, *, on):
        self.wall.automatic = on
        self.dimmer.keeper.set_automatic(on=on)
        await self.dimmer.remember()


class PixelHome(Home):
    def __init__(self, now):
        super().__init__(now)
        self.wall = Pixels()
        self._player = None

    def _new_dimmer(self, intent, _stored):
        self._player = Player(self.wall, lambda: None)
        return PixelDimmer(self._player, intent, lambda: self.now, self._store)

    async def start(self):
        await self.stop_player()
        await super().start()
        if self.dimmer:
            self._player.start()
            await asyncio.sleep(0)
        await self.check_link()

    async def stop_player(self):
        if self._player:
            await self._player.stop()

    def unplug(self):
        self.wall.plugged = False
        self._become_unavailable()
        if self.dimmer:
            self.dimmer.set_available(available=False)

    async def _attempt(self, work):
        reachable = self.available
        try:
            await work
        except Killed:
            return Result.NEVER_RETURNED
        await self._player.feed.sent()
        return Result.DONE if reachable else Result.WAITS

    async def check_link(self):
        if self.dimmer and self.wall.plugged and not self.available:
            self.unavailable_since = None
            self.wall.send_again()
            self.dimmer.set_available(available=True)
            await self._attempt(self.dimmer.step())

    async def unload(self):
        with suppress(Killed):
            await self.dimmer.park()
        self.kill()
