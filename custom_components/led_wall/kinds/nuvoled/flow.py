"""Set up a NuvoLED wall."""

from ipaddress import IPv4Address

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_PORT, CONF_PROTOCOL
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...base.errors import DeviceError, InputError
from ...common.const import CONF_COLOR_ORDER, CONF_INTERFACE
from ...common.flow import ADVANCED, COLOR_ORDER, Input, choice, whole_number
from ...pixel.layout_flow import CONF_BY_HAND, LayoutSteps
from ...protocols.nuvoled import codec
from ...protocols.nuvoled.client import find_modules
from .const import (
    CONF_ANSWERING,
    CONF_BROADCAST,
    CONF_FRAME_FINISH,
    CONF_HARDWARE_DIMMING,
    CONF_LINE_NUMBER,
    CONF_PIXEL_FORMAT,
    NAME,
)
from .display import create_display, nuvoled_address

_ADVANCED_FIELDS = probatio.Schema(
    {
        probatio.Optional(CONF_BY_HAND, default=False): selector.BooleanSelector(),
        probatio.Optional(CONF_BROADCAST): selector.TextSelector(),
        probatio.Optional(CONF_PORT, default=codec.PORT): whole_number(1, 65535),
    }
)

OPTIONS = probatio.Schema(
    {
        probatio.Required(CONF_PIXEL_FORMAT, default="rgb888"): choice(
            "pixel_format", ["rgb888", "rgb565", "jpeg"]
        ),
        probatio.Required(CONF_COLOR_ORDER, default="rgb"): COLOR_ORDER,
        probatio.Required(CONF_HARDWARE_DIMMING, default=False): selector.BooleanSelector(),
        probatio.Required(CONF_FRAME_FINISH, default=False): selector.BooleanSelector(),
        probatio.Required(CONF_LINE_NUMBER, default=codec.LINE_NUMBER): whole_number(0, 255),
    }
)


class NuvoLedSteps(LayoutSteps):
    """Find the modules behind an adapter."""

    async def async_step_nuvoled(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the adapter."""
        if user_input is None:
            advanced = section(_ADVANCED_FIELDS, {"collapsed": True})
            fields = {**await self._adapter_field(), probatio.Optional(ADVANCED): advanced}
            suggested = {**self._entered, ADVANCED: self._entered}
            return self._form("nuvoled", probatio.Schema(fields), suggested)
        self._entered = entered = user_input | _ADVANCED_FIELDS(user_input.get(ADVANCED, {}))
        self._data = {
            CONF_PROTOCOL: NAME,
            CONF_INTERFACE: entered[CONF_INTERFACE],
            CONF_PORT: entered[CONF_PORT],
        }
        self._abort_if_taken(self._data)
        return self._start_search(
            "nuvoled",
            self._find_modules,
            found=self.async_step_tiles if entered[CONF_BY_HAND] else self.async_step_layout,
            failed=self.async_step_nuvoled,
        )

    async def _find_modules(self) -> None:
        if broadcast := self._entered.get(CONF_BROADCAST, "").strip():
            try:
                self._data[CONF_BROADCAST] = str(IPv4Address(broadcast))
            except ValueError as err:
                raise InputError("broadcast_invalid", address=broadcast) from err
        found = await find_modules(nuvoled_address(self._data), self._exchanges)
        if not found and not self._entered[CONF_BY_HAND]:
            raise DeviceError("no_modules")
        self._data[CONF_ANSWERING] = [module.id for module in found]
        self._propose("NuvoLED wall", found, codec.checked_module, create_display)
