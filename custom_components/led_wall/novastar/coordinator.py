"""Polls a NovaStar wall."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed

from ..const import CONF_BAUD_RATE, CONF_TOPOLOGY, DOMAIN, LOGGER
from ..errors import DeviceError
from ..protocols.novastar.topology import Topology
from ..protocols.novastar.wall import Wall
from ..protocols.streams import Endpoint, SerialPort, TcpPort
from ..translate import translated

POLL_INTERVAL = timedelta(seconds=10)


def endpoint(data: Mapping[str, Any]) -> Endpoint:
    """Return where an entry's controller is."""
    if CONF_DEVICE in data:
        return SerialPort(data[CONF_DEVICE], data[CONF_BAUD_RATE])
    return TcpPort(data[CONF_HOST], data[CONF_PORT])


class NovaStarCoordinator(DataUpdateCoordinator[None]):
    """Tells the entities when `wall` has news."""

    config_entry: ConfigEntry
    platforms = (Platform.LIGHT, Platform.SENSOR)

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(
            hass, LOGGER, config_entry=entry, name=entry.title, update_interval=POLL_INTERVAL
        )
        topology = Topology.from_dict(entry.data[CONF_TOPOLOGY])
        self.wall = Wall(endpoint(entry.data), topology)
        self.device = dr.async_get(hass).async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            manufacturer="NovaStar",
            model=topology.model_name,
            name=entry.title,
            sw_version=topology.senders[0].firmware if topology.senders else None,
        )

    async def async_start(self) -> None:
        """Read the wall for the first time."""
        await self.async_config_entry_first_refresh()

    @override
    async def async_shutdown(self) -> None:
        await super().async_shutdown()
        await self.wall.link.close()

    @override
    async def _async_update_data(self) -> None:
        try:
            await self.wall.poll()
        except DeviceError as err:
            await self.wall.link.close()
            raise translated(UpdateFailed, err) from err
