"""A screen's level. A write takes a moment to show, so the next read waits for it."""

import asyncio
from collections.abc import Callable, Collection, Mapping
from typing import override

from ...base.errors import DeviceError
from ...base.level import Level, Reading
from ..screen import PRESET_TIME, Extent, Screen
from . import api, codec
from .api import Api, Write, now, shows
from .choices import Inputs, Presets
from .codec import FULL, Mode
from .layout import ExpectedScreen
from .settings import Settings
from .survey import Survey

_DOUBTFUL_POLLS = 2


class CoexScreen(Screen):
    """One of a controller's screens."""

    step_interval = 0.5
    """Nobody knows whether a brightness write wears the controller's flash."""
    takes_blind_writes = False

    def __init__(
        self,
        client: Api,
        survey: Survey,
        expected: ExpectedScreen,
        linked: Callable[[], bool],
        on_preset: Callable[[], None],
    ) -> None:
        self.id, self.name = expected.key, expected.name
        self.settings = Settings(client, survey, expected.id)
        self.inputs = Inputs(client, survey, expected.id)
        self.presets = Presets(client, survey, expected.id, self._load_preset)
        self._api = client
        self._survey = survey
        self._expected = expected
        self._linked = linked
        self._on_preset = on_preset
        self._preset_loaded = float("-inf")
        self._written: int | None = None
        self._written_at = float("-inf")
        self._polled: tuple[float, Mapping[int, codec.Cabinet]] | None = None
        self._doubtful_polls = 0
        self._lost: set[str] = set()

    @property
    @override
    def connected(self) -> bool:
        return self._linked() and self._expected.id in self._survey.screens

    @property
    @override
    def unsettled(self) -> bool:
        return now() < self._preset_loaded + PRESET_TIME

    def polled(self, since: float) -> None:
        """Take the cabinets that a poll began to read at this time, which saves reading them."""
        self._polled = since, self._survey.cabinets
        self._doubtful_polls = max(0, self._doubtful_polls - 1)
        self._note_lost(self._survey.cabinets)

    def doubt(self) -> None:
        """See to it that a rise in brightness isn't taken for a turn of the knob, for a while."""
        self._doubtful_polls = _DOUBTFUL_POLLS

    def _note_lost(self, cabinets: Mapping[int, codec.Cabinet]) -> None:
        """Doubt the level if a cabinet went or came back. One that stays dead is no gap."""
        places = self.settings.places
        lost = {
            each.label
            for each in self._expected.cabinets
            if each.label not in places or places[each.label].id not in cabinets
        }
        if lost != self._lost:
            self._lost = lost
            self.doubt()

    @property
    def _doubtful(self) -> bool:
        return self._doubtful_polls > 0 or self.unsettled

    # Reading

    @override
    async def read_level(self, extent: Extent, also: Collection[str] = ()) -> Reading:
        while True:
            overdue = now() >= self._written_at + api.LAG
            reading = await self._read(each_cabinet=extent is not Extent.ONE or bool(also))
            found = {level.brightness for level in reading.levels.values()}
            if overdue or self._written is None or found <= {self._written}:
                return reading
            await asyncio.sleep(api.RECHECK)

    async def _read(self, *, each_cabinet: bool) -> Reading:
        settings = self.settings
        if not self.connected:
            return Reading({}, cabinets_lost=True, after_gap=True)
        await settings.read_picture()
        await settings.read_canvases()
        own = settings.picture.brightness
        if own is not None and not each_cabinet:
            # The list of cabinets takes 1 kB for each, which is too much for a fade's every step.
            levels = {f"canvas {n}": self._level(own, n) for n in settings.canvas_ids}
            return Reading(levels, partial=True, after_gap=self._doubtful)
        cabinets = await self._cabinets()
        self._note_lost(cabinets)
        levels = {
            label: self._level(own if each.brightness is None else each.brightness, place.canvas)
            for label, place in settings.places.items()
            if (each := cabinets.get(place.id))
        }
        # The knob sets the screen as well. A cabinet that is at full by itself has restarted.
        restarted = own != FULL and any(each.brightness == FULL for each in levels.values())
        return Reading(
            levels, cabinets_lost=bool(self._lost), after_gap=self._doubtful or restarted
        )

    async def _cabinets(self) -> Mapping[int, codec.Cabinet]:
        polled, self._polled = self._polled, None
        if polled and polled[0] >= max(self._written_at + api.LAG, now() - api.REPLY_TIMEOUT):
            return polled[1]
        return await self._api.get(codec.CABINETS)

    def _level(self, brightness: int | None, canvas: int) -> Level:
        if brightness is None:
            raise DeviceError("coex_bad_reply", path=codec.PICTURES.path)
        if (mode := self.settings.canvases.modes.get(canvas)) is None:
            raise DeviceError("coex_bad_reply", path=codec.CANVASES.path)
        return Level(brightness, blackout=mode is Mode.BLACK)

    # Writing

    @override
    async def write_level(self, level: Level) -> None:
        settings = self.settings
        async with settings.changing_mode:
            if level.blackout:
                await settings.black_out()
            found = await self._brightnesses(Extent.ONE)
            if found == {level.brightness}:
                found = await self._brightnesses(Extent.ALL)
            if found - {level.brightness}:
                await self._send_brightness(level.brightness)
            # A blackout ends only once the brightness has shown: the old one may be far higher.
            if (
                not level.blackout
                and Mode.BLACK in settings.modes
                and await self._brightnesses(Extent.ONE) == {level.brightness}
            ):
                await settings.end_blackout()

    async def _brightnesses(self, extent: Extent) -> set[int]:
        return {level.brightness for level in (await self.read_level(extent)).levels.values()}

    @override
    async def write_brightness(self, brightness: int) -> None:
        # A poll takes a fade's step too, and may come just after the last one.
        await asyncio.sleep(self._written_at + self.step_interval - now())
        await self._send_brightness(brightness)

    async def _send_brightness(self, brightness: int) -> None:
        body = {"screenIdList": [self._expected.id], "brightness": codec.to_ratio(brightness)}
        await self._api.send(Write.BRIGHTNESS, body)
        self._written, self._written_at = brightness, now()

    @override
    async def resume_automatic(self) -> bool:
        return False

    async def _load_preset(self, number: int) -> None:
        """Load a preset, and return as soon as it has changed the level, or has had its time."""
        before = (await self.read_level(Extent.ONE)).levels
        self._preset_loaded = now()
        self._on_preset()
        body = {"screenID": self._expected.id, "sequenceNumber": number}
        await self._api.send(Write.LOAD_PRESET, body)
        self._written, self._written_at = None, now()

        async def changed() -> bool:
            return (await self.read_level(Extent.ONE)).levels != before

        await shows(changed)
