"""The light of a pixel wall."""

from functools import partial
from typing import Any, override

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
from ..render.fit import WHITE, Rgb
from .entity import PixelEntity
from .requests import CLOCK, EFFECTS, ContentType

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

    @property
    @override
    def is_on(self) -> bool:
        return self.player.lit

    @property
    @override
    def brightness(self) -> int:
        return self.player.brightness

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
        player, color, effect = self.player, kwargs.get(ATTR_RGB_COLOR), kwargs.get(ATTR_EFFECT)
        if effect not in (None, EFFECT_OFF, _CONTENT, *EFFECTS):
            raise InputError("effect_unknown", effect=effect, effects=", ".join(EFFECTS))
        if color and effect is None and self.effect == CLOCK:
            effect = CLOCK
        brightness, transition = kwargs.get(ATTR_BRIGHTNESS), kwargs.get(ATTR_TRANSITION, 0)
        ticket = player.ticket()
        if effect == _CONTENT:
            # Ignore the colour that a scene sends with this effect: it would cover the content.
            if player.fill.showing:
                brightness = brightness or player.brightness
                await self._dim_first(None, brightness, transition, ticket)
            player.remove_fill(ticket)
        elif color or effect in EFFECTS:
            kind = ContentType.EFFECT if effect in EFFECTS else ContentType.COLOR
            brightness = brightness or player.brightness
            await self._dim_first(kind, brightness, transition, ticket)
            await self.wall.async_show(None, kind, {"effect": effect, "color": color}, ticket)
        elif effect == EFFECT_OFF and self.effect in EFFECTS:
            await player.stop_standing()
        await player.set_power(on=True, brightness=brightness, transition=transition, ticket=ticket)

    async def _dim_first(
        self, kind: ContentType | None, brightness: int, transition: float, ticket: int
    ) -> None:
        """Dim before the picture changes, so that the new one never shows at the old level."""
        player = self.player
        if not player.is_on:
            # A scene may switch the wall on through the media player meanwhile.
            player.brightness = min(player.brightness, brightness)
        start = 1 if transition and player.current is None else brightness
        if start < player.level and not (transition and kind == self.wall.standing[0]):
            await player.set_power(on=True, brightness=start, ticket=ticket)

    @override
    async def async_toggle(self, **kwargs: Any) -> None:
        await self.wall.async_toggle(self._context, partial(super().async_toggle, **kwargs))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.player.set_power(on=False, transition=kwargs.get(ATTR_TRANSITION, 0))

    @override
    async def async_set_brightness(
        self, brightness: int, transition: float, *, only_dim: bool
    ) -> None:
        dim = self.player.limit_brightness if only_dim else self.player.set_brightness
        await dim(brightness, transition)
