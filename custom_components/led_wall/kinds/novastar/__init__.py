"""Walls behind a NovaStar controller that speaks the register protocol."""

from ...common.kind import Kind
from ...controlled.control import OPTIONS
from . import const
from .actions import async_register_controller_actions
from .flow import DISCOVERY, NovaStarSteps
from .wall import NovaStarWall

KIND = Kind(
    name=const.NAME,
    steps=NovaStarSteps,
    first_steps=("novastar_serial", "novastar_network"),
    options=OPTIONS,
    create_wall=NovaStarWall,
    discovery=DISCOVERY,
    register_actions=(async_register_controller_actions,),
)
