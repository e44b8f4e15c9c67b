"""Matrices and strips that run WLED."""

from functools import partial

from homeassistant.const import CONF_MAC

from ...common.kind import Kind
from ...pixel.page_flow import PAGES
from ...pixel.setup import register_pixel_actions
from ...pixel.wall import PixelWall
from .const import NAME
from .display import create_display
from .flow import ANNOUNCEMENT, OPTIONS, WledSteps

KIND = Kind(
    name=NAME,
    steps=WledSteps,
    first_steps=(NAME,),
    options=OPTIONS,
    create_wall=lambda hass, entry: PixelWall(partial(create_display, hass), hass, entry),
    announcement=ANNOUNCEMENT,
    subentries=PAGES,
    register_actions=(register_pixel_actions,),
    redacted=frozenset({CONF_MAC, "pixels"}),
)
