"""What every kind of wall must do, whichever sort it is."""

import json

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.led_wall.pixel.wall import PixelWall
from tests.helpers import attribute, call, resources, until

from .fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .rig import ControllerRig, DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]

pytestmark = each_kind()


async def test_the_rig_fits_its_kind_and_the_wall_has_one_light(hass, kind, rig):
    assert rig.entry.data["protocol"] == kind
    sort = DisplayRig if isinstance(rig.entry.runtime_data, PixelWall) else ControllerRig
    assert isinstance(rig, sort)
    assert hass.states.async_entity_ids("light") == [rig.light]


async def test_diagnostics_hold_no_address_whether_loaded_or_not(hass, hass_client, kind, rig):
    loaded = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)
    assert loaded["wall"]
    await hass.config_entries.async_unload(rig.entry.entry_id)
    unloaded = await get_diagnostics_for_config_entry(hass, hass_client, rig.entry)
    assert (unloaded["state"], unloaded["wall"]) == ("not_loaded", None)
    assert unloaded["data"]["protocol"] == kind
    assert rig.secrets
    assert not [secret for secret in rig.secrets if secret in json.dumps([loaded, unloaded])]


async def load_again(hass, rig):
    """Unload and load the entry. Return a condition: all that it opened has been closed."""
    await hass.config_entries.async_unload(rig.entry.entry_id)
    before = resources()
    assert not before["tasks"] | before["threads"]
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await call(hass, "light.turn_on", rig.light, brightness=51)

    def all_closed():
        # The simulator's end of the first link may have been open still.
        return all(found <= before[name] for name, found in resources().items())

    assert not (rig.keeps_link and all_closed())
    return all_closed


async def test_unloading_leaves_nothing(hass, rig):
    all_closed = await load_again(hass, rig)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert not resources()["tasks"] | resources()["threads"]
    await until(all_closed)


async def test_the_link_is_closed_when_home_assistant_stops(hass, rig):
    all_closed = await load_again(hass, rig)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await until(all_closed)


async def test_set_brightness_waits_for_an_entry_that_isnt_loaded(hass, rig):
    await hass.config_entries.async_unload(rig.entry.entry_id)
    for percent, only_dim in ((40, False), (20, True), (80, True)):
        await call(
            hass, "led_wall.set_brightness", rig.light, brightness_pct=percent, only_dim=only_dim
        )
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await until(lambda: attribute(hass, rig.light, "brightness") == 51)
