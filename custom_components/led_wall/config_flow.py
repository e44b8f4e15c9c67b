"""The menu of wall types, and the way back into each one's steps."""

from typing import TYPE_CHECKING, override

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult, OptionsFlowWithReload
from homeassistant.core import callback

from .common.const import DOMAIN
from .common.flow import BaseSteps, Input
from .kinds import KINDS, kind_of

if TYPE_CHECKING:
    _AllSteps = BaseSteps
else:
    # Home Assistant looks every step up on one class.
    _AllSteps = type("AllSteps", tuple(kind.steps for kind in KINDS.values()), {})


class LedWallConfigFlow(_AllSteps, domain=DOMAIN):
    """Add or reconfigure a wall."""

    VERSION = 1
    MINOR_VERSION = 2

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> LedWallOptionsFlow:
        return LedWallOptionsFlow()

    @override
    async def async_step_user(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the type of wall."""
        steps = [step for kind in KINDS.values() for step in kind.first_steps]
        return self.async_show_menu(step_id="user", menu_options=steps)

    async def async_step_reconfigure(self, _user_input: Input | None = None) -> ConfigFlowResult:
        """Go through the wall's own steps again, starting from what it has."""
        entry = self._get_reconfigure_entry()
        self._entered, steps = entry.data, kind_of(entry).first_steps
        if len(steps) > 1:
            return self.async_show_menu(step_id="reconfigure", menu_options=steps)
        result: ConfigFlowResult = await getattr(self, f"async_step_{steps[0]}")()
        return result


class LedWallOptionsFlow(OptionsFlowWithReload):
    """One form with the options of the entry's kind."""

    async def async_step_init(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Show or save the options."""
        if user_input is not None:
            return self.async_create_entry(data=user_input)
        entry = self.config_entry
        schema = kind_of(entry).options
        return self.async_show_form(
            step_id="init", data_schema=self.add_suggested_values_to_schema(schema, entry.options)
        )
