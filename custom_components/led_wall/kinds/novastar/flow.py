"""Set up a NovaStar wall."""

from contextlib import suppress

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.helpers import selector

from ...common.const import CONF_BAUD_RATE
from ...common.flow import SERIAL_FORM, BaseSteps, Input, whole_number
from ...controlled.control import OPTIONS
from ...protocols.novastar.client import Client, SilenceError
from ...protocols.novastar.link import Link
from ...protocols.novastar.models import BAUD_RATES
from ...protocols.novastar.scan import scan
from ...protocols.novastar.topology import Topology
from .const import CONF_TOPOLOGY, NAME
from .wall import endpoint

NETWORK_FORM = probatio.Schema(
    {
        probatio.Required(CONF_HOST): selector.TextSelector(),
        probatio.Required(CONF_PORT, default=5200): whole_number(1, 65535),
    }
)


class NovaStarSteps(BaseSteps):
    """Find the controller and its cabinets, on a serial port or the network."""

    async def async_step_novastar_serial(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the serial port."""
        if user_input is None:
            return self._form("novastar_serial", SERIAL_FORM, self._entered)
        self._entered = user_input
        self._data = {CONF_DEVICE: await self._serial_device(user_input)}
        return self._start_search(
            "novastar",
            self._scan_at_each_baud_rate,
            found=self.async_step_novastar_confirm,
            failed=self.async_step_novastar_serial,
        )

    async def async_step_novastar_network(
        self, user_input: Input | None = None
    ) -> ConfigFlowResult:
        """Ask for the address."""
        if user_input is None:
            return self._form("novastar_network", NETWORK_FORM, self._entered)
        self._entered = user_input
        self._data = user_input | {CONF_HOST: user_input[CONF_HOST].strip().lower()}
        self._abort_if_taken(self._data)
        return self._start_search(
            "novastar",
            self._scan,
            found=self.async_step_novastar_confirm,
            failed=self.async_step_novastar_network,
        )

    async def _scan_at_each_baud_rate(self) -> None:
        # A controller meets the wrong rate with silence.
        for baud_rate in BAUD_RATES[:-1]:
            self._data[CONF_BAUD_RATE] = baud_rate
            with suppress(SilenceError):
                return await self._scan()
        self._data[CONF_BAUD_RATE] = BAUD_RATES[-1]
        return await self._scan()

    async def _scan(self) -> None:
        link = Link(endpoint(self._data))
        await link.open()
        try:
            topology = await scan(Client(link), self.async_update_progress)
        finally:
            await link.close()
        self._data |= {CONF_PROTOCOL: NAME, CONF_TOPOLOGY: topology.as_dict()}

    async def async_step_novastar_confirm(
        self, user_input: Input | None = None
    ) -> ConfigFlowResult:
        """Show what was found, because it becomes the expected set."""
        topology = Topology.from_dict(self._data[CONF_TOPOLOGY])
        if user_input is not None:
            title = "NovaStar wall" if topology.senders else "NovaStar function card"
            return self._finish(title, options=user_input)
        return self._form(
            "novastar_confirm",
            OPTIONS if topology.cabinets and not self._entry else probatio.Schema({}),
            {},
            model=topology.model_name,
            senders=str(len(topology.senders)),
            cabinets=str(len(topology.cabinets)),
            function_cards=str(len(topology.function_cards)),
        )
