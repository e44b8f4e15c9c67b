"""A screen's level. A write takes a moment to show, so the next read waits for it."""

import asyncio
from collections.abc import Callable, Collection
from typing import override

from ...base.errors import DeviceError, LinkError
from ...base.level import FULL, Level, Reading
from ..screen import PRESET_TIME, Extent, Screen
from . import api, codec
from .api import Api, MissingError, Write, now, optional, shows
from .choices import Inputs, Presets
from .display_state import DisplayState
from .layout import ExpectedScreen
from .settings import Settings
from .survey import Survey
from .wiring import Wiring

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
        self.id = expected.key
        self.name = expected.name
        self.wiring = Wiring(survey, expected)
        self.settings = Settings(client, survey, self.wiring)
        self.display = DisplayState(client, self.wiring)
        self.inputs = Inputs(client, survey, expected.id)
        self.presets = Presets(client, survey, expected.id, self._load_preset)
        self._api = client
        self._survey = survey
        self._linked = linked
        self._on_preset = on_preset
        self._preset_loaded = float("-inf")
        self._written: int | None = None
        self._written_at = float("-inf")
        self._written_to_cabinets = False
        """The last brightness bypassed the screen, whose own is then out of date."""
        self._polled_at: float | None = None
        self._doubtful_polls = 0
        self._lost: set[str] = set()

    @property
    @override
    def connected(self) -> bool:
        return self._linked() and self.wiring.exists

    @property
    @override
    def unsettled(self) -> bool:
        return now() < self._preset_loaded + PRESET_TIME

    def polled(self, since: float) -> None:
        """Take the cabinets that a poll began to read at this time, which saves reading them."""
        self._polled_at = since
        self._doubtful_polls = max(0, self._doubtful_polls - 1)
        self._note_lost()

    def doubt(self) -> None:
        """See to it that a rise in brightness isn't taken for a turn of the knob, for a while."""
        self._doubtful_polls = _DOUBTFUL_POLLS

    def _note_lost(self) -> None:
        """Doubt the level if a cabinet went or came back. One that stays dead is no gap."""
        lost = self.wiring.lost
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
        """Read the screen's own brightness or its cabinets'. Each stands in for the other."""
        if not self.connected:
            return Reading({}, cabinets_lost=True, after_gap=True)
        await self.settings.read_picture()
        await self.display.read()
        own = self.settings.picture.brightness
        if self._written_to_cabinets:
            own = None
        if own is not None and not each_cabinet:
            # The list of cabinets takes 1 kB for each, which is too much for a fade's every step.
            return self._reading_of_screen(own)
        try:
            await self._read_cabinets()
        except DeviceError as err:
            if own is None or isinstance(err, LinkError):
                raise
            return self._reading_of_screen(own)
        return self._reading_of_cabinets(own)

    async def _read_cabinets(self) -> None:
        polled_at = self._polled_at
        self._polled_at = None
        oldest = max(self._written_at + api.LAG, now() - api.REPLY_TIMEOUT)
        if polled_at is None or polled_at < oldest or not self._survey.cabinets_current:
            await self._survey.read_cabinets(self._api)
        self._note_lost()

    def _reading_of_screen(self, own: int) -> Reading:
        levels = {
            f"canvas {n}": Level(own, blackout=self.display.is_black(n))
            for n in self.wiring.canvas_ids
        }
        return Reading(levels, partial=True, after_gap=self._doubtful)

    def _reading_of_cabinets(self, own: int | None) -> Reading:
        connected = self.wiring.connected
        levels = {}
        for label, place in connected.items():
            brightness = self._survey.cabinets[place.id].picture.brightness
            if brightness is None:
                brightness = own
            if brightness is not None:
                levels[label] = Level(brightness, blackout=self.display.is_black(place.canvas))
        if connected and not levels:
            raise DeviceError("coex_bad_reply", path=codec.PICTURES.path)
        # The knob sets the screen as well. A cabinet that is at full by itself has restarted.
        restarted = own != FULL and any(each.brightness == FULL for each in levels.values())
        return Reading(
            levels, cabinets_lost=bool(self._lost), after_gap=self._doubtful or restarted
        )

    # Writing

    @override
    async def write_level(self, level: Level) -> None:
        display = self.display
        async with display.changing_mode:
            if level.blackout:
                await display.black_out()
            found = await self._brightnesses(Extent.ONE)
            if found == {level.brightness}:
                found = await self._brightnesses(Extent.ALL)
            if found - {level.brightness}:
                await self._send_brightness(level.brightness)
            # A blackout ends only once the brightness has shown: the old one may be far higher.
            if (
                not level.blackout
                and display.may_be_black
                and await self._brightnesses(Extent.ONE) == {level.brightness}
            ):
                await display.end_blackout()

    async def repeat_unseen_blackout(self) -> None:
        """Repeat a blackout that can't be read, if a restart or a preset may have ended it."""
        if not (self._doubtful and self.display.unseen_black):
            return
        async with self.display.changing_mode:
            # A command may have switched it on meanwhile.
            if self.display.unseen_black:
                with optional():
                    await self.display.black_out()

    async def _brightnesses(self, extent: Extent) -> set[int]:
        return {level.brightness for level in (await self.read_level(extent)).levels.values()}

    @override
    async def write_brightness(self, brightness: int) -> None:
        # A poll takes a fade's step too, and may come just after the last one.
        await asyncio.sleep(self._written_at + self.step_interval - now())
        await self._send_brightness(brightness)

    async def _send_brightness(self, brightness: int) -> None:
        ratio = codec.to_ratio(brightness)
        body = {"screenIdList": [self.wiring.screen_id], "brightness": ratio}
        try:
            await self._api.send(Write.BRIGHTNESS, body)
        except MissingError:
            body = {"idList": self.wiring.id_list(), "ratio": ratio}
            await self._api.send(Write.CABINET_BRIGHTNESS, body)
            self._written_to_cabinets = True
        else:
            self._written_to_cabinets = False
        self._written = brightness
        self._written_at = now()

    @override
    async def resume_automatic(self) -> bool:
        return False

    async def _load_preset(self, number: int) -> None:
        """Load a preset, and return as soon as it has changed the level, or has had its time."""
        before = (await self.read_level(Extent.ONE)).levels
        self._preset_loaded = now()
        self._on_preset()
        body = {"screenID": self.wiring.screen_id, "sequenceNumber": number}
        await self._api.send(Write.LOAD_PRESET, body)
        self._written = None
        self._written_at = now()

        async def changed() -> bool:
            return (await self.read_level(Extent.ONE)).levels != before

        await shows(changed)
        await self.repeat_unseen_blackout()
