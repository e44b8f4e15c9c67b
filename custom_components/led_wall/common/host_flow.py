"""The form of a wall that has a network address. It offers the devices that a search finds."""

from typing import override

import probatio
from homeassistant.config_entries import SOURCE_IGNORE, ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_PORT
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import device_registry as dr, selector

from ..base.errors import DeviceError
from ..protocols.discovery import Found
from .const import DOMAIN
from .discovery import Discovery, async_interfaces, async_mac_at, async_set_mac, async_track
from .flow import BaseSteps, Input, whole_number


class HostSteps(BaseSteps):
    """Steps for a kind that takes part in discovery."""

    def __init__(self) -> None:
        super().__init__()
        self._found: dict[Discovery, list[Found]] = {}

    async def _find(self, discovery: Discovery) -> list[Found]:
        """Return a kind's devices that have no other entry. A flow searches once."""
        if discovery not in self._found:
            found = await discovery.search(await async_interfaces(self.hass))
            self._found[discovery] = [
                each for each in found if not await async_track(self.hass, each, skip=self._entry)
            ]
        return self._found[discovery]

    async def _host_form(self, discovery: Discovery, port: int) -> ConfigFlowResult:
        """Ask for the host and the port. An address can always be typed."""
        found = await self._find(discovery)
        usable = [each for each in found if not each.unsupported]
        suggested = self._entered
        if CONF_HOST not in suggested:
            if usable:
                suggested = {CONF_HOST: usable[0].host, CONF_PORT: usable[0].port or port}
            for each in found:
                if each.unsupported:
                    self._error = DeviceError(each.unsupported, host=each.host)
        offer = selector.SelectSelectorConfig(
            options=[each.host for each in usable],
            custom_value=True,
            mode=selector.SelectSelectorMode.DROPDOWN,
        )
        host = selector.SelectSelector(offer) if usable else selector.TextSelector()
        fields = {
            probatio.Required(CONF_HOST): host,
            probatio.Required(CONF_PORT, default=port): whole_number(1, 65535),
        }
        return self._form(discovery.step, probatio.Schema(fields), suggested)

    async def _finish_device(
        self, title: str, options: Input | None = None, mac: str | None = None
    ) -> ConfigFlowResult:
        """Finish with an entry that is tied to its device. Give `mac` if the device told it."""
        entry, host = self._entry, self._data.get(CONF_HOST)
        mac = dr.format_mac(mac) if mac else async_mac_at(self.hass, host)
        if not mac and entry and entry.data.get(CONF_HOST) == host:
            mac = entry.unique_id
        owner = mac and self.hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, mac)
        if owner and owner is not entry and owner.source != SOURCE_IGNORE:
            raise AbortFlow("already_configured")
        if entry:
            await async_set_mac(self.hass, entry, mac)
            for flow in self._async_in_progress(match_context={"unique_id": mac}) if mac else ():
                self.hass.config_entries.flow.async_abort(flow["flow_id"])
        else:
            await self.async_set_unique_id(mac, raise_on_progress=False)
        return self._finish(title, options)

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Put the MAC address on the new wall's device."""
        if (entry := result["result"]).unique_id and entry.source != SOURCE_IGNORE:
            await async_set_mac(self.hass, entry, entry.unique_id)
        return result
