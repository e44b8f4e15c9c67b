"""NuvoLED walls."""

from functools import partial

from ...common.kind import Kind
from ...pixel.page_flow import PAGES
from ...pixel.setup import register_pixel_actions
from ...pixel.wall import PixelWall
from . import const
from .display import create_display
from .flow import OPTIONS, NuvoLedSteps

KIND = Kind(
    name=const.NAME,
    steps=NuvoLedSteps,
    first_steps=("nuvoled",),
    options=OPTIONS,
    create_wall=partial(PixelWall, create_display),
    subentries=PAGES,
    register_actions=(register_pixel_actions,),
    redacted=frozenset({const.CONF_ANSWERING, const.CONF_BROADCAST}),
)
