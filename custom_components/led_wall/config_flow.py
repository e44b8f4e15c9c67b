"""The menu of wall types, discovered devices, and the way back into each one's steps."""

import asyncio
from typing import TYPE_CHECKING, override

import probatio
from homeassistant.config_entries import (
    SOURCE_IGNORE,
    ConfigEntry,
    ConfigFlowResult,
    ConfigSubentryFlow,
    OptionsFlowWithReload,
)
from homeassistant.const import CONF_HOST, CONF_PORT
from homeassistant.core import callback
from homeassistant.data_entry_flow import BaseServiceInfo
from homeassistant.helpers.device_registry import format_mac
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
from homeassistant.util.network import is_ip_address

from .base.errors import DeviceError
from .common.const import CONF_DAY_LUX, CONF_LIGHT_SENSOR, CONF_NIGHT_LUX, DOMAIN
from .common.discovery import Discovery, async_last_host, async_move, async_track
from .common.flow import Input
from .common.host_flow import HostSteps
from .common.options import SHARED_OPTIONS
from .common.surroundings import own_light_sensor
from .kinds import KINDS, kind_of
from .protocols.discovery import Found

if TYPE_CHECKING:
    _AllSteps = HostSteps
else:
    # Home Assistant looks every step up on one class.
    _AllSteps = type("AllSteps", tuple(kind.steps for kind in KINDS.values()), {})


class LedWallConfigFlow(_AllSteps, domain=DOMAIN):
    """Add or reconfigure a wall."""

    VERSION = 1
    MINOR_VERSION = 3
    recognizers = tuple(kind.recognizer for kind in KINDS.values() if kind.recognizer)

    _mac: str
    _claimants: list[Discovery]

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> LedWallOptionsFlow:
        return LedWallOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        # Home Assistant also asks about an ignored device, which has no kind.
        if config_entry.source == SOURCE_IGNORE:
            return {}
        return dict(kind_of(config_entry).subentries)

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
        return await self._go_to(steps[0])

    @override
    async def async_step_dhcp(self, discovery_info: DhcpServiceInfo) -> ConfigFlowResult:
        """Handle a device that Home Assistant knows by its MAC address."""
        return await self._discovered(discovery_info, discovery_info.ip, discovery_info.macaddress)

    @override
    async def async_step_zeroconf(self, discovery_info: ZeroconfServiceInfo) -> ConfigFlowResult:
        """Follow a wall that announces itself, or let its kind decide whether to offer it."""
        announcement = next(
            kind.announcement
            for kind in KINDS.values()
            if kind.announcement and kind.announcement.service == discovery_info.type
        )
        addresses = (discovery_info.ip_address, *discovery_info.ip_addresses)
        host = next((str(each) for each in addresses if each.version == 4), None)
        if not host or not discovery_info.port:
            return self.async_abort(reason="not_a_wall")
        self._entered = {CONF_HOST: host, CONF_PORT: discovery_info.port}
        if mac := discovery_info.properties.get(announcement.mac_key):
            entry = await self.async_set_unique_id(format_mac(mac))
            # A host name follows the device by itself. Another kind's port isn't the announced one.
            if entry and is_ip_address(entry.data.get(CONF_HOST, "")):
                same_kind = kind_of(entry).announcement is announcement
                async_move(self.hass, entry, self._entered if same_kind else {CONF_HOST: host})
            self._abort_if_unique_id_configured()
        return await self._go_to(announcement.step)

    async def _discovered(self, info: BaseServiceInfo, host: str, mac: str) -> ConfigFlowResult:
        """Follow a wall that is set up, or offer a new device. Nothing is sent to either."""
        self._mac = format_mac(mac)
        has_entry = await async_track(self.hass, Found(host, mac=mac))
        await self.async_set_unique_id(self._mac)
        self._abort_if_unique_id_configured()
        if has_entry:
            return self.async_abort(reason="already_configured")
        discoveries = (kind.discovery for kind in KINDS.values() if kind.discovery)
        self._claimants = [each for each in discoveries if each.claims(info)]
        if not self._claimants:
            return self.async_abort(reason="not_a_wall")
        self.context["title_placeholders"] = {"name": f"{self._claimants[0].maker} {host}"}
        return await self.async_step_discovered()

    async def async_step_discovered(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Once the user agrees, find out which kind the device is, and open that kind's form."""
        # It may have moved while it waited on the integrations page.
        host = async_last_host(self.hass, self._mac) or ""
        if user_input is not None:
            self._entered = {CONF_HOST: host}
            results = await asyncio.gather(*map(self._find, self._claimants))
            for discovery, found in zip(self._claimants, results, strict=True):
                if not (device := next((each for each in found if each.host == host), None)):
                    continue
                if device.unsupported:
                    # Aborting would take away the card on which it can be ignored.
                    self._error = DeviceError(device.unsupported, host=host)
                    break
                if device.port:
                    self._entered = {CONF_HOST: host, CONF_PORT: device.port}
                return await self._go_to(discovery.step)
            else:
                return await self.async_step_discovered_kind()
        maker = self._claimants[0].maker
        return self._form("discovered", probatio.Schema({}), {}, maker=maker, host=host)

    async def async_step_discovered_kind(
        self, _user_input: Input | None = None
    ) -> ConfigFlowResult:
        """Ask for the kind of a device that no search found."""
        steps = [each.step for each in self._claimants]
        if len(steps) > 1:
            return self.async_show_menu(step_id="discovered_kind", menu_options=steps)
        return await self._go_to(steps[0])

    async def _go_to(self, step: str) -> ConfigFlowResult:
        result: ConfigFlowResult = await getattr(self, f"async_step_{step}")()
        return result


class LedWallOptionsFlow(OptionsFlowWithReload):
    """One form with the options of every wall, and those of the entry's kind."""

    async def async_step_init(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Show or save the options."""
        entry = self.config_entry
        errors = {}
        if user_input is None:
            shown = {CONF_LIGHT_SENSOR: own_light_sensor(self.hass, entry), **entry.options}
        elif user_input[CONF_NIGHT_LUX] < user_input[CONF_DAY_LUX]:
            return self.async_create_entry(data=user_input)
        else:
            shown = user_input
            errors[CONF_DAY_LUX] = "day_lux_too_low"
        schema = SHARED_OPTIONS.extend(kind_of(entry).options.schema)
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(schema, shown),
            errors=errors,
        )
