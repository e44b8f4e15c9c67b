"""Set up a TeleCortex controller."""

import math
from contextlib import suppress

import probatio
from homeassistant.components.file_upload import process_uploaded_file
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_DEVICE, CONF_PROTOCOL
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...base.errors import DeviceError, InputError, LinkError
from ...common.const import CONF_BAUD_RATE, CONF_COLOR_ORDER
from ...common.flow import (
    ADVANCED,
    COLOR_ORDER,
    SERIAL_FORM,
    BaseSteps,
    Input,
    choice,
    whole_number,
)
from ...maps import reader
from ...protocols.placement import CORNERS, Placement
from ...protocols.streams import SerialPort
from ...protocols.telecortex.codec import BAUD_RATES
from ...protocols.telecortex.link import Board, Link
from .const import CONF_CONTROLLER_ID, CONF_PANELS, CONF_PLACEMENT, NAME

TITLE = "TeleCortex wall"

_BAUD_RATE = {probatio.Optional(CONF_BAUD_RATE): whole_number(1200, 12_000_000)}
_FORM = SERIAL_FORM.extend(
    {probatio.Optional(ADVANCED): section(probatio.Schema(_BAUD_RATE), {"collapsed": True})}
)
_MAP_FORM = probatio.Schema(
    {
        probatio.Required("file"): selector.FileSelector(
            selector.FileSelectorConfig(accept=".csv,.json,.tsv,.txt")
        )
    }
)
OPTIONS = probatio.Schema({probatio.Required(CONF_COLOR_ORDER, default="rgb"): COLOR_ORDER}).extend(
    _BAUD_RATE
)


class TeleCortexSteps(BaseSteps):
    """Learn a controller's panels, and ask where its LEDs are."""

    @property
    def _leds(self) -> int:
        return int(sum(self._data[CONF_PANELS]))

    async def async_step_telecortex(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the serial port."""
        if user_input is None:
            return self._form("telecortex", _FORM, self._entered)
        self._entered = user_input
        self._data = {CONF_DEVICE: await self._serial_device(user_input)}
        return self._start_search(
            "telecortex",
            self._survey,
            found=self.async_step_placement,
            failed=self.async_step_telecortex,
        )

    async def _survey(self) -> None:
        entry = self._entry
        known = (entry.options.get(CONF_BAUD_RATE), entry.data[CONF_BAUD_RATE]) if entry else ()
        given = self._entered.get(ADVANCED, {}).get(CONF_BAUD_RATE)
        for rate in [given] if given else dict.fromkeys(filter(None, (*known, *BAUD_RATES))):
            if board := await self._survey_port(SerialPort(self._data[CONF_DEVICE], rate)):
                break
        else:
            raise LinkError("telecortex_silent")
        if not any(board.panels):
            raise DeviceError("no_leds")
        self._data |= {
            CONF_PROTOCOL: NAME,
            CONF_BAUD_RATE: rate,
            CONF_CONTROLLER_ID: board.id,
            CONF_PANELS: list(board.panels),
        }
        if entry and entry.options.get(CONF_BAUD_RATE, rate) != rate:
            # Update the option too, or its old rate would override the one that works.
            self.hass.config_entries.async_update_entry(
                entry, options=entry.options | {CONF_BAUD_RATE: rate}
            )

    async def _survey_port(self, port: SerialPort) -> Board | None:
        async with Link.open(port) as link:
            # At the wrong baud rate, a controller doesn't answer.
            with suppress(LinkError):
                return await link.survey()
        return None

    async def async_step_placement(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Show what was found, and ask for the shape."""
        entry, shapes = self._entry, ["strip", "grid", "map"]
        if entry and sum(entry.data[CONF_PANELS]) == self._leds:
            self._data[CONF_PLACEMENT] = entry.data[CONF_PLACEMENT]
            shapes.insert(0, "keep")
        if user_input is None:
            field = probatio.Required("shape", default=shapes[0])
            return self._form(
                "placement",
                probatio.Schema({field: choice("shape", shapes)}),
                {},
                id=str(self._data[CONF_CONTROLLER_ID]),
                panels=" + ".join(str(length) for length in self._data[CONF_PANELS] if length),
                leds=str(self._leds),
            )
        if user_input["shape"] == "keep":
            return self._finish(TITLE)
        if user_input["shape"] == "strip":
            return self._place(Placement.grid(self._leds, self._leds))
        return await (
            self.async_step_grid if user_input["shape"] == "grid" else self.async_step_map
        )()

    def _place(self, placement: Placement) -> ConfigFlowResult:
        self._data[CONF_PLACEMENT] = placement.as_dict()
        return self._finish(TITLE)

    async def async_step_grid(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask how the LEDs run through a grid."""
        if user_input is not None:
            return self._place(Placement.grid(self._leds, **user_input))
        length = probatio.Required("length", default=math.ceil(math.sqrt(self._leds)))
        schema = {
            length: whole_number(1, self._leds),
            probatio.Required("upright", default=False): selector.BooleanSelector(),
            probatio.Required("serpentine", default=False): selector.BooleanSelector(),
            probatio.Required("corner", default=CORNERS[0]): choice("corner", list(CORNERS)),
        }
        return self._form("grid", probatio.Schema(schema), {}, leds=str(self._leds))

    async def async_step_map(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for a file with each LED's position."""
        if user_input is not None:
            try:
                return self._place(
                    await self.hass.async_add_executor_job(self._read_map, user_input["file"])
                )
            except InputError as err:
                self._error = err
        return self._form("map", _MAP_FORM, {}, leds=str(self._leds))

    def _read_map(self, file_id: str) -> Placement:
        try:
            with process_uploaded_file(self.hass, file_id) as path, path.open("rb") as file:
                data = file.read(reader.MOST_BYTES + 1)
        except ValueError:
            raise InputError("map_gone") from None
        if len(points := reader.read_points(data)) != self._leds:
            raise InputError("map_count", points=len(points), leds=self._leds)
        return Placement.from_points(points)
