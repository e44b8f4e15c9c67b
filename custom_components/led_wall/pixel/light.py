"""The light of a pixel wall."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    ColorMode,
    LightEntityFeature,
)

from ..base.errors import InputError
from ..common.brightness import WallLight
from ..common.translate import translate_errors
from ..dimming.wanted import Command
from ..render.fit import WHITE, Rgb
from .control import PixelControl
from .entity import PixelEntity
from .requests import CLOCK, EFFECTS, ContentType

if TYPE_CHECKING:
    from .wall import PixelWall

_CONTENT = "content"
"""The effect that the light reports while the wall shows neither its colour nor another effect."""


class PixelLight(PixelEntity, WallLight):
    """Power and brightness of a pixel wall, and a colour or an effect to fill it with."""

    _attr_name = None
    # RGB even while a picture shows, because a scene skips a light group that reports no colour.
    _attr_color_mode = ColorMode.RGB
    _attr_supported_color_modes = {ColorMode.RGB}  # noqa: RUF012
    _attr_supported_features = LightEntityFeature.EFFECT | LightEntityFeature.TRANSITION
    _attr_effect_list = [EFFECT_OFF, _CONTENT, *EFFECTS]  # noqa: RUF012

    control: PixelControl

    def __init__(self, wall: PixelWall, key: str) -> None:
        super().__init__(wall, key)
        self.control = wall.control

    @property
    @override
    def is_on(self) -> bool:
        return self.player.lit

    @property
    @override
    def brightness(self) -> int | None:
        if level := self.control.dimmer.shown:
            return level.brightness
        return None

    @property
    @override
    def rgb_color(self) -> Rgb:
        color = None if self.effect == _CONTENT else self.wall.standing[1].get("color")
        return tuple(color) if color else WHITE

    @property
    @override
    def effect(self) -> str:
        kind, data = self.wall.standing
        return EFFECT_OFF if kind == ContentType.COLOR else str(data.get("effect", _CONTENT))

    @override
    @translate_errors
    async def async_turn_on(self, **kwargs: Any) -> None:
        color = kwargs.get(ATTR_RGB_COLOR)
        effect = kwargs.get(ATTR_EFFECT)
        if effect not in (None, EFFECT_OFF, _CONTENT, *EFFECTS):
            raise InputError("effect_unknown", effect=effect, effects=", ".join(EFFECTS))
        if color and effect is None and self.effect == CLOCK:
            effect = CLOCK
        brightness = kwargs.get(ATTR_BRIGHTNESS)
        command = Command(on=True, brightness=brightness, transition=kwargs.get(ATTR_TRANSITION, 0))
        ticket = self.player.ticket()
        if effect == _CONTENT:
            # Ignore the colour that a scene sends with this effect: it would cover the content.
            if self.player.fill.showing:
                await self._dim_first(None, command, ticket)
            self.player.remove_fill(ticket)
        elif color or effect in EFFECTS:
            kind = ContentType.EFFECT if effect in EFFECTS else ContentType.COLOR
            await self._dim_first(kind, command, ticket)
            await self.wall.async_show(None, kind, {"effect": effect, "color": color}, ticket)
        elif effect == EFFECT_OFF and self.effect in EFFECTS:
            await self.player.stop_standing()
        await self.control.async_command_as_of(ticket, command)

    async def _dim_first(self, kind: ContentType | None, command: Command, ticket: int) -> None:
        """Dim before the picture changes, so that the new one never shows at the old level."""
        limit = Command(brightness=command.brightness, only_dim=True)
        if not self.player.is_on:
            # A scene may switch the wall on through the media player meanwhile.
            await self.control.async_command_as_of(ticket, limit)
        elif command.transition and self.player.current is None:
            await self.control.async_command_as_of(ticket, replace(command, from_black=True))
        elif not (command.transition and kind == self.wall.standing[0]):
            await self.control.async_command_as_of(ticket, limit)

    @override
    async def async_toggle(self, **kwargs: Any) -> None:
        await self.wall.async_toggle(self._context, partial(super().async_toggle, **kwargs))
