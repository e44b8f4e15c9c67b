"""The light of a NovaStar wall."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    ColorMode,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..brightness import WallLight
from ..dimming.wanted import Command
from ..translate import translate_errors
from .entity import NovaStarEntity, Row


@dataclass(frozen=True, kw_only=True)
class Description(Row, LightEntityDescription):
    """The light of a NovaStar wall."""


class NovaStarLight(NovaStarEntity, WallLight):
    """Brightness and blackout of every cabinet."""

    entity_description: Description
    _attr_name = None
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_features = LightEntityFeature.TRANSITION
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        signal = self.coordinator.control.update_signal
        self.async_on_remove(async_dispatcher_connect(self.hass, signal, self.async_write_ha_state))

    @property
    @override
    def is_on(self) -> bool | None:
        level = self.coordinator.control.level
        return level.output > 0 if level else None

    @property
    @override
    def brightness(self) -> int | None:
        level = self.coordinator.control.level
        return level.brightness if level else None

    @override
    @translate_errors
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness, transition = kwargs.get(ATTR_BRIGHTNESS), kwargs.get(ATTR_TRANSITION, 0)
        await self.coordinator.async_dim(Command(True, brightness, transition))  # noqa: FBT003

    @override
    @translate_errors
    async def async_turn_off(self, **kwargs: Any) -> None:
        transition = kwargs.get(ATTR_TRANSITION, 0)
        await self.coordinator.async_dim(Command(on=False, transition=transition))

    @override
    async def async_set_brightness(
        self, brightness: int, transition: float, *, only_dim: bool
    ) -> None:
        await self.coordinator.async_dim(Command(None, brightness, transition, only_dim))
