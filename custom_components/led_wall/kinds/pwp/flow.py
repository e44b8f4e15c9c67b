"""Set up a wall of PRON panels."""

import re
from dataclasses import asdict, replace

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_PROTOCOL
from homeassistant.helpers import selector

from ...base.errors import DeviceError, InputError
from ...common.const import CONF_COLOR_ORDER, CONF_INTERFACE
from ...common.flow import COLOR_ORDER, Input
from ...pixel.layout_flow import LayoutSteps
from ...protocols.pwp.client import find_panels
from ...protocols.pwp.panel import Panel
from ...protocols.tiles import Tile
from .const import CONF_PANELS, CONF_STEREO, NAME
from .display import create_display

OPTIONS = probatio.Schema(
    {
        probatio.Required(CONF_COLOR_ORDER, default="rgb"): COLOR_ORDER,
        probatio.Required(CONF_STEREO, default=False): selector.BooleanSelector(),
    }
)


class PwpSteps(LayoutSteps):
    """Find the panels behind an adapter."""

    async def async_step_pwp(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the adapter."""
        if user_input is None:
            return self._form("pwp", probatio.Schema(await self._adapter_field()), self._entered)
        self._entered = user_input
        self._data = {CONF_PROTOCOL: NAME, CONF_INTERFACE: user_input[CONF_INTERFACE]}
        self._abort_if_taken(self._data)
        return self._start_search(
            "pwp", self._find_panels, found=self.async_step_layout, failed=self.async_step_pwp
        )

    async def _find_panels(self) -> None:
        if not (found := await find_panels(self._data[CONF_INTERFACE], self._exchanges)):
            raise DeviceError("no_panels")
        # When reconfiguring, keep the stored panels too: one may be switched off at the moment.
        stored = map(Panel.from_dict, self._entry.data[CONF_PANELS] if self._entry else ())
        panels = {panel.id: panel for panel in (*stored, *found)}
        self._data[CONF_PANELS] = [asdict(panel) for panel in panels.values()]

        def checked(tile: Tile) -> Tile:
            if (panel := panels.get(re.sub(r"[\s:.-]", "", tile.id).upper())) is None:
                raise InputError("panel_unknown", id=tile.id)
            return replace(panel.tile, x=tile.x, y=tile.y)

        self._propose("PRON-Wall", [panel.tile for panel in found], checked, create_display)
