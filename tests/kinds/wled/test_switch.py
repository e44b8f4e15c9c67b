"""WLED's own switch, as we use it and as its owner does."""

from datetime import timedelta

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.led_wall.common import control
from custom_components.led_wall.dimming import intent
from custom_components.led_wall.protocols.wled import client
from simulators.wled import VERSIONS
from simulators.wled.board import EFFECT, NEVER
from tests.clock import CLOCK, EVENING, NOON
from tests.helpers import BLACK, RED, attribute, call, device_id, near, state, until

from .helpers import LIGHT, PLAYER, checked, is_left_dark, red, sees, stays

pytestmark = pytest.mark.usefixtures("entry")
every_version = pytest.mark.parametrize("version", VERSIONS)


async def wake(hass, sim):
    await call(hass, "led_wall.show_text", PLAYER, message="Door", duration=60, wake=True)
    await until(lambda: not sim.board.fading and sim.board.light[..., 2].max() == 255)


async def switched_off_in_mid_stream(hass, sim):
    sim.board.switch(on=False)
    await until(lambda: state(hass, LIGHT) == state(hass, PLAYER) == "off")
    await is_left_dark(sim)


@pytest.fixture
async def rare_checks(hass, entry, monkeypatch):
    """The board is read only when a command calls for that."""
    monkeypatch.setattr(client, "CHECK_INTERVAL", 3600)
    await hass.config_entries.async_reload(entry.entry_id)


@every_version
async def test_off_and_on_lights_the_matrix_and_leaves_the_board_as_it_was(hass, sim):
    await red(hass, sim)
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not sim.board.on)
    await red(hass, sim)
    await call(hass, "light.turn_off", LIGHT)
    await is_left_dark(sim)
    await wake(hass, sim)

    await call(hass, "light.turn_on", LIGHT)
    await call(hass, "led_wall.clear", PLAYER)
    await sees(sim, EFFECT)
    assert sim.board.transition == 7
    sim.board.switch(on=False)
    await sees(sim, BLACK)


@every_version
async def test_a_picture_lights_a_board_that_something_else_has_just_switched_off(
    hass, sim, rare_checks
):
    sim.board.switch(on=False)
    await red(hass, sim)
    # Handing the LEDs back starts a fade too.
    await call(hass, "media_player.media_stop", PLAYER)
    await until(lambda: not sim.board.live)
    await red(hass, sim)
    assert (state(hass, LIGHT), sim.board.on) == ("on", False)


async def test_the_stream_ends_once_wled_is_off(hass, sim, entry):
    sim.board.timeout = NEVER
    await red(hass, sim)
    await call(hass, "light.turn_off", LIGHT)
    await is_left_dark(sim)
    await checked(sim)
    sent = (sim.packets, len(sim.writes))
    await call(hass, "led_wall.show_text", PLAYER, message="Unseen")
    await hass.config_entries.async_reload(entry.entry_id)
    await stays(lambda: (sim.packets, len(sim.writes)) == sent, 0.7)


async def test_off_ends_a_stream_that_a_crash_left_on_the_board(hass, sim, entry):
    sim.board.timeout = NEVER
    sim.board.on = False
    await red(hass, sim)
    sim.unplug()
    await call(hass, "light.turn_off", LIGHT)
    await hass.config_entries.async_reload(entry.entry_id)
    assert sim.board.light.any()
    sim.plug()
    await is_left_dark(sim)


@pytest.mark.parametrize("end", ["unload", "stop"])
async def test_off_stays_dark_when_we_leave_at_once(hass, sim, entry, end):
    await red(hass, sim)
    await call(hass, "light.turn_off", LIGHT)
    if end == "unload":
        await hass.config_entries.async_unload(entry.entry_id)
    else:
        hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await is_left_dark(sim)


async def test_a_board_that_restarts_at_night_is_switched_off_again(hass, sim):
    await call(hass, "light.turn_off", LIGHT)
    await is_left_dark(sim)
    sim.power_cycle()
    await is_left_dark(sim)


@pytest.mark.parametrize("was_on", [True, False])
async def test_on_leaves_wleds_switch_as_it_was_even_after_a_reload(hass, sim, entry, was_on):
    sim.board.on = was_on
    await call(hass, "light.turn_off", LIGHT)
    await hass.config_entries.async_reload(entry.entry_id)
    await is_left_dark(sim)
    await call(hass, "light.turn_on", LIGHT)
    await checked(sim)
    await sees(sim, EFFECT if was_on else BLACK)


async def test_a_wall_that_is_woken_at_night_goes_dark_if_the_stream_breaks(hass, sim):
    await call(hass, "light.turn_off", LIGHT)
    await is_left_dark(sim)
    await wake(hass, sim)
    sim.unplug()
    sim.board.timeout = 1
    await is_left_dark(sim)


@every_version
async def test_wleds_switch_turns_the_light_off_and_wake_and_turn_on_relight_it(hass, sim):
    await red(hass, sim)
    await switched_off_in_mid_stream(hass, sim)
    await wake(hass, sim)
    await call(hass, "led_wall.dismiss", PLAYER)
    await is_left_dark(sim)
    await call(hass, "light.turn_on", LIGHT)
    await sees(sim, RED)


@pytest.mark.parametrize(("action", "entity"), [("light", LIGHT), ("media_player", PLAYER)])
async def test_turn_on_relights_it_before_the_next_check(hass, sim, rare_checks, action, entity):
    await red(hass, sim)
    sim.board.switch(on=False)
    await sees(sim, BLACK)
    await call(hass, f"{action}.turn_on", entity)
    await sees(sim, RED)
    assert state(hass, LIGHT) == "on"


