"""Who is right when the wall isn't at Home Assistant's level."""

import asyncio
import copy

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, RESTART_EXIT_CODE
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.novastar import SendingCard
from tests.clock import CLOCK, EVENING, NOON
from tests.helpers import (
    add_wall,
    attribute,
    call,
    refused,
    state,
    until,
)
from tests.kinds.novastar.helpers import (
    AUTO,
    LIGHT,
    RELEASE,
    SAVE,
    kill,
    let_pass,
    levels,
    lit_controller,
    long_outage,
    lose_link,
    poll,
    set_all,
    start,
    switch_on_auto_brightness,
    visit,
    wall,
    written,
)

AUTO_SWITCH, AUTO_CURVE = 0x0A000000, 0x0A000001


async def dim(hass, brightness, **fields):
    await call(hass, "light.turn_on", LIGHT, brightness=brightness, **fields)


async def back(hass, sim):
    sim.plug()
    await poll(hass, 5)


async def test_the_hold_option_is_asked_for_during_setup(hass, sim):
    form = {"host": sim.host, "port": sim.port}
    await add_wall(hass, "novastar_network", form, {"hold_level": True})
    set_all(sim, 10)
    await poll(hass)
    assert levels(sim) == {(255, False)}


# Other people


async def test_a_tool_that_takes_the_link_and_blacks_out(hass, sim, entry):
    assert entry.options == {"hold_level": False}
    set_all(sim, 10, blackout=True)
    sim.requests.clear()
    await visit(hass, sim)
    await poll(hass)
    assert (levels(sim), state(hass, LIGHT), sim.writes) == ({(10, True)}, "off", [])


async def test_a_tool_that_takes_the_link_and_brightens_is_undone(hass, sim, entry):
    await dim(hass, 20)
    set_all(sim, 200)
    await visit(hass, sim)
    assert levels(sim) == {(20, False)}


@pytest.mark.parametrize("devices", [lit_controller()])
async def test_a_technician_who_ends_auto_brightness_and_edits_its_curve(hass, sim, entry):
    await switch_on_auto_brightness(hass, night=100)
    await lose_link(hass, sim)
    sim.senders[0].auto_brightness = False
    sim.senders[0].write(AUTO_SWITCH + 10, b"\x32")
    set_all(sim, 60)
    sim.requests.clear()
    await back(hass, sim)
    assert (state(hass, AUTO), attribute(hass, LIGHT, "brightness"), sim.writes) == ("off", 60, [])


async def test_a_cabinet_that_is_repaired_while_the_link_is_released(hass, sim, entry):
    sim.cabinets[4].online = False
    await poll(hass)
    await call(hass, "switch.turn_on", RELEASE)
    sim.cabinets[4].online = True
    set_all(sim, 255, blackout=True)
    await call(hass, "switch.turn_off", RELEASE)
    await poll(hass)
    assert (levels(sim), state(hass, LIGHT)) == ({(255, True)}, "off")


@pytest.mark.parametrize(("percent", "expected"), [(20, 51), (80, 100)])
async def test_after_release_a_waiting_command_counts_only_if_darker(
    hass, sim, entry, percent, expected
):
    await call(hass, "switch.turn_on", RELEASE)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=percent)
    set_all(sim, 100)
    await call(hass, "switch.turn_off", RELEASE)
    assert levels(sim) == {(expected, False)}


async def test_matched_cabinets_are_left_until_the_next_command(hass, sim, entry):
    await call(hass, "switch.turn_on", RELEASE)
    set_all(sim, 100)
    sim.cabinets[3].brightness = 110
    await call(hass, "switch.turn_off", RELEASE)
    await hass.config_entries.async_reload(entry.entry_id)
    await poll(hass)
    assert levels(sim) == {(100, False), (110, False)}
    assert attribute(hass, LIGHT, "brightness") == 100
    await dim(hass, 100)
    assert levels(sim) == {(100, False)}


# Outages


async def test_off_early_in_an_outage_is_carried_out_without_flapping(hass, sim, entry):
    changes = async_capture_events(hass, "state_changed")
    await lose_link(hass, sim)
    await call(hass, "light.turn_off", LIGHT)
    await back(hass, sim)
    assert levels(sim) == {(255, True)}
    assert [event.data["new_state"].state for event in changes] == ["off"]


