"""Play Home Assistant's DHCP discovery, and read what a form offers."""

from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo

from .helpers import DOMAIN, submit
from .texts import check_step

MAC, OTHER_MAC = "54:b5:6c:00:00:01", "54:b5:6c:00:00:02"
HERE, ELSEWHERE = "127.0.0.1", "127.0.0.2"
"""The simulators listen at the first."""


async def dhcp(hass, ip=HERE, mac=MAC):
    info = DhcpServiceInfo(ip=ip, hostname="", macaddress=mac.replace(":", ""))
    result = await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": "dhcp"}, data=info
    )
    await hass.async_block_till_done()
    return check_step(result)


async def ignore(hass, mac=MAC):
    await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": "ignore"}, data={"unique_id": mac, "title": "Ignored"}
    )


async def open_form(hass, menu):
    result = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    return await submit(hass, result, {"next_step_id": menu})


def offered(form):
    return form["data_schema"].schema["host"].config.get("options", [])


def suggested(form):
    fields = form["data_schema"].schema
    return {str(key): key.description["suggested_value"] for key in fields if key.description}


def registered_macs(hass, entry):
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return {mac for device in devices for _, mac in device.connections}
