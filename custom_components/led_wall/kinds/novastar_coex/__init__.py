"""Walls behind a NovaStar COEX controller."""

from ...common.kind import Kind
from ...controlled.control import OPTIONS
from .const import NAME
from .flow import DISCOVERY, CoexSteps, async_recognize
from .wall import CoexWall

KIND = Kind(
    name=NAME,
    steps=CoexSteps,
    first_steps=(NAME,),
    options=OPTIONS,
    create_wall=CoexWall,
    discovery=DISCOVERY,
    recognizer=async_recognize,
    redacted=frozenset({"inputs", "key", "name"}),
)