async def test_off_to_a_controller_that_has_just_gone_silent(hass, sim, entry):
    sim.silent = True
    await call(hass, "light.turn_off", LIGHT)
    sim.silent = False
    await poll(hass)
    assert levels(sim) == {(255, True)}


async def test_a_rival_client_makes_nothing_flap(hass, sim, entry):
    changes = async_capture_events(hass, "state_changed")
    for _ in range(8):
        await visit(hass, sim)
    assert not [event for event in changes if event.data["entity_id"].count("novastar")]


async def test_a_controller_that_closes_idle_links(hass, sim, entry, issue_registry):
    changes = async_capture_events(hass, "state_changed")
    for pattern in ("red", "green", "blue", "white"):
        sim.tcp.hang_up()
        await until(lambda: not entry.runtime_data.controller.connected)
        await call(hass, "select.select_option", wall("test_pattern", "select"), option=pattern)
    assert [event.data["new_state"].state for event in changes] == ["red", "green", "blue", "white"]
    assert not issue_registry.issues


@pytest.mark.parametrize(("outlasts_grace", "expected"), [(False, 255), (True, 10)])
async def test_a_waiting_command_brightens_only_within_the_grace(
    hass, sim, entry, outlasts_grace, expected
):
    await dim(hass, 100)
    await lose_link(hass, sim)
    await dim(hass, 10)
    await dim(hass, 255)
    if outlasts_grace:
        await poll(hass, 31)
        assert state(hass, LIGHT) == "unavailable"
    await back(hass, sim)
    assert levels(sim) == {(expected, False)}


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize(("before", "percent", "after"), [(204, 10, 26), (26, 80, 204)])
async def test_sunset_or_sunrise_in_a_long_outage(
    hass, sim, entry, hass_storage, before, percent, after, restart
):
    await dim(hass, before)
    await long_outage(hass, sim)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=percent)
    if restart:
        await kill(hass, sim, hass_storage)
        await start(hass, sim)
    await back(hass, sim)
    assert levels(sim) == {(after, False)}


async def test_set_brightness_in_an_outage_lights_no_wall_that_was_blacked_out(hass, sim, entry):
    await long_outage(hass, sim)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=10, transition=1800)
    set_all(sim, 255, blackout=True)
    await back(hass, sim)
    assert levels(sim) == {(26, True)}


