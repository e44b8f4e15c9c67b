"""TeleCortex walls."""

from functools import partial

from ...common.kind import Kind
from ...pixel.page_flow import PAGES
from ...pixel.setup import register_pixel_actions
from ...pixel.wall import PixelWall
from . import const
from .actions import async_register_id_action
from .display import create_display
from .flow import OPTIONS, TeleCortexSteps

KIND = Kind(
    name=const.NAME,
    steps=TeleCortexSteps,
    first_steps=("telecortex",),
    options=OPTIONS,
    create_wall=partial(PixelWall, create_display),
    subentries=PAGES,
    register_actions=(register_pixel_actions, async_register_id_action),
    redacted=frozenset({"pixels"}),
)
