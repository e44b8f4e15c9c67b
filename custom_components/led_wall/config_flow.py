"""The menu of wall types, and the way back into each one's steps."""

from typing import override

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import CONF_PROTOCOL
from homeassistant.core import callback

from .const import DOMAIN, Protocol
from .flows import novastar, nuvoled, pwp, telecortex
from .flows.base import Input

_FIRST_STEPS = {
    Protocol.NOVASTAR: ["novastar_serial", "novastar_network"],
    Protocol.NUVOLED: ["nuvoled"],
    Protocol.TELECORTEX: ["telecortex"],
    Protocol.PWP: ["pwp"],
}
_OPTIONS = {
    Protocol.NOVASTAR: novastar.OPTIONS,
    Protocol.NUVOLED: nuvoled.OPTIONS,
    Protocol.TELECORTEX: telecortex.OPTIONS,
    Protocol.PWP: pwp.OPTIONS,
}


class LedWallConfigFlow(
    novastar.NovaStarSteps,
    nuvoled.NuvoLedSteps,
    pwp.PwpSteps,
    telecortex.TeleCortexSteps,
    domain=DOMAIN,
):
    """Add or reconfigure a wall."""

    VERSION = 1
    MINOR_VERSION = 1

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> LedWallOptionsFlow:
        return LedWallOptionsFlow()

    @override
    async def async_step_user(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the type of wall."""
        steps = [step for steps in _FIRST_STEPS.values() for step in steps]
        return self.async_show_menu(step_id="user", menu_options=steps)

    async def async_step_reconfigure(self, _user_input: Input | None = None) -> ConfigFlowResult:
        """Go through the wall's own steps again, starting from what it has."""
        self._entered = self._get_reconfigure_entry().data
        steps = _FIRST_STEPS[self._entered[CONF_PROTOCOL]]
        if len(steps) > 1:
            return self.async_show_menu(step_id="reconfigure", menu_options=steps)
        result: ConfigFlowResult = await getattr(self, f"async_step_{steps[0]}")()
        return result


class LedWallOptionsFlow(OptionsFlowWithReload):
    """One form with the options of the entry's protocol."""

    async def async_step_init(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Show or save the options."""
        if user_input is not None:
            return self.async_create_entry(data=user_input)
        entry = self.config_entry
        schema = _OPTIONS[entry.data[CONF_PROTOCOL]]
        return self.async_show_form(
            step_id="init", data_schema=self.add_suggested_values_to_schema(schema, entry.options)
        )
