"""The test pattern and calibration mode of a NovaStar wall."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .novastar.coordinator import NovaStarCoordinator
from .novastar.entity import NovaStarEntity, Row, named
from .protocols.novastar import registers
from .protocols.novastar.registers import Register
from .protocols.novastar.settings import CALIBRATIONS, PATTERNS

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Description(Row, SelectEntityDescription):
    """A register, and the names of its values. Of two with one name, the first is written."""

    register: Register[int]
    names: Mapping[int, str]
    entity_category: EntityCategory = EntityCategory.CONFIG


WALL = (
    Description(**named("test_pattern"), register=registers.PATTERN, names=PATTERNS),
    Description(**named("calibration"), register=registers.CALIBRATION, names=CALIBRATIONS),
)


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[NovaStarCoordinator],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the selects."""
    async_add_entities(Select.create_all(entry.runtime_data, WALL))


class Select(NovaStarEntity, SelectEntity):
    """One setting of all cabinets."""

    entity_description: Description

    @property
    @override
    def options(self) -> list[str]:
        return list(dict.fromkeys(self.entity_description.names.values()))

    @property
    @override
    def current_option(self) -> str | None:
        row = self.entity_description
        value = self.wall.settings.get(row.register)
        return None if value is None else row.names.get(value)

    @override
    async def async_select_option(self, option: str) -> None:
        row = self.entity_description
        value = next(value for value, name in row.names.items() if name == option)
        await self._command(self.wall.settings.set(row.register, value))
