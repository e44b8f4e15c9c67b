"""Keeps the entities in a wall's options from going missing unnoticed."""

from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event

from .alerts import Alert, Alerts, listed
from .const import CONF_LIGHT_SENSOR, CONF_NOTIFY, CONF_ON_WHILE, DOMAIN

_OPTIONS = (CONF_LIGHT_SENSOR, CONF_ON_WHILE, CONF_NOTIFY)
_MISSING = "entity_missing"
_MISSING_DELAY = 300.0
"""An entity's integration may load some minutes after the wall."""


def _chosen(entry: ConfigEntry) -> list[str]:
    return [each for option in _OPTIONS for each in cv.ensure_list(entry.options.get(option))]


@callback
def async_follow_renames(hass: HomeAssistant) -> None:
    """Change every wall's options when one of their entities gets another id."""
    hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, partial(_follow_rename, hass))


@callback
def _follow_rename(hass: HomeAssistant, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
    if event.data["action"] != "update" or not (old := event.data.get("old_entity_id")):
        return
    new = event.data["entity_id"]
    for entry in hass.config_entries.async_entries(DOMAIN):
        if old not in _chosen(entry):
            continue
        options = dict(entry.options)
        for option in _OPTIONS:
            value = options.get(option)
            if value == old:
                options[option] = new
            elif isinstance(value, list):
                options[option] = [new if each == old else each for each in value]
        hass.config_entries.async_update_entry(entry, options=options)
        if not entry.disabled_by:
            hass.config_entries.async_schedule_reload(entry.entry_id)


@callback
def async_alert_while_missing(hass: HomeAssistant, entry: ConfigEntry, alerts: Alerts) -> None:
    """Raise an alert while one of the entities is deleted or disabled, until the entry unloads."""
    chosen = _chosen(entry)

    @callback
    def check(_event: object = None) -> None:
        found = []
        if missing := [each for each in chosen if hass.states.get(each) is None]:
            found.append(Alert(_MISSING, listed(missing), _MISSING_DELAY))
        alerts.async_show(_MISSING, found)

    entry.async_on_unload(async_track_state_change_event(hass, chosen, check))
    check()