async def test_set_brightness_needs_the_right_to_control(hass, sim, entry, hass_read_only_user):
    context = Context(hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await call(hass, "led_wall.set_brightness", LIGHT, context, brightness_pct=10)
    await call(hass, "led_wall.set_brightness", "all", context, brightness_pct=10)
    assert levels(sim) == {(255, False)}
    await call(hass, "led_wall.set_brightness", "all", brightness_pct=10)
    assert levels(sim) == {(26, False)}


async def test_a_wall_dimmed_by_hand_in_a_long_outage_is_adopted(hass, sim, entry):
    await dim(hass, 204)
    await long_outage(hass, sim)
    set_all(sim, 30)
    await back(hass, sim)
    assert (levels(sim), attribute(hass, LIGHT, "brightness")) == ({(30, False)}, 30)


@pytest.mark.parametrize(("asked", "later"), [(255, 20), (5, 5)])
async def test_a_command_that_failed_may_dim_later_but_never_brighten(
    hass, sim, entry, asked, later
):
    await dim(hass, 20)
    sim.cabinets[0].ignores_broadcasts = True
    with refused("not_obeyed"):
        await dim(hass, asked)
    sim.cabinets[0].ignores_broadcasts = False
    await poll(hass)
    assert levels(sim) == {(later, False)}


# Power cuts


@pytest.mark.parametrize(
    ("devices", "polls"), [([SendingCard([5, 5])], 2), ([SendingCard([25, 25])], 5)]
)
async def test_any_one_cabinet_that_restarts_between_two_polls(hass, sim, entry, polls):
    await dim(hass, 20)
    for cabinet in (sim.cabinets[1], sim.cabinets[8], sim.cabinets[-1]):
        cabinet.power_cycle()
        for _ in range(polls):
            await poll(hass)
        assert levels(sim) == {(20, False)}


@pytest.mark.parametrize("outage", [lose_link, long_outage])
@pytest.mark.parametrize(("time", "expected"), [(NOON, 200), (EVENING, 30)])
async def test_a_wall_that_restarts_darker_at_its_saved_level(
    hass, sim, entry, outage, time, expected
):
    CLOCK.set(time)
    await dim(hass, 30)
    await call(hass, "button.press", SAVE)
    await dim(hass, 200)
    await outage(hass, sim)
    sim.power_cycle(link=False)
    await back(hass, sim)
    assert levels(sim) == {(expected, False)}


async def test_a_power_cut_of_the_whole_building(hass, sim, entry, hass_storage):
    await dim(hass, 20)
    await kill(hass, sim, hass_storage)
    sim.power_cycle(link=False)
    await hass.config_entries.async_setup(entry.entry_id)
    assert state(hass, LIGHT) == "unavailable"
    for _ in range(8):
        await poll(hass, 700)
    await back(hass, sim)
    assert levels(sim) == {(20, False)}


async def test_cabinets_that_return_while_home_assistant_is_down(hass, sim, entry, hass_storage):
    await dim(hass, 20)
    sim.cabinets[0].online = sim.cabinets[3].online = False
    await poll(hass)
    await kill(hass, sim, hass_storage)
    for cabinet in sim.cabinets:
        cabinet.power_cycle()
        cabinet.online = True
    await start(hass, sim)
    assert levels(sim) == {(20, False)}


@pytest.mark.parametrize("devices", [lit_controller()])
@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("keeps_curve", [False, True])
async def test_auto_brightness_lost_in_a_power_cut(
    hass, sim, entry, hass_storage, killed, keeps_curve
):
    sim.senders[0].keeps_curve = keeps_curve
    await switch_on_auto_brightness(hass, night=10)
    await (kill(hass, sim, hass_storage) if killed else lose_link(hass, sim))
    sim.power_cycle(link=False)
    sim.requests.clear()
    await (start if killed else back)(hass, sim)
    assert levels(sim) == {(10, False)}
    assert sim.senders[0].auto_brightness == keeps_curve
    assert written(sim, AUTO_SWITCH) == ([b"\x7d"] if keeps_curve else [])
    assert not written(sim, AUTO_CURVE)


# Fades


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("goal", [20, 255])
@pytest.mark.parametrize("seconds_down", [900, 2000, -10_000])
async def test_a_kill_in_a_fade(hass, sim, entry, hass_storage, goal, seconds_down, cut):
    """A negative time is a computer whose clock is behind after a power cut."""
    await dim(hass, 100)
    await dim(hass, goal, transition=1800)
    await kill(hass, sim, hass_storage, seconds_down)
    if cut:
        sim.power_cycle(link=False)
    await start(hass, sim)
    if seconds_down == 900:
        assert abs(sim.cabinets[0].brightness - {20: 53, 255: 168}[goal]) <= 1
        await let_pass(hass, 900)
    assert levels(sim) == {(goal if seconds_down == 900 else min(goal, 100), False)}


async def test_a_fade_up_that_is_dropped_stays_where_it_got_to(hass, sim, entry, hass_storage):
    await dim(hass, 100)
    await dim(hass, 255, transition=1800)
    await let_pass(hass, 900)
    reached = levels(sim)
    await kill(hass, sim, hass_storage, 2000)
    await start(hass, sim)
    assert levels(sim) == reached != {(100, False)}


@pytest.mark.parametrize(("exit_code", "left_at"), [(0, 20), (RESTART_EXIT_CODE, 255)])
async def test_a_fade_down_is_completed_unless_home_assistant_will_be_back(
    hass, sim, entry, exit_code, left_at
):
    await dim(hass, 20, transition=6000)
    hass.exit_code = exit_code
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await hass.async_block_till_done()
    assert levels(sim) == {(left_at, False)}


async def test_a_kill_in_a_save_during_blackout(hass, sim, entry, hass_storage):
    await call(hass, "light.turn_off", LIGHT)
    saving = asyncio.create_task(call(hass, "button.press", SAVE))
    await until(lambda: sim.saving)
    stored = copy.deepcopy(hass_storage)
    await kill(hass, sim, hass_storage)
    hass_storage.update(stored)
    await asyncio.gather(saving, return_exceptions=True)
    assert levels(sim) == {(255, False)}
    await start(hass, sim)
    assert levels(sim) == {(255, True)}


@pytest.mark.parametrize("link", [False, True])
@pytest.mark.parametrize("starts_at", [255, 60])
async def test_a_short_cut_in_a_slow_fade_down(hass, sim, entry, link, starts_at):
    await dim(hass, 200)
    await dim(hass, 20, transition=1800)
    await let_pass(hass, 600)
    reached = sim.cabinets[0].brightness
    sim.power_cycle(link=link)
    set_all(sim, starts_at)
    await let_pass(hass, 11)
    await let_pass(hass, 2)
    assert 20 < sim.cabinets[0].brightness <= min(reached, starts_at)
    await let_pass(hass, 1200)
    assert levels(sim) == {(20, False)}


async def test_a_kill_in_a_fade_in_keeps_the_fade_down_behind_it(hass, sim, entry, hass_storage):
    await dim(hass, 26, transition=400)
    await call(hass, "light.turn_off", LIGHT)
    await call(hass, "light.turn_on", LIGHT, transition=50)
    await let_pass(hass, 40)
    await kill(hass, sim, hass_storage, 60)
    await start(hass, sim)
    await let_pass(hass, 400)
    assert levels(sim) == {(26, False)}


async def test_a_release_in_an_outage_keeps_a_fades_target(hass, sim, entry):
    await dim(hass, 26, transition=1800)
    await lose_link(hass, sim)
    await call(hass, "switch.turn_on", RELEASE)
    sim.plug()
    await call(hass, "switch.turn_off", RELEASE)
    await let_pass(hass, 1800)
    assert levels(sim) == {(26, False)}


# A command decides only what it sets


async def test_a_command_is_stored_before_it_is_sent(hass, sim, entry, hass_storage):
    sim.reply_delay = 0.2
    sim.requests.clear()
    dimming = asyncio.create_task(dim(hass, 20))
    await until(lambda: sim.requests)
    stored = hass_storage[f"led_wall.{entry.entry_id}"]["data"]["screens"]["wall"]
    assert stored["wanted"]["goal"]["brightness"] == 20
    await dimming


@pytest.mark.parametrize(
    ("action", "fields", "expected"),
    [("turn_off", {}, (10, True)), ("turn_on", {"brightness": 26}, (1, False))],
)
async def test_a_fade_never_starts_above_a_wall_that_was_just_blacked_out(
    hass, sim, entry, action, fields, expected
):
    set_all(sim, 10, blackout=True)
    await call(hass, f"light.{action}", LIGHT, transition=600, **fields)
    assert levels(sim) == {expected}


async def test_off_in_an_outage_keeps_a_darker_brightness_set_by_hand(hass, sim, entry):
    await lose_link(hass, sim)
    await call(hass, "light.turn_off", LIGHT)
    set_all(sim, 10)
    await back(hass, sim)
    await call(hass, "light.turn_on", LIGHT)
    assert levels(sim) == {(10, False)}


async def test_only_dim_reaches_a_cabinet_that_was_left_different(hass, sim, entry):
    await dim(hass, 26)
    await call(hass, "switch.turn_on", RELEASE)
    sim.cabinets[3].power_cycle()
    await call(hass, "switch.turn_off", RELEASE)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=10, only_dim=True)
    await poll(hass)
    assert levels(sim) == {(26, False)}


