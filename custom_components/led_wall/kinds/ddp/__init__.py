"""Falcon Player and other DDP receivers."""

from functools import partial

from ...common.kind import Kind
from ...pixel.page_flow import PAGES
from ...pixel.setup import register_pixel_actions
from ...pixel.wall import PixelWall
from . import const
from .display import create_display
from .flow import DdpSteps
from .forms import OPTIONS

KIND = Kind(
    name=const.NAME,
    steps=DdpSteps,
    first_steps=("ddp",),
    options=OPTIONS,
    create_wall=lambda hass, entry: PixelWall(partial(create_display, hass), hass, entry),
    subentries=PAGES,
    register_actions=(register_pixel_actions,),
    redacted=frozenset({"pixels"}),
)
