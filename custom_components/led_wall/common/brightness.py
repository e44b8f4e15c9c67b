"""The action that dims a wall without switching it on, which `light.turn_on` would do."""

import asyncio
from abc import abstractmethod
from contextlib import suppress
from typing import override

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_TRANSITION,
    DATA_COMPONENT,
    VALID_BRIGHTNESS_PCT,
    VALID_TRANSITION,
    LightEntity,
)
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized, UnknownUser
from homeassistant.helpers import config_validation as cv, entity_registry as er, target
from homeassistant.util.hass_dict import HassKey

from ..protocols.display import FULL
from .const import DOMAIN, LOGGER

ATTR_ONLY_DIM = "only_dim"
_WAITING: HassKey[dict[str, tuple[int, bool]]] = HassKey(f"{DOMAIN}_waiting_brightness")
"""For each light whose entry isn't loaded: the brightness that it is to get, and `only_dim`."""


class WallLight(LightEntity):
    """The light of any sort of wall."""

    @abstractmethod
    async def async_set_brightness(
        self, brightness: int, transition: float, *, only_dim: bool
    ) -> None:
        """Dim, or set the level that a dark wall will come on at. It may be unavailable."""

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if waiting := self.hass.data[_WAITING].pop(self.entity_id, None):
            brightness, only_dim = waiting
            # A command that dims is kept and tried again, and nobody is waiting for this one.
            with suppress(HomeAssistantError):
                await self.async_set_brightness(brightness, 0, only_dim=only_dim)


async def _targets(call: ServiceCall) -> set[str]:
    """Return the lights of a call. Core's helper for this leaves out those that are unavailable."""
    hass, registry = call.hass, er.async_get(call.hass)
    lights = {
        row.entity_id
        for entry in hass.config_entries.async_entries(DOMAIN)
        for row in er.async_entries_for_config_entry(registry, entry.entry_id)
        if row.domain == Platform.LIGHT and not row.disabled
    }
    everything = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    if not everything:
        found = target.async_extract_referenced_entity_ids(hass, target.TargetSelection(call.data))
        found.log_missing(found.referenced - lights, LOGGER)
        lights &= found.referenced | found.indirectly_referenced
    if not call.context.user_id:
        return lights
    if (user := await hass.auth.async_get_user(call.context.user_id)) is None:
        raise UnknownUser(context=call.context)
    forbidden = {each for each in lights if not user.permissions.check_entity(each, POLICY_CONTROL)}
    if forbidden and not everything:
        raise Unauthorized(call.context, entity_id=min(forbidden), permission=POLICY_CONTROL)
    return lights - forbidden


async def _dim(call: ServiceCall, entity_id: str) -> None:
    brightness = max(1, round(call.data[ATTR_BRIGHTNESS_PCT] * FULL / 100))
    only_dim, waiting = call.data[ATTR_ONLY_DIM], call.hass.data[_WAITING]
    light = lights.get_entity(entity_id) if (lights := call.hass.data.get(DATA_COMPONENT)) else None
    if isinstance(light, WallLight):
        light.async_set_context(call.context)
        await light.async_set_brightness(brightness, call.data[ATTR_TRANSITION], only_dim=only_dim)
    elif only_dim and (earlier := waiting.get(entity_id)):
        waiting[entity_id] = (min(earlier[0], brightness), earlier[1])
    else:
        waiting[entity_id] = (brightness, only_dim)


async def _set_brightness(call: ServiceCall) -> None:
    # A wall that fails must not leave the others bright.
    calls = [_dim(call, entity_id) for entity_id in await _targets(call)]
    for result in await asyncio.gather(*calls, return_exceptions=True):
        if result is not None:
            raise result


@callback
def async_register_brightness_action(hass: HomeAssistant) -> None:
    """Register the action."""
    hass.data[_WAITING] = {}
    schema = cv.make_entity_service_schema(
        {
            probatio.Required(ATTR_BRIGHTNESS_PCT): VALID_BRIGHTNESS_PCT,
            probatio.Optional(ATTR_TRANSITION, default=0): VALID_TRANSITION,
            probatio.Optional(ATTR_ONLY_DIM, default=False): cv.boolean,
        }
    )
    hass.services.async_register(DOMAIN, "set_brightness", _set_brightness, schema)
