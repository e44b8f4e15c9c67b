"""A WLED client from a config entry."""

from homeassistant.const import CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession

from ...common.const import Stored
from ...pixel.placement_flow import CONF_PLACEMENT
from ...protocols.ddp.sender import FRAME_RATE
from ...protocols.display import Display
from ...protocols.exchanges import ExchangeLog
from ...protocols.placement import Placement
from ...protocols.wled.api import Api
from ...protocols.wled.client import WledWall
from .const import CONF_DDP_PORT, CONF_FRAME_RATE


def api(hass: HomeAssistant, data: Stored, exchanges: ExchangeLog) -> Api:
    """Return the API at an entry's address."""
    return Api(async_get_clientsession(hass), data[CONF_HOST], data[CONF_PORT], exchanges)


def create_display(hass: HomeAssistant, data: Stored, options: Stored) -> Display:
    """Return the client."""
    placement = data.get(CONF_PLACEMENT)
    return WledWall(
        api(hass, data, ExchangeLog()),
        mac=data[CONF_MAC],
        ddp_port=data[CONF_DDP_PORT],
        frame_rate=options.get(CONF_FRAME_RATE, FRAME_RATE),
        placement=Placement.from_dict(placement) if placement else None,
    )
