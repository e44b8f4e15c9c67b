"""Matrices and strips that run WLED."""

from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MAC
from homeassistant.core import HomeAssistant

from ...common.kind import Kind
from ...pixel.page_flow import PAGES
from ...pixel.setup import register_pixel_actions
from ...pixel.wall import PixelWall
from .const import NAME
from .display import create_display
from .flow import ANNOUNCEMENT, OPTIONS, WledSteps
from .naming import async_avoid_shared_name


def _create_wall(hass: HomeAssistant, entry: ConfigEntry) -> PixelWall:
    async_avoid_shared_name(hass, entry)
    return PixelWall(partial(create_display, hass), hass, entry)


KIND = Kind(
    name=NAME,
    steps=WledSteps,
    first_steps=(NAME,),
    options=OPTIONS,
    create_wall=_create_wall,
    announcement=ANNOUNCEMENT,
    subentries=PAGES,
    register_actions=(register_pixel_actions,),
    redacted=frozenset({CONF_MAC, "pixels"}),
)
