"""The one light of each wall."""

from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .errors import InputError
from .novastar.entity import named
from .novastar.light import Description, NovaStarLight
from .pixel.entity import PixelEntity
from .pixel.requests import CLOCK, EFFECTS, Kind
from .pixel.wall import PixelWall
from .render.fit import WHITE, Rgb
from .runtime import LedWallConfigEntry
from .translate import translate_errors

PARALLEL_UPDATES = 0

_CONTENT = "content"
"""The effect of a wall that shows no colour or effect of the light's. Without an effect a light
must name a colour, or scenes pass it over."""


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: LedWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the light."""
    runtime = entry.runtime_data
    if isinstance(runtime, PixelWall):
        async_add_entities([PixelLight(runtime, "light")])
    else:
        async_add_entities(NovaStarLight.create_all(runtime, [Description(**named("light"))]))


class PixelLight(PixelEntity, LightEntity):
    """Power and brightness of a pixel wall, and a colour or an effect to fill it with."""

    _attr_name = None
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
    def color_mode(self) -> ColorMode:
        return ColorMode.RGB if self.effect in (EFFECT_OFF, CLOCK) else ColorMode.BRIGHTNESS

    @property
    @override
    def rgb_color(self) -> Rgb | None:
        if self.color_mode is not ColorMode.RGB:
            return None
        color = self.wall.standing[1].get("color")
        return tuple(color) if color else WHITE

    @property
    @override
    def effect(self) -> str:
        kind, data = self.wall.standing
        return EFFECT_OFF if kind == Kind.COLOR else str(data.get("effect", _CONTENT))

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
        if color or effect in EFFECTS:
            kind = Kind.EFFECT if effect in EFFECTS else Kind.COLOR
            brightness = brightness or player.brightness
            # Down first and up last, so that neither the old nor the new shows too brightly.
            start = 1 if transition and player.current is None else brightness
            if start < player.level and not (transition and kind == self.wall.standing[0]):
                await player.set_power(on=True, brightness=start, ticket=ticket)
            await self.wall.async_show(None, kind, {"effect": effect, "color": color})
        elif effect and self.effect not in (effect, _CONTENT):
            await player.stop_standing()
        await player.set_power(on=True, brightness=brightness, transition=transition, ticket=ticket)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.player.set_power(on=False, transition=kwargs.get(ATTR_TRANSITION, 0))
