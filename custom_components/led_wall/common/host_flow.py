"""The form of a wall that has a network address. It offers the devices that a search finds."""

from collections.abc import Awaitable, Callable
from typing import ClassVar, override

import probatio
from homeassistant.config_entries import SOURCE_IGNORE, ConfigFlowResult
from homeassistant.const import CONF_HOST, CONF_PORT, CONF_PROTOCOL
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import selector

from ..base.errors import DeviceError
from ..protocols.discovery import Found
from .const import DOMAIN
from .discovery import Discovery, async_interfaces, async_mac_at, async_move, async_tie, async_track
from .flow import BaseSteps, Input, whole_number

type Recognizer = Callable[[HomeAssistant, str], Awaitable[DeviceError | None]]
"""Asks one host, and returns an error that names its own kind if the device is of that kind."""


class HostSteps(BaseSteps):
    """Steps for a kind that takes part in discovery."""

    recognizers: ClassVar[tuple[Recognizer, ...]] = ()
    """Those of all kinds. The config flow fills this in, because no kind may import their table."""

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

    async def _refuse_other_kind(self, host: str) -> None:
        """After a failed search, raise the error of any kind that recognizes the host."""
        for recognize in self.recognizers:
            if error := await recognize(self.hass, host):
                raise error

    def _abort_if_device_taken(self, identity: str | None) -> None:
        """Refuse a second entry for one device. One of the same kind gets the entered address."""
        entries = self.hass.config_entries
        owner = entries.async_entry_for_domain_unique_id(DOMAIN, identity) if identity else None
        if not owner or owner is self._entry or owner.source == SOURCE_IGNORE:
            return
        if not self._entry and owner.data[CONF_PROTOCOL] == self._data[CONF_PROTOCOL]:
            async_move(self.hass, owner, {key: self._data[key] for key in (CONF_HOST, CONF_PORT)})
        raise AbortFlow("already_configured")

    async def _finish_device(
        self,
        title: str,
        options: Input | None = None,
        identity: str | None = None,
        *,
        has_light: bool = True,
    ) -> ConfigFlowResult:
        """Finish with an entry that is tied to its device, which may have told its `identity`."""
        entry, host = self._entry, self._data.get(CONF_HOST)
        identity = identity or async_mac_at(self.hass, host)
        if not identity and entry and entry.data.get(CONF_HOST) == host:
            identity = entry.unique_id
        self._abort_if_device_taken(identity)
        if entry:
            await async_tie(self.hass, entry, identity)
            for flow in self._async_in_progress():
                if identity and flow["context"].get("unique_id") == identity:
                    self.hass.config_entries.flow.async_abort(flow["flow_id"])
        else:
            await self.async_set_unique_id(identity, raise_on_progress=False)
        return self._finish(title, options, has_light=has_light)

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Put the MAC address on the new wall's device."""
        if (entry := result["result"]).unique_id and entry.source != SOURCE_IGNORE:
            await async_tie(self.hass, entry, entry.unique_id)
        return await super().async_on_create_entry(result)
