"""Set up a COEX controller."""

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.helpers import selector

from ...common.const import CONF_LAYOUT
from ...common.flow import BaseSteps, Input, whole_number
from ...controlled.control import OPTIONS
from ...protocols.coex.layout import Layout
from ...protocols.coex.survey import Survey, survey
from .const import DEFAULT_PORT, NAME
from .wall import api

FORM = probatio.Schema(
    {
        probatio.Required(CONF_HOST): selector.TextSelector(),
        probatio.Required(CONF_PORT, default=DEFAULT_PORT): whole_number(1, 65535),
    }
)


class CoexSteps(BaseSteps):
    """Read the controller's screens. The entry's unique id is the controller's MAC address."""

    _coex_survey: Survey

    async def async_step_novastar_coex(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the address."""
        if user_input is None:
            return self._form(NAME, FORM, self._entered)
        self._entered = user_input
        self._data = user_input | {CONF_HOST: user_input[CONF_HOST].strip().lower()}
        self._abort_if_taken(self._data)
        return self._start_search(
            NAME, self._read_coex, found=self._coex_found, failed=self.async_step_novastar_coex
        )

    async def _read_coex(self) -> None:
        self._coex_survey = await survey(api(self.hass, self._data))

    async def _coex_found(self) -> ConfigFlowResult:
        entry, identity = self._entry, self._coex_survey.hardware.identity
        await self.async_set_unique_id(identity, raise_on_progress=False)
        if not entry:
            self._abort_if_unique_id_configured(updates=self._data)
        elif identity != entry.unique_id:
            self._abort_if_unique_id_configured()
        known = Layout.from_dict(entry.data[CONF_LAYOUT]) if entry else Layout()
        layout = known.following(self._coex_survey, expect_absent=True)
        self._data |= {CONF_PROTOCOL: NAME, CONF_LAYOUT: layout.as_dict()}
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
                connected=str(len(found.cabinets)),
            )
        if entry := self._entry:
            # It may be a replacement for a broken controller.
            self.hass.config_entries.async_update_entry(entry, unique_id=self.unique_id)
        return self._finish(found.hardware.name or layout.model, options=user_input)
