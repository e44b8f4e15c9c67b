"""The forms of a DDP wall."""

import probatio
from homeassistant.const import CONF_HOST, CONF_PORT
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ...common.flow import ADVANCED, COLOR_ORDER, choice, whole_number
from ...protocols.ddp.codec import LAST_ID, PORT
from ...protocols.ddp.sender import FRAME_RATE
from ...protocols.placement import CORNERS, LONGEST_SIDE
from .const import CONF_FRAME_RATE, CONF_GAMMA, GAMMA
from .receiver import Receiver

_LAST_START_CHANNEL = 1 << 24
_BOX = selector.NumberSelectorMode.BOX
# The step checks a side itself, so that its message can name the limits.
_SIDE = selector.NumberSelector(selector.NumberSelectorConfig(mode=_BOX, unit_of_measurement="px"))
_POSITION = whole_number(0, LONGEST_SIDE - 1, "px")
_SWITCH = selector.BooleanSelector()

ADDRESS_FORM = probatio.Schema(
    {
        probatio.Required(CONF_HOST): selector.TextSelector(),
        probatio.Required(CONF_PORT, default=PORT): whole_number(1, 65535),
        probatio.Required("width"): _SIDE,
        probatio.Required("height"): _SIDE,
    }
)
OPTIONS = probatio.Schema(
    {
        probatio.Required(CONF_GAMMA, default=GAMMA): selector.NumberSelector(
            selector.NumberSelectorConfig(min=1, max=3, step=0.1, mode=_BOX)
        ),
        probatio.Required(CONF_FRAME_RATE, default=FRAME_RATE): whole_number(1, 60, "Hz"),
    }
)


def wiring_form(receiver: Receiver, *, another: bool) -> probatio.Schema:
    """Return a form whose defaults leave the receiver as it is."""
    wirings = ["rows", "columns", "map", *(["keep"] if receiver.placement else [])]
    wiring = "keep" if receiver.placement else receiver.wiring
    channels = {
        probatio.Required("start_channel", default=receiver.start_channel): whole_number(
            1, _LAST_START_CHANNEL
        ),
        probatio.Required("color_order", default=receiver.color_order): COLOR_ORDER,
        probatio.Required("rgbw", default=receiver.rgbw): _SWITCH,
        probatio.Required("ddp_id", default=receiver.ddp_id): whole_number(1, LAST_ID),
    }
    return probatio.Schema(
        {
            probatio.Required("wiring", default=wiring): choice("ddp_wiring", wirings),
            probatio.Required("corner", default=receiver.corner): choice("corner", list(CORNERS)),
            probatio.Required("serpentine", default=receiver.serpentine): _SWITCH,
            probatio.Required("x", default=receiver.x): _POSITION,
            probatio.Required("y", default=receiver.y): _POSITION,
            probatio.Required("another", default=another): _SWITCH,
            probatio.Optional(ADVANCED): section(probatio.Schema(channels), {"collapsed": True}),
        }
    )
