"""The buttons of a NovaStar wall."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .novastar.coordinator import NovaStarCoordinator
from .novastar.entity import NovaStarEntity, Row, named

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Description(Row, ButtonEntityDescription):
    """A button, and what it does."""

    press: Callable[[NovaStarCoordinator], Awaitable[None]]
    entity_category: EntityCategory = EntityCategory.CONFIG


RESCAN = Description(**named("rescan"), press=NovaStarCoordinator.async_rescan)
SAVE = Description(**named("save"), press=NovaStarCoordinator.async_save)


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[NovaStarCoordinator],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the buttons."""
    coordinator = entry.runtime_data
    async_add_entities([Button(coordinator, RESCAN), *Button.create_all(coordinator, [SAVE])])


class Button(NovaStarEntity, ButtonEntity):
    """One task for the wall."""

    entity_description: Description

    @override
    async def async_press(self) -> None:
        await self._command(self.entity_description.press(self.coordinator))
