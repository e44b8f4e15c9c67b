"""The entities of a controlled wall. Each is made from a row of a table, and belongs to a part."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.components.number import NumberEntity, NumberEntityDescription
from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.components.sensor import SensorEntity, SensorEntityDescription
from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.typing import StateType
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from ..common.const import DOMAIN
from ..common.translate import translate_errors
from .coordinator import Coordinator
from .parts import Part


def named(key: str) -> dict[str, Any]:
    """Return the fields of a row whose name is translated under its key."""
    return {"key": key, "translation_key": key}


def numbered(key: str, number: int) -> dict[str, Any]:
    """Return the fields of a row that is one of several."""
    placeholders = {"number": str(number)}
    return named(key) | {"key": f"{key}_{number}", "translation_placeholders": placeholders}


@dataclass(frozen=True, kw_only=True)
class Row[P](EntityDescription):
    """What the rows of every platform have. Their functions are given the entity's part."""

    attributes: Callable[[P], dict[str, Any]] | None = None
    needs_link: bool = True
    assumed: bool = False
    """The controller can't be asked, so the state is what was last set."""
    labelled: bool = False
    """Its name has a label added. Its entity id comes from the plain name, under its key."""


type Rows = Sequence[tuple[Part[Any], Sequence[Row[Any]]]]
"""Parts, each with the rows of its entities."""


class ControlledEntity(CoordinatorEntity[Coordinator[Any]]):
    """An entity of the wall, or of one of its parts."""

    _attr_has_entity_name = True
    entity_description: Row[Any]

    def __init__(self, part: Part[Any], row: Row[Any]) -> None:
        super().__init__(part.wall)
        self.entity_description = row
        self.part = part
        self._attr_unique_id = f"{part.id}_{row.key}"
        self._attr_device_info = part.device_info
        self._attr_assumed_state = row.assumed
        if part.one_of_many:
            self._attr_entity_registry_enabled_default = False
            # A category keeps them from Assist, also once they are enabled.
            self._attr_entity_category = row.entity_category or EntityCategory.DIAGNOSTIC

    @property
    @override
    def suggested_object_id(self) -> str | None:
        if not (row := self.entity_description).labelled:
            return super().suggested_object_id
        names, domain = (
            self.platform_data.object_id_platform_translations,
            self.platform_data.domain,
        )
        return names[f"component.{DOMAIN}.entity.{domain}.{row.key}.name"]

    @property
    @override
    def available(self) -> bool:
        needs_link = self.entity_description.needs_link
        return not needs_link or (self.coordinator.available and self.part.answers)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        attributes = self.entity_description.attributes
        return attributes(self.part) if attributes else None

    @translate_errors
    async def _command(self, command: Callable[..., Awaitable[None]], *arguments: object) -> None:
        """Carry a command out, and show what it changed, even if it failed half way."""
        try:
            if self.entity_description.needs_link:
                await self.coordinator.async_reconnect()
            await command(self.part, *arguments)
        finally:
            self.coordinator.async_command_done()


@dataclass(frozen=True, kw_only=True)
class SensorRow[P](Row[P], SensorEntityDescription):
    """A reading."""

    value: Callable[[P], StateType]
    flicker: float = 0
    """On a large wall, a change of up to this much isn't shown, since each is a recorder row."""


class _Sensor(ControlledEntity, SensorEntity):
    entity_description: SensorRow[Any]
    _shown: StateType = None

    @property
    @override
    def native_value(self) -> StateType:
        row, shown = self.entity_description, self._shown
        value = row.value(self.part)
        flickers = (
            self.part.one_of_many
            and isinstance(value, int | float)
            and isinstance(shown, int | float)
            and round(abs(value - shown), 3) <= row.flicker
        )
        if not flickers:
            self._shown = value
        return self._shown


@dataclass(frozen=True, kw_only=True)
class BinarySensorRow[P](Row[P], BinarySensorEntityDescription):
    """An alarm, or another condition."""

    value: Callable[[P], bool | None]


class _BinarySensor(ControlledEntity, BinarySensorEntity):
    entity_description: BinarySensorRow[Any]
    _unrecorded_attributes = frozenset({"cabinets"})

    @property
    @override
    def is_on(self) -> bool | None:
        return self.entity_description.value(self.part)


@dataclass(frozen=True, kw_only=True)
class NumberRow[P](Row[P], NumberEntityDescription):
    """A setting that is a number."""

    value: Callable[[P], float | None]
    set: Callable[[P, float], Awaitable[None]]
    entity_category: EntityCategory | None = EntityCategory.CONFIG


class _Number(ControlledEntity, NumberEntity):
    entity_description: NumberRow[Any]

    @property
    @override
    def native_value(self) -> float | None:
        return self.entity_description.value(self.part)

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self._command(self.entity_description.set, value)


@dataclass(frozen=True, kw_only=True)
class SelectRow[P](Row[P], SelectEntityDescription):
    """A choice."""

    choices: Callable[[P], Sequence[str]]
    value: Callable[[P], str | None]
    set: Callable[[P, str], Awaitable[None]]
    entity_category: EntityCategory | None = EntityCategory.CONFIG


class _Select(ControlledEntity, SelectEntity):
    entity_description: SelectRow[Any]

    @property
    @override
    def options(self) -> list[str]:
        return list(self.entity_description.choices(self.part))

    @property
    @override
    def current_option(self) -> str | None:
        return self.entity_description.value(self.part)

    @override
    async def async_select_option(self, option: str) -> None:
        await self._command(self.entity_description.set, option)


@dataclass(frozen=True, kw_only=True)
class SwitchRow[P](Row[P], SwitchEntityDescription):
    """A setting that is on or off."""

    value: Callable[[P], bool | None]
    set: Callable[[P, bool], Awaitable[None]]
    entity_category: EntityCategory | None = EntityCategory.CONFIG
    """Keeps a switch out of actions on a device or area, which are meant for the light."""


class _Switch(ControlledEntity, SwitchEntity):
    entity_description: SwitchRow[Any]

    @property
    @override
    def is_on(self) -> bool | None:
        return self.entity_description.value(self.part)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._command(self.entity_description.set, True)  # noqa: FBT003

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._command(self.entity_description.set, False)  # noqa: FBT003


@dataclass(frozen=True, kw_only=True)
class ButtonRow[P](Row[P], ButtonEntityDescription):
    """A task."""

    press: Callable[[P], Awaitable[None]]
    entity_category: EntityCategory | None = EntityCategory.CONFIG


class _Button(ControlledEntity, ButtonEntity):
    entity_description: ButtonRow[Any]

    @override
    async def async_press(self) -> None:
        await self._command(self.entity_description.press)


ENTITY_TYPES: dict[Platform, tuple[type[Row[Any]], type[ControlledEntity]]] = {
    Platform.BINARY_SENSOR: (BinarySensorRow, _BinarySensor),
    Platform.BUTTON: (ButtonRow, _Button),
    Platform.NUMBER: (NumberRow, _Number),
    Platform.SELECT: (SelectRow, _Select),
    Platform.SENSOR: (SensorRow, _Sensor),
    Platform.SWITCH: (SwitchRow, _Switch),
}
"""Each platform's type of row, and the entity that is made from it."""
