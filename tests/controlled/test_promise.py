"""Never brighter than was asked at night, and never darker by day. The levels are 204 and 26."""

import pytest
from homeassistant.setup import async_setup_component

from custom_components.led_wall.common.waiting_levels import WAITING_LEVELS
from simulators.novastar import Processor, SendingCard
from tests.clock import CLOCK, DUSK, EVENING, HOUR, NOON
from tests.helpers import attribute, call, state
from tests.kinds.novastar.helpers import (
    AUTO,
    LIGHT,
    RELEASE,
    SAVE,
    choose,
    kill,
    let_pass,
    levels,
    lit_controller,
    live_until,
    long_outage,
    set_all,
    settle,
    start,
    switch_on_auto_brightness,
)

DAY, NIGHT = {(204, False)}, {(26, False)}


async def begin(hass, time, brightness, dimming="manual"):
    CLOCK.set(time)
    await call(hass, "light.turn_on", LIGHT, brightness=brightness)
    await choose(hass, dimming)


async def fade(hass, percent, seconds):
    """Do as the blueprint does at sunset and sunrise."""
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=percent, transition=seconds)


async def sunrise(hass, dimming):
    """Go to the middle of the sunrise's fade, whether the plan or an automation makes it."""
    await live_until(hass, "06:44", step=HOUR)
    if dimming == "manual":
        await fade(hass, 80, 1800)
    await live_until(hass, "06:50")


both_ways = pytest.mark.parametrize("dimming", ["manual", "sun"])


@both_ways
@pytest.mark.parametrize("step", [False, True])
async def test_a_scene_or_a_step_during_the_sunset(hass, sim, entry, dimming, step):
    await begin(hass, "16:20", 204, dimming)
    if dimming == "manual":
        await fade(hass, 10, 1800)
    await live_until(hass, "16:32")
    assert 100 < sim.cabinets[0].brightness < 200
    if step:
        await call(hass, "light.turn_on", LIGHT, brightness_step_pct=-10)
    else:
        assert await async_setup_component(hass, "scene", {})
        await hass.async_block_till_done()
        await call(hass, "scene.create", scene_id="before", snapshot_entities=[LIGHT])
        await call(hass, "light.turn_on", LIGHT, brightness=255)
        await call(hass, "scene.turn_on", "scene.before")
    await live_until(hass, "17:00")
    assert all(blackout or brightness <= 26 for brightness, blackout in levels(sim))


@both_ways
@pytest.mark.parametrize("time", [NOON, EVENING])
async def test_a_wall_that_is_off_blinks_between_two_polls(hass, sim, entry, dimming, time):
    await begin(hass, time, 26, dimming)
    await call(hass, "light.turn_off", LIGHT)
    sim.power_cycle(link=False)
    await settle(hass)
    assert state(hass, LIGHT) == "off"
    assert all(blackout for _, blackout in levels(sim))


async def test_a_dim_wall_with_a_plan_blinks_between_two_polls(hass, sim, entry):
    await begin(hass, EVENING, 26, "sun")
    sim.power_cycle(link=False)
    await settle(hass)
    assert levels(sim) == NIGHT


@both_ways
async def test_the_wall_restarts_at_night_while_the_link_is_released(hass, sim, entry, dimming):
    await begin(hass, EVENING, 26, dimming)
    await call(hass, "switch.turn_on", RELEASE)
    sim.power_cycle()
    await call(hass, "switch.turn_off", RELEASE)
    assert levels(sim) == NIGHT


@pytest.mark.parametrize("devices", [lit_controller(5000)])
async def test_auto_brightness_is_lost_in_a_cut_at_noon(hass, sim, entry):
    CLOCK.set(NOON)
    await switch_on_auto_brightness(hass, night=26, day=255)
    assert levels(sim) == {(255, False)}
    await long_outage(hass, sim)
    sim.power_cycle()
    await settle(hass)
    assert (sim.senders[0].auto_brightness, state(hass, AUTO)) == (True, "on")


async def test_home_assistant_starts_at_night_with_its_clock_at_noon(
    hass, sim, entry, hass_storage
):
    await begin(hass, NOON, 204, "sun")
    await kill(hass, sim, hass_storage)
    await start(hass, sim)
    CLOCK.set(EVENING)
    await settle(hass)
    assert levels(sim) == NIGHT


