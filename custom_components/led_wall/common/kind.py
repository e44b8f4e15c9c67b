"""What the table of kinds says about each one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import probatio
from homeassistant.config_entries import ConfigEntry, ConfigSubentryFlow
from homeassistant.core import HomeAssistant

from .discovery import Announcement, Discovery
from .flow import BaseSteps
from .host_flow import Recognizer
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
    recognizer: Recognizer | None = None
    """For a kind whose devices get entered as another's."""
    subentries: Mapping[str, type[ConfigSubentryFlow]] = field(default_factory=dict)
    """What can be added to one of its walls, by type."""
    register_actions: tuple[Callable[[HomeAssistant], None], ...] = ()
    """Each is called once, however many kinds list it."""
    redacted: frozenset[str] = frozenset()
    """Keys of its entries that are too private or too large for diagnostics."""
