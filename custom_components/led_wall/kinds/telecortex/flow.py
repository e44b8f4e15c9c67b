"""Set up a TeleCortex controller."""

from contextlib import suppress

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_DEVICE, CONF_PROTOCOL
from homeassistant.data_entry_flow import section

from ...base.errors import DeviceError, LinkError
from ...common.const import CONF_BAUD_RATE, CONF_COLOR_ORDER
from ...common.flow import (
    ADVANCED,
    COLOR_ORDER,
    SERIAL_FORM,
    Input,
    whole_number,
)
from ...pixel.placement_flow import Chain, PlacementSteps
from ...protocols.streams import SerialPort
from ...protocols.telecortex.codec import BAUD_RATES
from ...protocols.telecortex.link import Board, Link
from .const import CONF_CONTROLLER_ID, CONF_PANELS, NAME

TITLE = "TeleCortex wall"

_BAUD_RATE = {probatio.Optional(CONF_BAUD_RATE): whole_number(1200, 12_000_000)}
_FORM = SERIAL_FORM.extend(
    {probatio.Optional(ADVANCED): section(probatio.Schema(_BAUD_RATE), {"collapsed": True})}
)
OPTIONS = probatio.Schema({probatio.Required(CONF_COLOR_ORDER, default="rgb"): COLOR_ORDER}).extend(
    _BAUD_RATE
)


class TeleCortexSteps(PlacementSteps):
    """Learn a controller's panels, and ask where its LEDs are."""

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
        async with Link.open(port, self._exchanges) as link:
            # At the wrong baud rate, a controller doesn't answer.
            with suppress(LinkError):
                return await link.survey()
        return None

    async def async_step_placement(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Show what was found, and ask for the shape."""
        panels = self._data[CONF_PANELS]
        found = {
            "id": str(self._data[CONF_CONTROLLER_ID]),
            "panels": " + ".join(str(length) for length in panels if length),
        }
        chain = Chain(sum(panels), "placement", found, lambda: self._finish(TITLE))
        return await self._ask_shape(chain, user_input)
