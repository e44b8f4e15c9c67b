"""Every kind of wall dims itself. The day level is 204, and the night level 26."""

from datetime import timedelta

import pytest

from custom_components.led_wall.common import control
from custom_components.led_wall.dimming import intent
from tests.clock import CLOCK, EVENING, NOON
from tests.helpers import RED, attribute, call, set_options, state, until

from .fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .rig import DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]

HOURS = "input_boolean.open"


@pytest.fixture(autouse=True)
def _quick_plan(monkeypatch):
    """A jump of the loop's clock would time out a pixel wall's requests, so time really passes."""
    monkeypatch.setattr(control, "PLAN_INTERVAL", timedelta(seconds=0.05))
    monkeypatch.setattr(intent, "PLAN_FADE", 0.05)


@pytest.fixture(autouse=True)
async def _by_the_sun_at_noon(_quick_plan, hass, rig):
    CLOCK.set(NOON)
    await call(hass, "light.turn_on", rig.light, rgb_color=RED)
    await call(hass, "select.select_option", rig.entity("select", "dimming"), option="sun")
    await is_at(rig, 204)


async def is_at(rig, level):
    await until(lambda: rig.output == level)


@each_kind()
async def test_the_wall_follows_the_sun_and_its_levels(hass, rig):
    CLOCK.set(EVENING)
    await is_at(rig, 26)
    await call(hass, "number.set_value", rig.entity("number", "night level"), value=20)
    await is_at(rig, 51)
    await until(lambda: attribute(hass, rig.light, "brightness") == 51)
    await call(hass, "number.set_value", rig.entity("number", "day level"), value=40)
    CLOCK.set(NOON)
    await is_at(rig, 102)


@each_kind()
async def test_home_assistant_is_down_across_sunset(hass, rig):
    await hass.config_entries.async_unload(rig.entry.entry_id)
    CLOCK.set(EVENING)
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await is_at(rig, 26)
    assert state(hass, rig.entity("select", "dimming")) == "sun"


@each_kind(DisplayRig)
async def test_the_first_frame_after_sunset_is_dim(hass, rig, monkeypatch):
    client = type(rig.entry.runtime_data.display)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    show = client.show
    levels = []

    async def noting_the_level(self, frame, level):
        levels.append(level)
        await show(self, frame, level)

    monkeypatch.setattr(client, "show", noting_the_level)
    CLOCK.set(EVENING)
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await is_at(rig, 26)
    assert set(levels) == {26}


@each_kind()
async def test_opening_hours_switch_the_wall_and_the_plan_goes_on(hass, rig):
    hass.states.async_set(HOURS, "off")
    await set_options(hass, rig.entry, on_while=HOURS)
    await is_at(rig, 0)
    CLOCK.set(EVENING)
    hass.states.async_set(HOURS, "on")
    await is_at(rig, 26)
