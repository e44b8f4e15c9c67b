"""Home Assistant is up before the wall, as after a power cut in the whole building."""

import json
import logging

import pytest
from homeassistant.config_entries import ConfigEntryState

from tests.helpers import BLACK, RED, call, resources, state, until

from .fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .rig import DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]

pytestmark = each_kind(DisplayRig)

DIM_RED = (20, 0, 0)


async def load_without_the_wall(hass, rig):
    """Load the entry while the wall is cut off and has lost its picture, and return the client."""
    await hass.config_entries.async_unload(rig.entry.entry_id)
    # In this order, because a power cycle plugs a USB device in again.
    rig.power_cycle()
    rig.link(up=False)
    await hass.config_entries.async_setup(rig.entry.entry_id)
    assert rig.entry.state is ConfigEntryState.LOADED
    if rig.answers:
        assert state(hass, rig.light) == "unavailable"
    return rig.entry.runtime_data.display


@pytest.mark.parametrize(("power", "color"), [("on", DIM_RED), ("off", BLACK)])
async def test_the_wall_is_right_once_it_answers(hass, rig, caplog, power, color):
    await call(hass, "light.turn_on", rig.light, rgb_color=RED, brightness=20)
    await call(hass, f"light.turn_{power}", rig.light)
    await rig.sees(color)
    display = await load_without_the_wall(hass, rig)

    rig.link(up=True)
    await until(lambda: state(hass, rig.light) == power)
    await rig.sees(color)
    assert display.fault is None
    assert rig.entry.runtime_data.display is display
    await call(hass, "light.turn_on", rig.light)
    await rig.sees(DIM_RED)
    logged = [record for record in caplog.records if ".led_wall.protocols." in record.name]
    assert not [record for record in logged if record.levelno > logging.DEBUG]


async def test_the_client_says_why_and_where_and_diagnostics_do_not_say_where(hass, rig):
    display = await load_without_the_wall(hass, rig)
    assert display.address == rig.address
    if rig.answers:
        assert display.fault.key == rig.fault
    report = json.dumps(rig.entry.runtime_data.diagnostics())
    assert not [secret for secret in (*rig.secrets, f'"{rig.address}"') if secret in report]


async def test_a_wall_that_never_answers_takes_commands_and_leaves_nothing(hass, rig):
    display = await load_without_the_wall(hass, rig)
    black = rig.entry.runtime_data.player.feed.frame
    await display.show(black + 255, 20)
    await display.idle(black, 20)
    await display.show(black, 0)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    assert not resources()["tasks"] | resources()["threads"]