async def test_sunset_lights_no_black_wall_in_which_one_cabinet_restarted(hass, sim, entry):
    await dim(hass, 204)
    await long_outage(hass, sim)
    set_all(sim, 204, blackout=True)
    sim.cabinets[3].power_cycle()
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=10)
    await back(hass, sim)
    assert levels(sim) == {(26, True)}


@pytest.mark.parametrize(("percent", "expected"), [(10, 26), (80, 100)])
async def test_set_brightness_blacks_out_no_wall_that_was_lit_while_released(
    hass, sim, entry, percent, expected
):
    await call(hass, "light.turn_off", LIGHT)
    await call(hass, "switch.turn_on", RELEASE)
    set_all(sim, 100)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=percent)
    await call(hass, "switch.turn_off", RELEASE)
    assert levels(sim) == {(expected, False)}


@pytest.mark.parametrize("devices", [lit_controller()])
async def test_a_wall_that_lost_auto_brightness_and_its_curve_is_not_raised(hass, sim, entry):
    CLOCK.set(NOON)
    sim.senders[0].keeps_curve = False
    await dim(hass, 26)
    await call(hass, "button.press", SAVE)
    await switch_on_auto_brightness(hass, night=200)
    await lose_link(hass, sim)
    sim.power_cycle(link=False)
    await back(hass, sim)
    assert (levels(sim), state(hass, AUTO)) == ({(26, False)}, "off")
