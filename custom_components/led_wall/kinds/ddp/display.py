"""A DDP client from a config entry."""

from functools import partial

from homeassistant.core import HomeAssistant

from ...common.const import Stored
from ...common.discovery import async_resolve_local
from ...protocols.ddp.client import DdpWall, Target
from ...protocols.ddp.colors import Colors
from ...protocols.ddp.output import Output
from ...protocols.ddp.sender import FRAME_RATE
from ...protocols.display import Display
from .const import CONF_FRAME_RATE, CONF_GAMMA, GAMMA
from .receiver import Receiver, stored_receivers, wall_size


def create_display(hass: HomeAssistant, data: Stored, options: Stored) -> Display:
    """Return the client."""
    receivers = stored_receivers(data)
    targets = [_target(hass, each, options.get(CONF_GAMMA, GAMMA)) for each in receivers]
    return DdpWall(wall_size(receivers), targets, options.get(CONF_FRAME_RATE, FRAME_RATE))


def _target(hass: HomeAssistant, receiver: Receiver, gamma: float) -> Target:
    output = Output(
        receiver.shape(),
        Colors(gamma, order=receiver.color_order.upper(), rgbw=receiver.rgbw),
        start_channel=receiver.start_channel,
        ddp_id=receiver.ddp_id,
        origin=(receiver.x, receiver.y),
    )
    return Target(receiver.host, receiver.port, output, partial(async_resolve_local, hass))
