"""What the table of kinds says about each one."""

from collections.abc import Callable
from dataclasses import dataclass

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from .discovery import Announcement, Discovery
from .flow import BaseSteps
from .wall import Wall


@dataclass(frozen=True, kw_only=True, slots=True)
class Kind:
    """One kind of wall: how it is set up, and how an entry becomes a wall."""

    name: str
    """Stored in each entry as `protocol`."""
    steps: type[BaseSteps]
    """Its part of the config flow."""
    first_steps: tuple[str, ...]
    """Its choices in the flow's first menu."""
    options: probatio.Schema
    create_wall: Callable[[HomeAssistant, ConfigEntry], Wall]
    discovery: Discovery | None = None
    """Its `steps` then build on `HostSteps`."""
    announcement: Announcement | None = None
    register_actions: tuple[Callable[[HomeAssistant], None], ...] = ()
    """Each is called once, however many kinds list it."""
    redacted: frozenset[str] = frozenset()
    """Keys of its entries that are too private or too large for diagnostics."""
