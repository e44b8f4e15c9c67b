"""How a kind takes part in discovery, and how an entry keeps track of its device.

An entry's unique id is its device's MAC address, from the moment that is known. A device that
tells only a serial number has that instead, and isn't followed.
"""

import asyncio
import socket
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from ipaddress import IPv4Interface
from typing import cast

from homeassistant.components import network
from homeassistant.config_entries import (
    SOURCE_IGNORE,
    SOURCE_ZEROCONF,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
)
from homeassistant.const import CONF_HOST
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.data_entry_flow import BaseServiceInfo
from homeassistant.helpers import device_registry as dr, discovery_flow
from homeassistant.helpers.aiohttp_client import HomeAssistantTCPConnector, async_get_clientsession
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.network import is_ip_address

from ..protocols.discovery import Found, is_mac
from .const import DOMAIN, Stored

_HOSTS: HassKey[dict[str, str]] = HassKey(f"{DOMAIN}_discovered_hosts")
_LATER_LOOKS: HassKey[dict[str, CALLBACK_TYPE]] = HassKey(f"{DOMAIN}_later_looks")
_LOOK_AGAIN_AFTER = timedelta(minutes=2)
_RESOLVE_TIME = 2.0


@dataclass(frozen=True, kw_only=True, slots=True)
class Discovery:
    """A kind's part in discovery."""

    maker: str
    """Names a discovered device, along with its address."""
    step: str
    """The form that asks for the host. A discovered device goes on there."""
    claims: Callable[[BaseServiceInfo], bool]
    """Whether a device that Home Assistant has seen may be of this kind. Others may say so too."""
    search: Callable[[Sequence[IPv4Interface]], Awaitable[list[Found]]]
    """Finds this kind's devices in some subnets. It runs only for a user who is in the flow."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Announcement:
    """How a kind's devices announce themselves by zeroconf."""

    service: str
    """As in the manifest's `zeroconf` matcher."""
    mac_key: str
    """The TXT key that holds the MAC address."""
    step: str
    """Decides whether to offer a device that has no entry. Its address is in `_entered`."""


def mac_starts_with(prefix: str) -> Callable[[BaseServiceInfo], bool]:
    """Return `Discovery.claims` for a prefix, written as in the manifest's `dhcp` matcher."""
    return lambda info: (
        isinstance(info, DhcpServiceInfo) and info.macaddress.upper().startswith(prefix)
    )


async def async_interfaces(hass: HomeAssistant) -> list[IPv4Interface]:
    """Return the addresses of the adapters that the user lets Home Assistant discover on."""
    return [
        IPv4Interface((each["address"], each["network_prefix"]))
        for adapter in await network.async_get_adapters(hass)
        if adapter["enabled"]
        for each in adapter["ipv4"]
    ]


@callback
def async_last_host(hass: HomeAssistant, mac: str) -> str | None:
    """Return where a device was last seen."""
    return hass.data.get(_HOSTS, {}).get(mac)


@callback
def async_mac_at(hass: HomeAssistant, host: str | None) -> str | None:
    """Return the device that was last seen at an address."""
    seen = reversed(hass.data.get(_HOSTS, {}).items())
    return next((mac for mac, last_host in seen if last_host == host), None)


async def async_track(
    hass: HomeAssistant, found: Found, *, skip: ConfigEntry | None = None
) -> bool:
    """Note where a device is, and bring its entry up to date. Return whether it has an entry."""
    mac = found.mac and dr.format_mac(found.mac)
    if mac:
        hosts = hass.data.setdefault(_HOSTS, {})
        hosts.pop(mac, None)
        hosts[mac] = found.host
    entries = [
        entry
        for entry in hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        if CONF_HOST in entry.data
    ]
    if owner := next((entry for entry in entries if mac and entry.unique_id == mac), None):
        # A host name follows the device by itself.
        if owner is not skip and is_ip_address(owner.data[CONF_HOST]):
            async_move(hass, owner, {CONF_HOST: found.host})
        return owner is not skip
    for entry in entries:
        if entry is not skip and found.host in await _addresses(entry.data[CONF_HOST]):
            if mac and entry.unique_id is None:
                await async_tie(hass, entry, mac)
            return True
    return False


async def async_tie(hass: HomeAssistant, entry: ConfigEntry, identity: str | None) -> None:
    """Tie an entry to a device, or to none."""
    entries, devices = hass.config_entries, dr.async_get(hass)
    other = entries.async_entry_for_domain_unique_id(DOMAIN, identity) if identity else None
    if other and other.source == SOURCE_IGNORE:
        await entries.async_remove(other.entry_id)
    entries.async_update_entry(entry, unique_id=identity)
    # The manifest's `registered_devices` matcher looks for this connection.
    macs = {(dr.CONNECTION_NETWORK_MAC, identity)} if identity and is_mac(identity) else set()
    if device := devices.async_get_device_by_identifier((DOMAIN, entry.entry_id), entry.entry_id):
        devices.async_update_device(device.id, new_connections=macs)


@callback
def async_move(hass: HomeAssistant, entry: ConfigEntry, address: Stored) -> None:
    """Give an entry the address at which its device is, and connect there without delay."""
    moved = hass.config_entries.async_update_entry(entry, data={**entry.data, **address})
    if (moved and not entry.disabled_by) or entry.state is ConfigEntryState.SETUP_RETRY:
        hass.config_entries.async_schedule_reload(entry.entry_id)


@callback
def async_look_again_later(flow: ConfigFlow) -> None:
    """Repeat a zeroconf flow later. Home Assistant does so only if the announcement changes."""
    hass = flow.hass
    info = flow.init_data
    unique_id = flow.unique_id

    @callback
    def look_again(_now: datetime) -> None:
        del hass.data[_LATER_LOOKS][info.name]
        # An entry that was added meanwhile may have a newer address than this announcement.
        if unique_id and hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, unique_id):
            return
        discovery_flow.async_create_flow(
            hass,
            DOMAIN,
            {"source": SOURCE_ZEROCONF},
            info,
            discovery_key=flow.context.get("discovery_key"),
        )

    looks = hass.data.setdefault(_LATER_LOOKS, {})
    if cancel := looks.get(info.name):
        cancel()
    job = HassJob(look_again, cancel_on_shutdown=True)
    looks[info.name] = async_call_later(hass, _LOOK_AGAIN_AFTER, job)


async def async_resolve_local(hass: HomeAssistant, host: str) -> str:
    """Return the IPv4 address of a `.local` name that Home Assistant can find, or else the host.

    The system's resolver often knows no mDNS, above all in a container.
    """
    if not host.lower().removesuffix(".").endswith(".local"):
        return host
    session = async_get_clientsession(hass, family=socket.AF_INET)
    connector = cast("HomeAssistantTCPConnector", session.connector)
    try:
        async with asyncio.timeout(_RESOLVE_TIME):
            records = await connector.async_resolve_host(host)
    except OSError, ValueError:
        return host
    return records[0]["host"]


async def _addresses(host: str) -> set[str]:
    if is_ip_address(host):
        return {host}
    try:
        async with asyncio.timeout(_RESOLVE_TIME):
            records = await asyncio.get_running_loop().getaddrinfo(
                host, None, family=socket.AF_INET
            )
    except OSError:
        return set()
    return {str(record[4][0]) for record in records}
