"""The action that dims a wall without switching it on, which `light.turn_on` would do."""

import asyncio
from abc import abstractmethod

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_TRANSITION,
    VALID_BRIGHTNESS_PCT,
    VALID_TRANSITION,
    LightEntity,
)
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import config_validation as cv, entity_platform, target

from ..protocols.display import FULL
from .const import DOMAIN, LOGGER
from .translate import translate_errors

ATTR_ONLY_DIM = "only_dim"


class WallLight(LightEntity):
    """The light of any sort of wall."""

    @abstractmethod
    async def async_set_brightness(
        self, brightness: int, transition: float, *, only_dim: bool
    ) -> None:
        """Dim, or set the level that a dark wall will come on at. It may be unavailable."""


async def _targets(call: ServiceCall) -> list[WallLight]:
    """Return the lights of a call. Core's helper for this leaves out those that are unavailable."""
    hass = call.hass
    lights = {
        entity_id: entity
        for platform in entity_platform.async_get_platforms(hass, DOMAIN)
        for entity_id, entity in platform.entities.items()
        if isinstance(entity, WallLight)
    }
    everything = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    if not everything:
        found = target.async_extract_referenced_entity_ids(hass, target.TargetSelection(call.data))
        found.log_missing(found.referenced - lights.keys(), LOGGER)
        named = found.referenced | found.indirectly_referenced
        lights = {entity_id: light for entity_id, light in lights.items() if entity_id in named}
    if user_id := call.context.user_id:
        if (user := await hass.auth.async_get_user(user_id)) is None:
            raise UnknownUser(context=call.context)
        for entity_id in list(lights):
            if not user.permissions.check_entity(entity_id, POLICY_CONTROL):
                if not everything:
                    raise Unauthorized(call.context, entity_id=entity_id, permission=POLICY_CONTROL)
                del lights[entity_id]
    return list(lights.values())


@translate_errors
async def _set_brightness(call: ServiceCall) -> None:
    brightness = max(1, round(call.data[ATTR_BRIGHTNESS_PCT] * FULL / 100))

    async def dim(light: WallLight) -> None:
        light.async_set_context(call.context)
        await light.async_set_brightness(
            brightness, call.data[ATTR_TRANSITION], only_dim=call.data[ATTR_ONLY_DIM]
        )

    # A wall that fails must not leave the others bright.
    for result in await asyncio.gather(*map(dim, await _targets(call)), return_exceptions=True):
        if result is not None:
            raise result


@callback
def async_register_brightness_action(hass: HomeAssistant) -> None:
    """Register the action."""
    schema = cv.make_entity_service_schema(
        {
            probatio.Required(ATTR_BRIGHTNESS_PCT): VALID_BRIGHTNESS_PCT,
            probatio.Optional(ATTR_TRANSITION, default=0): VALID_TRANSITION,
            probatio.Optional(ATTR_ONLY_DIM, default=False): cv.boolean,
        }
    )
    hass.services.async_register(DOMAIN, "set_brightness", _set_brightness, schema)
