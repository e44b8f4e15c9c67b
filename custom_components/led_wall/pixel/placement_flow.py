"""Ask where the LEDs of a chain are: in a strip, in a grid, or as a map file says."""

import math
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

import probatio
from homeassistant.components.file_upload import process_uploaded_file
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers import selector

from ..base.errors import InputError
from ..common.flow import BaseSteps, Input, Step, choice, whole_number
from ..maps.reader import MOST_BYTES, read_points
from ..protocols.placement import CORNERS, DARK, Placement
from .map_picture import map_picture

CONF_PLACEMENT = "placement"

_FILE = selector.FileSelector(selector.FileSelectorConfig(accept=".csv,.json,.tsv,.txt,.xmodel"))
_MAP_FORM = probatio.Schema({probatio.Optional("file"): _FILE})
_CHECK_FORM = probatio.Schema(
    {probatio.Required("another_file", default=False): selector.BooleanSelector()}
)


@dataclass(frozen=True, slots=True)
class Chain:
    """What a kind tells the steps about its LEDs."""

    leds: int
    step_id: str
    """The kind's own step that asks for the shape. Its texts need a field `shape`."""
    placeholders: dict[str, str]
    """For that step's texts, beside `leds`."""
    finish: Callable[[], ConfigFlowResult]
    """Called once the placement is in the flow's data, under CONF_PLACEMENT."""


@dataclass(frozen=True, slots=True)
class MapRequest:
    """What the steps for a map file need to know."""

    leds: int
    accept: Callable[[Placement], Awaitable[ConfigFlowResult]]
    back: Step
    """Where a user without a file goes."""


class PlacementSteps(BaseSteps):
    """A kind's step calls `_ask_shape` or `_ask_map`, and the steps here do the rest."""

    def __init__(self) -> None:
        super().__init__()
        self._chain: Chain
        self._map_request: MapRequest
        self._map: Placement
        self._map_picture: str

    async def _ask_shape(self, chain: Chain, user_input: Input | None) -> ConfigFlowResult:
        """Ask for the shape. A wall that is reconfigured can keep its own, if it still fits."""
        self._chain = chain
        shapes = ["strip", "grid", "map"]
        stored = self._entry.data.get(CONF_PLACEMENT) if self._entry else None
        kept = Placement.from_dict(stored) if stored else None
        if kept and len(kept.pixels) == chain.leds:
            shapes.insert(0, "keep")
        if user_input is None:
            schema = {probatio.Required("shape", default=shapes[0]): choice("shape", shapes)}
            texts = chain.placeholders | {"leds": str(chain.leds)}
            return self._form(chain.step_id, probatio.Schema(schema), {}, **texts)
        match user_input["shape"]:
            case "keep" if kept:
                return await self._place(kept)
            case "grid":
                return await self.async_step_grid()
            case "map":
                back = partial(self._ask_shape, chain, None)
                return await self._ask_map(MapRequest(chain.leds, self._place, back))
        return await self._place(Placement.grid(chain.leds, chain.leds))

    async def _ask_map(self, request: MapRequest) -> ConfigFlowResult:
        self._map_request = request
        return await self.async_step_map()

    async def _place(self, placement: Placement) -> ConfigFlowResult:
        self._data[CONF_PLACEMENT] = placement.as_dict()
        return self._chain.finish()

    async def async_step_grid(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask how the LEDs run through a grid."""
        leds = self._chain.leds
        if user_input is not None:
            return await self._place(Placement.grid(leds, **user_input))
        schema = {
            probatio.Required("length", default=math.ceil(math.sqrt(leds))): whole_number(1, leds),
            probatio.Required("upright", default=False): selector.BooleanSelector(),
            probatio.Required("serpentine", default=False): selector.BooleanSelector(),
            probatio.Required("corner", default=CORNERS[0]): choice("corner", list(CORNERS)),
        }
        return self._form("grid", probatio.Schema(schema), {}, leds=str(leds))

    async def async_step_map(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for a file with the LEDs' positions. Without one, go back."""
        if user_input is not None:
            if "file" not in user_input:
                return await self._map_request.back()
            try:
                self._map, self._map_picture = await self.hass.async_add_executor_job(
                    self._read_map, user_input["file"]
                )
            except InputError as err:
                self._error = err
            else:
                return await self.async_step_map_check()
        return self._form("map", _MAP_FORM, {}, leds=str(self._map_request.leds))

    def _read_map(self, file_id: str) -> tuple[Placement, str]:
        try:
            with process_uploaded_file(self.hass, file_id) as path, path.open("rb") as file:
                data = file.read(MOST_BYTES + 1)
        except ValueError, FileNotFoundError:
            raise InputError("map_gone") from None
        leds = self._map_request.leds
        if len(points := read_points(data)) > leds:
            raise InputError("map_count", points=len(points), leds=leds)
        placement = Placement.from_points(points, leds)
        return placement, map_picture(points, placement.size)

    async def async_step_map_check(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Show the map as it was read, so that a misread is seen."""
        if user_input is not None:
            if user_input["another_file"]:
                return await self.async_step_map()
            return await self._map_request.accept(self._map)
        width, height = self._map.size
        dark = int((self._map.pixels == DARK).sum())
        return self._form(
            "map_check",
            _CHECK_FORM,
            {},
            picture=self._map_picture,
            width=str(width),
            height=str(height),
            placed=str(self._map_request.leds - dark),
            dark=str(dark),
        )