async def test_wake_relights_it_before_the_next_check_and_leaves_it_off(hass, sim, rare_checks):
    await red(hass, sim)
    sim.board.switch(on=False)
    await sees(sim, BLACK)
    await wake(hass, sim)
    await call(hass, "led_wall.dismiss", PLAYER)
    await is_left_dark(sim)
    assert state(hass, LIGHT) == "off"


@pytest.mark.parametrize("by_wake", [False, True])
async def test_a_picture_that_another_program_darkened_unseen_is_relit(hass, sim, by_wake):
    await call(hass, "light.turn_off", LIGHT)
    await is_left_dark(sim)
    await red(hass, sim)
    await checked(sim)
    commands = len(sim.writes)
    await red(hass, sim)
    await checked(sim)
    assert len(sim.writes) == commands

    sim.board.set_state(on=False)
    await sees(sim, BLACK)
    if by_wake:
        await wake(hass, sim)
    else:
        await call(hass, "light.turn_on", LIGHT)
        await sees(sim, RED)


async def test_the_device_has_the_firmware_and_the_evidence_keeps_a_use_of_the_switch(
    hass, hass_client, device_registry, sim, entry
):
    assert device_registry.async_get(device_id(hass, LIGHT)).sw_version == "0.15.3"
    await checked(sim)
    sim.board.switch(on=False)
    for _ in range(4):
        await checked(sim)
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    assert any("on is False" in line for line in report["exchanges"]["recent"])


async def test_wleds_switch_ends_a_wake(hass, sim):
    await red(hass, sim)
    await wake(hass, sim)
    await switched_off_in_mid_stream(hass, sim)


async def test_off_from_wleds_switch_is_stored_and_the_plan_goes_on_in_the_dark(
    hass, sim, entry, monkeypatch
):
    monkeypatch.setattr(control, "PLAN_INTERVAL", timedelta(seconds=0.05))
    monkeypatch.setattr(intent, "PLAN_FADE", 0.05)
    await hass.config_entries.async_reload(entry.entry_id)
    CLOCK.set(NOON)
    await red(hass, sim)
    await call(hass, "select.select_option", "select.wled_matrix_wall_dimming", option="sun")
    await sees(sim, (204, 0, 0))
    await switched_off_in_mid_stream(hass, sim)

    await call(hass, "number.set_value", "number.wled_matrix_wall_day_level", value=40)
    await stays(lambda: not sim.board.powered, 0.3)
    await hass.config_entries.async_reload(entry.entry_id)
    assert state(hass, LIGHT) == "off"
    CLOCK.set(EVENING)
    await stays(lambda: not sim.board.powered, 0.3)
    await call(hass, "light.turn_on", LIGHT)
    await sees(sim, (26, 0, 0))


async def test_off_from_wleds_switch_is_no_level_set_by_hand(hass, sim, hass_storage, entry):
    await red(hass, sim)
    await call(hass, "select.select_option", "select.wled_matrix_wall_dimming", option="sun")
    await switched_off_in_mid_stream(hass, sim)
    stored = hass_storage[f"led_wall.{entry.entry_id}"]["data"]["screens"]["wall"]
    assert stored["wanted"]["goal"] == {"brightness": 26, "blackout": True}
    assert not stored.get("by_hand")


async def test_the_switch_that_turned_the_wall_off_turns_it_on_but_a_restart_doesnt(hass, sim):
    await red(hass, sim)
    await switched_off_in_mid_stream(hass, sim)
    sim.board.switch(on=True)
    await sees(sim, RED)
    await until(lambda: attribute(hass, LIGHT, "brightness") == 255)

    await switched_off_in_mid_stream(hass, sim)
    sim.power_cycle()
    await is_left_dark(sim)
    assert state(hass, LIGHT) == "off"


async def test_a_board_that_starts_switched_off_doesnt_turn_the_wall_off(hass, sim):
    await red(hass, sim)
    sim.board.restart(on=False)
    await checked(sim)
    await sees(sim, RED)
    assert state(hass, LIGHT) == "on"


async def test_the_owners_last_use_of_wleds_switch_counts(hass, sim):
    await call(hass, "light.turn_off", LIGHT)
    await is_left_dark(sim)
    await red(hass, sim)
    sim.board.switch(on=True)
    await checked(sim)
    await switched_off_in_mid_stream(hass, sim)
    await call(hass, "media_player.media_stop", PLAYER)
    await call(hass, "light.turn_on", LIGHT)
    await checked(sim)
    assert near(sim.board.light, BLACK, 0)


@every_version
async def test_with_a_plan_the_undimmed_effect_stays_off_at_night(hass, sim, entry):
    dimming = LIGHT.replace("light.", "select.") + "_dimming"
    await call(hass, "select.select_option", dimming, option="sun")
    await is_left_dark(sim)
    assert state(hass, LIGHT) == "on"
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await sees(sim, (26, 0, 0))
    await call(hass, "led_wall.clear", PLAYER)
    await is_left_dark(sim)

    # Nor does it come on when we leave a picture under which WLED is on.
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await sees(sim, (26, 0, 0))
    sim.board.switch(on=True)
    await checked(sim)
    await hass.config_entries.async_unload(entry.entry_id)
    await is_left_dark(sim)
    await hass.config_entries.async_setup(entry.entry_id)
    await sees(sim, (26, 0, 0))
    await call(hass, "led_wall.clear", PLAYER)
    await is_left_dark(sim)

    CLOCK.set(NOON)
    await call(hass, "select.select_option", dimming, option="sun")
    await sees(sim, EFFECT)
