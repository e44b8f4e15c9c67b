"""The light of a NovaStar wall."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..translate import translate_errors
from .entity import NovaStarEntity, Row


@dataclass(frozen=True, kw_only=True)
class Description(Row, LightEntityDescription):
    """The light of a NovaStar wall."""


class NovaStarLight(NovaStarEntity, LightEntity):
    """Brightness and blackout of every cabinet."""

    entity_description: Description
    _attr_name = None
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_features = LightEntityFeature.TRANSITION
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        signal = self.coordinator.level_signal
        self.async_on_remove(async_dispatcher_connect(self.hass, signal, self.async_write_ha_state))

    @property
    @override
    def is_on(self) -> bool | None:
        level = self.wall.dimmer.level
        return level.output > 0 if level else None

    @property
    @override
    def brightness(self) -> int | None:
        level = self.wall.dimmer.level
        return level.brightness if level else None

    @override
    @translate_errors
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.wall.dimmer.set(
            on=True,
            brightness=kwargs.get(ATTR_BRIGHTNESS),
            transition=kwargs.get(ATTR_TRANSITION, 0),
        )

    @override
    @translate_errors
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.wall.dimmer.set(on=False, transition=kwargs.get(ATTR_TRANSITION, 0))
