"""Reads the entities that a wall's plan depends on: its light sensor and its opening hours."""

import math

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..dimming.intent import Surroundings
from ..dimming.plan import LuxRange
from ..dimming.record import Opening
from .const import CONF_DAY_LUX, CONF_LIGHT_SENSOR, CONF_NIGHT_LUX, CONF_ON_WHILE


def own_light_sensor(hass: HomeAssistant, entry: ConfigEntry) -> str | None:
    """Return the wall's own light sensor, if it has one."""
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        if entity.original_device_class == SensorDeviceClass.ILLUMINANCE and not entity.disabled:
            return entity.entity_id
    return None


class SurroundingEntities:
    """The entities in a wall's options."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._hass = hass
        self._entry = entry
        self.light_sensor: str | None = None
        self.on_while: str | None = entry.options.get(CONF_ON_WHILE)
        default = LuxRange()
        self.lux_range = LuxRange(
            entry.options.get(CONF_NIGHT_LUX, default.night),
            entry.options.get(CONF_DAY_LUX, default.day),
        )
        self.find_light_sensor()

    def find_light_sensor(self) -> None:
        """Take the sensor from the options, or else the wall's own."""
        chosen = self._entry.options.get(CONF_LIGHT_SENSOR)
        self.light_sensor = chosen or own_light_sensor(self._hass, self._entry)

    @property
    def entity_ids(self) -> list[str]:
        """Return the entities to watch."""
        return [each for each in (self.light_sensor, self.on_while) if each]

    def read(self) -> Surroundings:
        """Return what they say at present."""
        return Surroundings(self._lux(), self._opening())

    def _state(self, entity_id: str | None) -> str:
        if entity_id and (state := self._hass.states.get(entity_id)):
            return state.state
        return ""

    def _lux(self) -> float | None:
        try:
            lux = float(self._state(self.light_sensor))
        except ValueError:
            return None
        if not math.isfinite(lux):
            return None
        return lux

    def _opening(self) -> Opening | None:
        state = self._state(self.on_while)
        if self.on_while and state in (STATE_ON, STATE_OFF):
            return Opening(self.on_while, is_open=state == STATE_ON)
        return None
