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

from ..common.brightness import WallLight
from ..common.translate import translate_errors
from ..dimming.wanted import Command
from .control import ScreenControl
from .entities import ControlledEntity, Row, named
from .parts import ScreenPart


@dataclass(frozen=True, kw_only=True)
class _LightRow(Row[Any], LightEntityDescription):
    pass


class ScreenLight(ControlledEntity, WallLight):
    """Brightness and blackout of every cabinet of a screen."""

    control: ScreenControl
    entity_description: _LightRow
    _attr_name = None
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_features = LightEntityFeature.TRANSITION
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012

    def __init__(self, part: ScreenPart[Any]) -> None:
        super().__init__(part, _LightRow(**named("light")))
        self.control = part.control

    @property
    @override
    def is_on(self) -> bool | None:
        if level := self.control.status.level:
            return level.output > 0
        return None

    @property
    @override
    def brightness(self) -> int | None:
        if level := self.control.status.level:
            return level.brightness
        return None

    @override
    @translate_errors
    async def async_dim(self, command: Command) -> None:
        await self.coordinator.async_dim(self.control, command)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness = kwargs.get(ATTR_BRIGHTNESS)
        transition = kwargs.get(ATTR_TRANSITION, 0)
        await self.async_dim(Command(on=True, brightness=brightness, transition=transition))
