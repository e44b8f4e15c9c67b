"""Set up a WLED matrix or strip."""

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_MAC, CONF_PORT, CONF_PROTOCOL
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...base.errors import LedWallError, LinkError
from ...common.const import Stored
from ...common.discovery import Announcement, async_look_again_later
from ...common.flow import ADVANCED, Input, whole_number
from ...common.host_flow import HostSteps
from ...pixel.placement_flow import CONF_PLACEMENT, Chain, PlacementSteps
from ...protocols.ddp.codec import PORT as DDP_PORT
from ...protocols.ddp.sender import FRAME_RATE
from ...protocols.wled.api import HTTP_PORT, split_address
from ...protocols.wled.codec import Status
from .const import CONF_DDP_PORT, CONF_FRAME_RATE, NAME
from .display import api
from .naming import wall_title

ANNOUNCEMENT = Announcement(service="_wled._tcp.local.", mac_key="mac", step="wled_announced")
OPTIONS = probatio.Schema(
    {probatio.Required(CONF_FRAME_RATE, default=FRAME_RATE): whole_number(1, 60)}
)
_RARE = probatio.Schema({probatio.Optional(CONF_DDP_PORT): whole_number(1, 65535)})
_FORM = probatio.Schema(
    {
        probatio.Required(CONF_HOST): selector.TextSelector(),
        probatio.Optional(ADVANCED): section(_RARE, {"collapsed": True}),
    }
)


class WledSteps(HostSteps, PlacementSteps):
    """Read the board. The entry's unique id is its MAC address."""

    _wled: Status

    async def async_step_wled(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the address."""
        if user_input is None:
            return self._form(NAME, _FORM, _as_entered(self._entered) if self._entry else {})
        # A section that was left out keeps the port of the wall that is being reconfigured.
        ddp_port = user_input.get(ADVANCED, self._entered).get(CONF_DDP_PORT, DDP_PORT)
        try:
            await self._read_wled(*split_address(user_input[CONF_HOST]), ddp_port)
        except LedWallError as err:
            self._error = err
            return self._form(NAME, _FORM, user_input)
        if self._wled.matrix:
            return await self.async_step_wled_confirm({})
        return await self.async_step_wled_strip()

    async def async_step_wled_announced(self, _user_input: Input | None = None) -> ConfigFlowResult:
        """Offer a matrix. Most boards are strips, which core's own integration offers."""
        try:
            await self._read_wled(self._entered[CONF_HOST], self._entered[CONF_PORT], DDP_PORT)
        except LinkError:
            return self._not_a_wall_yet()
        except LedWallError:
            return self.async_abort(reason="not_a_wall")
        if not self._wled.matrix:
            return self._not_a_wall_yet()
        await self.async_set_unique_id(self._wled.mac)
        self._abort_if_unique_id_configured()
        self.context["title_placeholders"] = {"name": wall_title(self._wled.name)}
        return self._wled_summary()

    def _not_a_wall_yet(self) -> ConfigFlowResult:
        """Every board begins as a strip, and its announcement doesn't change with its 2D setup."""
        async_look_again_later(self)
        return self.async_abort(reason="not_a_wall")

    async def _read_wled(self, host: str, port: int, ddp_port: int) -> None:
        self._data = {CONF_PROTOCOL: NAME, CONF_HOST: host, CONF_PORT: port}
        self._wled = await api(self.hass, self._data, self._exchanges).status()
        self._data |= {CONF_DDP_PORT: ddp_port, CONF_MAC: self._wled.mac}
        self._abort_if_device_taken(self._wled.mac)

    async def async_step_wled_strip(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the shape of a board that isn't set up as a matrix."""
        chain = Chain(self._wled.leds, "wled_strip", {"name": self._wled.name}, self._wled_summary)
        return await self._ask_shape(chain, user_input)

    def _wled_summary(self) -> ConfigFlowResult:
        width, height = self._wled.matrix or self._data[CONF_PLACEMENT]["size"]
        found = {"name": self._wled.name, "width": str(width), "height": str(height)}
        return self._form("wled_confirm", probatio.Schema({}), {}, **found)

    async def async_step_wled_confirm(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Show the name and the size."""
        if user_input is None:
            return self._wled_summary()
        return await self._finish_device(wall_title(self._wled.name), identity=self._wled.mac)


def _as_entered(data: Stored) -> Input:
    host, port = data[CONF_HOST], data[CONF_PORT]
    return {
        CONF_HOST: host if port == HTTP_PORT else f"{host}:{port}",
        ADVANCED: {CONF_DDP_PORT: data[CONF_DDP_PORT]},
    }
