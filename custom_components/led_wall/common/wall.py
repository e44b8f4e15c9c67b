"""What a loaded config entry holds, whatever its kind."""

import asyncio
import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Coroutine, Iterable, Sequence
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ..base.errors import DeviceError
from ..protocols.exchanges import ExchangeLog
from .alerts import Alerts
from .control import LightControl

type LedWallConfigEntry = ConfigEntry[Wall]

_BATCH = 20


class Wall(ABC):
    """A wall that is set up."""

    platforms: tuple[Platform, ...]
    alerts: Alerts
    controls: Sequence[LightControl[Any]]
    """One for each light, once the wall is started."""
    exchanges: ExchangeLog

    @property
    @abstractmethod
    def address(self) -> str:
        """Return where we look for the wall, as its owner would recognise it."""

    @property
    @abstractmethod
    def outage(self) -> DeviceError | None:
        """Return why the wall is unavailable, if it is."""

    @abstractmethod
    async def async_start(self) -> None:
        """Connect, or raise ConfigEntryNotReady."""

    @abstractmethod
    async def async_shutdown(self) -> None:
        """Let go of the wall. This is also called after a failed start, and may be called twice."""

    @abstractmethod
    def entities(self, platform: Platform) -> Iterable[Entity]:
        """Return new entities for one of `platforms`."""

    @abstractmethod
    def card_data(self) -> dict[str, Any]:
        """Return what the dashboard card needs besides the light's state."""

    @abstractmethod
    def diagnostics(self) -> dict[str, Any]:
        """Return the state that helps with a bug report."""

    @callback
    def async_forget(self, device: dr.AnyDeviceEntry) -> bool:  # noqa: ARG002
        """Stop expecting a device. Return False for one that is still part of the wall."""
        return False


def platform_setup(
    platform: Platform,
) -> Callable[
    [HomeAssistant, LedWallConfigEntry, AddConfigEntryEntitiesCallback], Coroutine[Any, Any, None]
]:
    """Return a platform's `async_setup_entry`, which asks the wall for its entities."""

    async def async_setup_entry(
        _hass: HomeAssistant,
        entry: LedWallConfigEntry,
        async_add_entities: AddConfigEntryEntitiesCallback,
    ) -> None:
        # Core adds all that it is given without a pause, and a large wall has thousands.
        for batch in itertools.batched(entry.runtime_data.entities(platform), _BATCH, strict=False):
            async_add_entities(batch)
            await asyncio.sleep(0)

    return async_setup_entry
