"""A screen's settings other than its brightness."""

import asyncio
from collections.abc import Mapping

from ...base.errors import DeviceError, InputError
from . import codec
from .api import Api, Write
from .codec import Mode
from .survey import Survey

PATTERNS = {
    "off": 1,
    "red": 4,
    "green": 5,
    "blue": 6,
    "white": 7,
    "horizontal_lines": 8,
    "vertical_lines": 9,
    "diagonal_lines": 10,
    "chessboard": 11,
    "grey_ramp": 12,
    "ageing": 13,
}


class Settings:
    """The settings as they were last read. Each is written only if it differs, and read back."""

    def __init__(self, api: Api, survey: Survey, screen_id: str) -> None:
        self._api = api
        self._survey = survey
        self._id = screen_id
        self.picture = codec.Picture()
        self.canvases = codec.Canvases({}, {})
        self.pattern: str | None = None
        """The last one that was selected. The controller can't be asked."""
        self.changing_mode = asyncio.Lock()
        """Black and freeze are one value, so a freeze must not come in the midst of a blackout."""

    @property
    def places(self) -> Mapping[str, codec.Place]:
        """Return where the screen has cabinets, by label."""
        return setup.places if (setup := self._survey.screens.get(self._id)) else {}

    @property
    def canvas_ids(self) -> set[int]:
        """Return the canvases that have cabinets."""
        return {place.canvas for place in self.places.values()}

    @property
    def modes(self) -> set[Mode]:
        """Return the modes that its canvases are in."""
        return {self.canvases.modes[n] for n in self.canvas_ids & self.canvases.modes.keys()}

    @property
    def frozen(self) -> bool | None:
        """Return whether the picture stands still."""
        return Mode.FROZEN in modes if (modes := self.modes) else None

    @property
    def numbered(self) -> bool | None:
        """Return whether the cabinets show their numbers."""
        known = self.canvas_ids & self.canvases.numbered.keys()
        return any(self.canvases.numbered[n] for n in known) if known else None

    async def read_picture(self) -> None:
        """Read the brightness, colour temperature and gamma."""
        try:
            self.picture = (await self._api.get(codec.PICTURES)).get(self._id, codec.Picture())
        except DeviceError:
            self.picture = codec.Picture()
            raise

    async def read_canvases(self) -> None:
        """Read the mode, and whether the cabinets show their numbers."""
        try:
            self.canvases = await self._api.get(codec.CANVASES)
        except DeviceError:
            self.canvases = codec.Canvases({}, {})
            raise

    async def _set_mode(self, mode: Mode) -> None:
        async def done() -> bool:
            await self.read_canvases()
            return self.modes == {mode}

        await self._api.change(Write.MODE, {"value": int(mode), "screenIdList": [self._id]}, done)

    async def black_out(self) -> None:
        """Make the screen black, which ends a freeze. Without cabinets it may not be obeyed."""
        try:
            await self._set_mode(Mode.BLACK)
        except DeviceError as err:
            if err.key != "not_obeyed" or self._connected:
                raise

    async def end_blackout(self) -> None:
        """Show the picture."""
        await self._set_mode(Mode.NORMAL)

    async def set_frozen(self, *, on: bool) -> None:
        """Hold the picture, or let it run. Either would light a black screen."""
        async with self.changing_mode:
            await self.read_canvases()
            if not self.modes:
                raise DeviceError("coex_bad_reply", path=codec.CANVASES.path)
            if Mode.BLACK not in self.modes:
                await self._set_mode(Mode.FROZEN if on else Mode.NORMAL)
            elif on:
                raise InputError("coex_freeze_while_off")

    async def set_color_temperature(self, kelvin: int) -> None:
        """Set the white point."""

        async def done() -> bool:
            await self.read_picture()
            return self.picture.color_temperature == kelvin

        body = {"screenIdList": [self._id], "colorTemperature": kelvin}
        await self._api.change(Write.COLOR_TEMPERATURE, body, done)

    async def set_gamma(self, gamma: float) -> None:
        """Set the gamma."""
        gamma = round(gamma, 2)

        async def done() -> bool:
            await self.read_picture()
            return self.picture.gamma == gamma

        await self._api.change(Write.GAMMA, {"screenIdList": [self._id], "gamma": gamma}, done)

    @property
    def _connected(self) -> list[int]:
        return [place.id for place in self.places.values() if place.id in self._survey.cabinets]

    def _id_list(self) -> list[int]:
        if not (connected := self._connected):
            raise DeviceError("no_cabinets")
        return connected

    async def set_numbered(self, *, on: bool) -> None:
        """Have each cabinet show its place in the wiring, or stop that."""

        async def done() -> bool:
            await self.read_canvases()
            return self.numbered is on

        await self._api.change(Write.NUMBERS, {"idList": self._id_list(), "enable": on}, done)

    async def set_pattern(self, name: str) -> None:
        """Have the cabinets show a test pattern."""
        await self._api.send(Write.PATTERN, {"idList": self._id_list(), "testmode": PATTERNS[name]})
        self.pattern = name
