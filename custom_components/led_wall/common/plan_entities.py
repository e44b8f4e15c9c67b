"""The entities of a light's plan: Dimming, Day level and Night level."""

from typing import Any, override

from homeassistant.components.number import NumberEntity, NumberMode
from homeassistant.components.select import SelectEntity
from homeassistant.const import PERCENTAGE, EntityCategory, Platform
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import Entity

from ..dimming.plan import Mode
from .control import LightControl
from .translate import translate_errors

type Device = dr.DeviceInfo | dr.ChildDeviceInfo


class _PlanEntity(Entity):
    """A setting of ours and not the wall's, so it is available while the wall is not."""

    _attr_entity_category = EntityCategory.CONFIG
    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, control: LightControl[Any], owner_id: str, device: Device, key: str) -> None:
        self._control = control
        self._attr_unique_id = f"{owner_id}_{key}"
        self._attr_translation_key = key
        self._attr_device_info = device

    @override
    async def async_added_to_hass(self) -> None:
        signal = self._control.signal
        self.async_on_remove(async_dispatcher_connect(self.hass, signal, self.async_write_ha_state))


class _Dimming(_PlanEntity, SelectEntity):
    _attr_options = [mode.value for mode in Mode]  # noqa: RUF012

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._control.dimming_entity_id = self.entity_id

    @override
    async def async_will_remove_from_hass(self) -> None:
        self._control.dimming_entity_id = None

    @property
    @override
    def current_option(self) -> str:
        return self._control.status.plan.mode.value

    @override
    @translate_errors
    async def async_select_option(self, option: str) -> None:
        await self._control.async_choose_mode(Mode(option))


class _Level(_PlanEntity, NumberEntity):
    # On the device page, a slider shows no number.
    _attr_mode = NumberMode.BOX
    _attr_native_min_value = 1
    _attr_native_max_value = 100
    _attr_native_step = 1
    _attr_native_unit_of_measurement = PERCENTAGE


class _DayLevel(_Level):
    @property
    @override
    def native_value(self) -> int:
        return self._control.status.plan.day_percent

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self._control.async_change_plan(day_percent=round(value))


class _NightLevel(_Level):
    @property
    @override
    def native_value(self) -> int:
        return self._control.status.plan.night_percent

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self._control.async_change_plan(night_percent=round(value))


_ENTITY_TYPES: dict[Platform, dict[str, type[_PlanEntity]]] = {
    Platform.NUMBER: {"day_level": _DayLevel, "night_level": _NightLevel},
    Platform.SELECT: {"dimming": _Dimming},
}
PLAN_PLATFORMS = tuple(_ENTITY_TYPES)


def plan_entities(
    platform: Platform, control: LightControl[Any], owner_id: str, device: Device
) -> list[Entity]:
    """Return a plan's entities on one platform. `owner_id` begins their unique ids."""
    types = _ENTITY_TYPES.get(platform, {})
    return [entity_type(control, owner_id, device, key) for key, entity_type in types.items()]
