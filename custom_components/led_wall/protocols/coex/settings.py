"""A screen's colours and test pattern."""

from collections.abc import Callable

from ...base.errors import DeviceError
from . import codec
from .api import Api, Write, optional, shows
from .survey import Survey
from .wiring import Wiring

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

    def __init__(self, api: Api, survey: Survey, wiring: Wiring) -> None:
        self._api = api
        self._survey = survey
        self._wiring = wiring
        self.picture = codec.Picture()
        """The screen's own. It is empty while its page can't be read."""
        self.pattern: str | None = None
        """The last one that was selected. The controller can't be asked."""

    @property
    def color_temperature(self) -> int | None:
        """Return the white point."""
        return self.picture.color_temperature or self._cabinets_picture.color_temperature

    @property
    def gamma(self) -> float | None:
        """Return the gamma."""
        return self.picture.gamma or self._cabinets_picture.gamma

    @property
    def _cabinets_picture(self) -> codec.Picture:
        """Return the first connected cabinet's settings, which repeat the screen's."""
        if self._survey.cabinets_current:
            for place in self._wiring.places.values():
                if cabinet := self._survey.cabinets.get(place.id):
                    return cabinet.picture
        return codec.Picture()

    async def read_picture(self) -> None:
        """Read the screen's own brightness, colour temperature and gamma, if it tells them."""
        pictures: dict[str, codec.Picture] = await self._api.get_or(codec.PICTURES, {})
        self.picture = pictures.get(self._wiring.screen_id, codec.Picture())

    async def _read_colors(self) -> None:
        await self.read_picture()
        if self.picture.color_temperature is None or self.picture.gamma is None:
            with optional():
                await self._survey.read_cabinets(self._api)

    async def set_color_temperature(self, kelvin: int) -> None:
        """Set the white point."""
        await self._set_roughly(
            Write.COLOR_TEMPERATURE,
            "colorTemperature",
            kelvin,
            codec.COLOR_TEMPERATURE_TOLERANCE,
            lambda: self.color_temperature,
        )

    async def set_gamma(self, gamma: float) -> None:
        """Set the gamma."""
        await self._set_roughly(
            Write.GAMMA, "gamma", round(gamma, 2), codec.GAMMA_TOLERANCE, lambda: self.gamma
        )

    async def _set_roughly(
        self,
        write: Write,
        key: str,
        value: float,
        tolerance: float,
        current: Callable[[], float | None],
    ) -> None:
        """Write a setting that the controller moves to the nearest value that it has."""
        await self._read_colors()
        before = current()
        if before == value:
            return
        body = {"screenIdList": [self._wiring.screen_id], key: value}
        await self._api.send(write, body)

        def is_close() -> bool:
            return (found := current()) is not None and abs(found - value) <= tolerance

        async def moved() -> bool:
            # The old value may be close enough too, and the new one is still to be shown.
            await self._read_colors()
            return current() != before and is_close()

        await shows(moved)
        if not is_close():
            raise DeviceError("not_obeyed")

    async def set_pattern(self, name: str) -> None:
        """Have the cabinets show a test pattern."""
        body = {"idList": self._wiring.id_list(), "testmode": PATTERNS[name]}
        await self._api.send(Write.PATTERN, body)
        self.pattern = name
