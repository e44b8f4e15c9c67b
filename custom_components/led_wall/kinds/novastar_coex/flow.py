"""Set up a COEX controller."""

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.core import HomeAssistant

from ...base.errors import DeviceError
from ...common.const import CONF_LAYOUT
from ...common.discovery import Discovery, mac_starts_with
from ...common.flow import Input
from ...common.host_flow import HostSteps
from ...controlled.control import OPTIONS
from ...protocols.coex.discovery import find_controllers
from ...protocols.coex.layout import Layout
from ...protocols.coex.survey import Survey, is_controller, survey
from ...protocols.exchanges import ExchangeLog
from .const import DEFAULT_PORT, NAME
from .wall import api

PROBED_PORT = DEFAULT_PORT
"""Where to look for a controller that was entered as another kind."""

DISCOVERY = Discovery(
    maker="NovaStar", step=NAME, claims=mac_starts_with("54B56C"), search=find_controllers
)


async def async_recognize(hass: HomeAssistant, host: str) -> DeviceError | None:
    """Return the error that points to this kind, if a COEX controller answers at a host."""
    if await is_controller(api(hass, {CONF_HOST: host, CONF_PORT: PROBED_PORT}, ExchangeLog())):
        return DeviceError("is_coex")
    return None


class CoexSteps(HostSteps):
    """Read the controller's screens. The entry's unique id is the controller's MAC address."""

    _coex_survey: Survey

    async def async_step_novastar_coex(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the address."""
        if user_input is None:
            return await self._host_form(DISCOVERY, DEFAULT_PORT)
        self._entered = user_input
        self._data = user_input | {CONF_HOST: user_input[CONF_HOST].strip().lower()}
        self._abort_if_taken(self._data)
        return self._start_search(
            NAME, self._read_coex, found=self._coex_found, failed=self.async_step_novastar_coex
        )

    async def _read_coex(self) -> None:
        self._coex_survey = await survey(api(self.hass, self._data, self._exchanges))

    async def _coex_found(self) -> ConfigFlowResult:
        entry = self._entry
        known = Layout.from_dict(entry.data[CONF_LAYOUT]) if entry else Layout()
        layout = known.following(self._coex_survey, expect_absent=True)
        self._data |= {CONF_PROTOCOL: NAME, CONF_LAYOUT: layout.as_dict()}
        self._abort_if_device_taken(self._coex_survey.hardware.identity)
        return await self.async_step_novastar_coex_confirm()

    async def async_step_novastar_coex_confirm(
        self, user_input: Input | None = None
    ) -> ConfigFlowResult:
        """Show what was found."""
        found, layout = self._coex_survey, Layout.from_dict(self._data[CONF_LAYOUT])
        if user_input is None:
            return self._form(
                "novastar_coex_confirm",
                probatio.Schema({}) if self._entry else OPTIONS,
                {},
                model=layout.model,
                screens=str(len(layout.screens)),
                cabinets=str(len(layout.cabinets)),
                connected=str(len(found.cabinets)) if found.cabinets_known else "?",
            )
        title = found.hardware.name or layout.model
        return await self._finish_device(title, user_input, found.hardware.identity)
