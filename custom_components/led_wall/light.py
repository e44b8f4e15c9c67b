"""The one light of each wall."""

from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .errors import InputError
from .novastar.entity import NovaStarEntity, Row, named
from .pixel.entity import PixelEntity
from .pixel.requests import EFFECTS, Kind
from .pixel.wall import PixelWall
from .render.fit import Rgb
from .runtime import LedWallConfigEntry
from .translate import translate_errors

PARALLEL_UPDATES = 0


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


class PixelLight(PixelEntity, LightEntity):
    """Power and brightness of a pixel wall, and a colour or an effect to fill it with."""

    _attr_name = None
    _attr_color_mode = ColorMode.RGB
    _attr_supported_color_modes = {ColorMode.RGB}  # noqa: RUF012
    _attr_supported_features = LightEntityFeature.EFFECT | LightEntityFeature.TRANSITION
    _attr_effect_list = [EFFECT_OFF, *EFFECTS]  # noqa: RUF012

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
    def rgb_color(self) -> Rgb | None:
        kind, data = self.wall.standing
        color = data.get("color") if kind in (Kind.COLOR, Kind.EFFECT) else None
        return tuple(color) if color else None

    @property
    @override
    def effect(self) -> str:
        return str(self.wall.standing[1].get("effect", EFFECT_OFF))

    @override
    @translate_errors
    async def async_turn_on(self, **kwargs: Any) -> None:
        color, effect = kwargs.get(ATTR_RGB_COLOR), kwargs.get(ATTR_EFFECT)
        if effect not in (None, EFFECT_OFF, *EFFECTS):
            raise InputError("effect_unknown", effect=effect, effects=", ".join(EFFECTS))
        # A dark wall must not show its old content first, nor a lit one the new at its old level.
        was_dark, ticket = not self.player.lit, self.player.ticket()
        if was_dark:
            await self._fill(color, effect)
        await self.player.set_power(
            on=True,
            brightness=kwargs.get(ATTR_BRIGHTNESS),
            transition=kwargs.get(ATTR_TRANSITION, 0),
            ticket=ticket,
        )
        if not was_dark:
            await self._fill(color, effect)

    async def _fill(self, color: Rgb | None, effect: str | None) -> None:
        if effect in EFFECTS:
            await self.wall.async_show(None, Kind.EFFECT, {"effect": effect, "color": color})
        elif color:
            await self.wall.async_show(None, Kind.COLOR, {"color": color})
        elif effect == EFFECT_OFF and self.effect != EFFECT_OFF:
            await self.player.stop_standing()

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.player.set_power(on=False, transition=kwargs.get(ATTR_TRANSITION, 0))
