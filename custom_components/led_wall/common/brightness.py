"""The action that dims a wall without switching it on, which `light.turn_on` would do."""

import asyncio
from contextlib import suppress
from typing import Any, override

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
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import HomeAssistantError, Unauthorized, UnknownUser
from homeassistant.helpers import config_validation as cv, entity_registry as er, target
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..base.level import from_percent
from ..dimming.wanted import Command
from .const import DOMAIN, LOGGER
from .control import LightControl
from .waiting_levels import WAITING_LEVELS, WaitingLevels

ATTR_ONLY_DIM = "only_dim"


class WallLight(LightEntity):
    """The light of any sort of wall."""

    control: LightControl[Any]

    async def async_dim(self, command: Command) -> None:
        """Carry out a command for the level. The light may be unavailable."""
        await self.control.async_command(command)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_dim(Command(on=False, transition=kwargs.get(ATTR_TRANSITION, 0)))

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        signal = self.control.signal
        self.async_on_remove(async_dispatcher_connect(self.hass, signal, self.async_write_ha_state))
        waiting = self.hass.data[WAITING_LEVELS]
        if self.unique_id and (command := waiting.command_for(self.unique_id)):
            # A command that dims is kept and tried again, and nobody is waiting for this one.
            with suppress(HomeAssistantError):
                await self.async_dim(command)
            await waiting.async_forget(self.unique_id)


def loaded_light(hass: HomeAssistant, entity_id: str) -> WallLight | None:
    """Return one of our lights, if its entry is loaded."""
    lights = hass.data.get(DATA_COMPONENT)
    if lights and isinstance(light := lights.get_entity(entity_id), WallLight):
        return light
    return None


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
    hass = call.hass
    brightness = from_percent(call.data[ATTR_BRIGHTNESS_PCT])
    only_dim = call.data[ATTR_ONLY_DIM]
    if light := loaded_light(hass, entity_id):
        light.async_set_context(call.context)
        await light.async_dim(Command(None, brightness, call.data[ATTR_TRANSITION], only_dim))
    elif entity := er.async_get(hass).async_get(entity_id):
        await hass.data[WAITING_LEVELS].async_add(entity.unique_id, brightness, only_dim=only_dim)


async def _set_brightness(call: ServiceCall) -> None:
    # A wall that fails must not leave the others bright.
    calls = [_dim(call, entity_id) for entity_id in await _targets(call)]
    for result in await asyncio.gather(*calls, return_exceptions=True):
        if result is not None:
            raise result


async def async_register_brightness_action(hass: HomeAssistant) -> None:
    """Register the action."""
    hass.data[WAITING_LEVELS] = WaitingLevels(hass)
    await hass.data[WAITING_LEVELS].async_load()
    schema = cv.make_entity_service_schema(
        {
            probatio.Required(ATTR_BRIGHTNESS_PCT): VALID_BRIGHTNESS_PCT,
            probatio.Optional(ATTR_TRANSITION, default=0): VALID_TRANSITION,
            probatio.Optional(ATTR_ONLY_DIM, default=False): cv.boolean,
        }
    )
    hass.services.async_register(DOMAIN, "set_brightness", _set_brightness, schema)
