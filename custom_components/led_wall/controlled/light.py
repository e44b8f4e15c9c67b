"""The light of a controlled wall's screen."""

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

from ..common.brightness import WallLight
from ..common.translate import translate_errors
from ..dimming.wanted import Command
from .entities import ControlledEntity, Row, named
from .parts import ScreenPart


@dataclass(frozen=True, kw_only=True)
class _LightRow(Row[Any], LightEntityDescription):
    pass


class ScreenLight(ControlledEntity, WallLight):
    """Brightness and blackout of every cabinet of a screen."""

    entity_description: _LightRow
    _attr_name = None
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_features = LightEntityFeature.TRANSITION
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012

    def __init__(self, part: ScreenPart[Any]) -> None:
        super().__init__(part, _LightRow(**named("light")))
        self._control = part.control

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        signal = self._control.update_signal
        self.async_on_remove(async_dispatcher_connect(self.hass, signal, self.async_write_ha_state))

    @property
    @override
    def is_on(self) -> bool | None:
        return level.output > 0 if (level := self._control.level) else None

    @property
    @override
    def brightness(self) -> int | None:
        return level.brightness if (level := self._control.level) else None

    @translate_errors
    async def _dim(self, command: Command) -> None:
        await self.coordinator.async_dim(self._control, command)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness, transition = kwargs.get(ATTR_BRIGHTNESS), kwargs.get(ATTR_TRANSITION, 0)
        await self._dim(Command(on=True, brightness=brightness, transition=transition))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._dim(Command(on=False, transition=kwargs.get(ATTR_TRANSITION, 0)))

    @override
    async def async_set_brightness(
        self, brightness: int, transition: float, *, only_dim: bool
    ) -> None:
        await self._dim(Command(brightness=brightness, transition=transition, only_dim=only_dim))
