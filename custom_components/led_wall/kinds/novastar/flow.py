"""Set up a NovaStar wall."""

from contextlib import suppress

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, CONF_PROTOCOL

from ...base.errors import LinkError
from ...common.const import CONF_BAUD_RATE
from ...common.discovery import Discovery, mac_starts_with
from ...common.flow import SERIAL_FORM, Input
from ...common.host_flow import HostSteps
from ...controlled.control import OPTIONS
from ...protocols.novastar.client import Client, SilenceError
from ...protocols.novastar.discovery import find_controllers
from ...protocols.novastar.link import Link
from ...protocols.novastar.models import BAUD_RATES
from ...protocols.novastar.scan import scan
from ...protocols.novastar.topology import Topology
from .const import CONF_TOPOLOGY, NAME
from .wall import endpoint

TCP_PORTS = (5200, 15200)
"""A VX Pro listens on one or the other, whatever its manual says."""

DISCOVERY = Discovery(
    maker="NovaStar",
    step="novastar_network",
    claims=mac_starts_with("54B56C"),
    search=find_controllers,
)


def _ports_to_try(entered: int) -> list[int]:
    others = [port for port in TCP_PORTS if port != entered]
    return [entered, *others] if entered in TCP_PORTS else [entered]


class NovaStarSteps(HostSteps):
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
            return await self._host_form(DISCOVERY, TCP_PORTS[0])
        self._entered = user_input
        self._data = user_input | {CONF_HOST: user_input[CONF_HOST].strip().lower()}
        for port in _ports_to_try(user_input[CONF_PORT]):
            self._abort_if_taken(self._data | {CONF_PORT: port})
        return self._start_search(
            "novastar",
            self._scan_on_each_port,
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

    async def _scan_on_each_port(self) -> None:
        errors = []
        for port in _ports_to_try(self._data[CONF_PORT]):
            self._data[CONF_PORT] = port
            try:
                return await self._scan()
            except LinkError as err:
                errors.append(err)
        await self._refuse_other_kind(self._data[CONF_HOST])
        # A port that took the connection says more about the fault than one that refused it.
        raise min(errors, key=lambda err: err.key == "cannot_connect")

    async def _scan(self) -> None:
        link = Link(endpoint(self._data), self._exchanges)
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
            return await self._finish_device(title, user_input, has_light=bool(topology.cabinets))
        return self._form(
            "novastar_confirm",
            OPTIONS if topology.cabinets and not self._entry else probatio.Schema({}),
            {},
            model=topology.model_name,
            senders=str(len(topology.senders)),
            cabinets=str(len(topology.cabinets)),
            function_cards=str(len(topology.function_cards)),
        )