@both_ways
@pytest.mark.parametrize(
    "devices", [[SendingCard([2])], [Processor([2])], [Processor([2], model=0x622B)]]
)
async def test_the_knob_goes_to_0_at_closing_and_to_180_in_the_morning(hass, sim, entry, dimming):
    await begin(hass, "18:00", 26, dimming)
    set_all(sim, 0)
    await settle(hass)
    assert state(hass, LIGHT) == "off"
    await live_until(hass, "09:00", step=HOUR)
    assert levels(sim) == {(0, False)}
    set_all(sim, 180)
    await settle(hass)
    assert (levels(sim), attribute(hass, LIGHT, "brightness")) == ({(180, False)}, 180)


@both_ways
async def test_a_wall_that_was_saved_at_its_night_level(hass, sim, entry, dimming):
    await begin(hass, EVENING, 26)
    await call(hass, "button.press", SAVE)
    await begin(hass, "09:00", 204, dimming)
    await long_outage(hass, sim)
    await let_pass(hass, 2 * HOUR)
    sim.power_cycle()
    await settle(hass)
    assert levels(sim) == DAY

    set_all(sim, 26)
    await settle(hass)
    assert (levels(sim), attribute(hass, LIGHT, "brightness")) == (NIGHT, 26)


@both_ways
async def test_release_link_across_sunrise(hass, sim, entry, dimming):
    await begin(hass, "06:00", 26, dimming)
    await call(hass, "switch.turn_on", RELEASE)
    await sunrise(hass, dimming)
    await live_until(hass, "08:00")
    await call(hass, "switch.turn_off", RELEASE)
    await settle(hass)
    assert levels(sim) == DAY


@both_ways
async def test_release_link_for_a_moment_in_the_sunrise(hass, sim, entry, dimming):
    await begin(hass, "06:00", 26, dimming)
    await sunrise(hass, dimming)
    await call(hass, "switch.turn_on", RELEASE)
    await let_pass(hass, 120)
    await call(hass, "switch.turn_off", RELEASE)
    await live_until(hass, "08:00")
    assert levels(sim) == DAY


@pytest.mark.parametrize(("time", "expected"), [("06:50", DAY), (EVENING, NIGHT)])
async def test_a_fade_up_that_ends_during_a_restart(hass, sim, entry, hass_storage, time, expected):
    await begin(hass, time, 26)
    await fade(hass, 80, 300)
    await kill(hass, sim, hass_storage, 400)
    await start(hass, sim)
    assert levels(sim) == expected


@pytest.mark.parametrize(("back_at", "expected"), [(NOON, DAY), (EVENING, NIGHT)])
async def test_a_sunrise_waits_for_an_entry_across_a_restart(hass, sim, entry, back_at, expected):
    await begin(hass, "06:50", 26)
    await hass.config_entries.async_unload(entry.entry_id)
    await fade(hass, 80, 300)
    # As a restart does, make a new object that has only the file to go by.
    hass.data[WAITING_LEVELS] = type(hass.data[WAITING_LEVELS])(hass)
    await hass.data[WAITING_LEVELS].async_load()
    CLOCK.set(back_at)
    await start(hass, sim)
    assert levels(sim) == expected


@pytest.mark.parametrize("correction", [-2 * HOUR, 2 * HOUR])
async def test_a_sunrise_goes_on_in_a_reload_after_the_clock_was_corrected(
    hass, sim, entry, correction
):
    await begin(hass, "09:00", 26)
    CLOCK.put_forward(correction)
    await fade(hass, 80, 1800)
    await let_pass(hass, 600)
    reached = sim.cabinets[0].brightness
    CLOCK.put_forward(-correction)
    await hass.config_entries.async_reload(entry.entry_id)
    assert abs(sim.cabinets[0].brightness - reached) <= 1
    await let_pass(hass, 1200)
    assert levels(sim) == DAY


@pytest.mark.parametrize("knob", [10, 180])
async def test_the_knob_works_while_one_cabinet_is_dead(hass, sim, entry, knob):
    await begin(hass, DUSK, 100)
    sim.cabinets[4].online = False
    await settle(hass)
    await settle(hass)
    set_all(sim, knob)
    await settle(hass)
    assert (levels(sim), attribute(hass, LIGHT, "brightness")) == ({(knob, False)}, knob)
