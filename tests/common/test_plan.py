"""Dimming by the sun or a light sensor, and opening hours. The levels are 204 and 26."""

import itertools

import pytest
from homeassistant.core import callback
from homeassistant.helpers.event import async_track_state_change_event

from tests.clock import CLOCK, DUSK, EVENING, NOON
from tests.helpers import (
    add_wall,
    attribute,
    call,
    refused,
    set_options,
    start_flow,
    start_reconfigure,
    state,
    submit,
)
from tests.kinds.novastar.helpers import (
    AUTO,
    BRIGHTNESS,
    DIMMING,
    LIGHT,
    choose,
    kill,
    let_pass,
    levels,
    lit_controller,
    live_until,
    long_outage,
    settle,
    start,
    switch_on_auto_brightness,
    wall,
    written,
)

DAY, NIGHT = {(204, False)}, {(26, False)}
SENSOR, HOURS = "sensor.daylight", "schedule.shop"


def network(sim):
    return {"host": sim.host, "port": sim.port}


@pytest.fixture
async def _by_the_sun_at_noon(hass, sim, entry):
    CLOCK.set(NOON)
    await choose(hass, "sun")
    assert levels(sim) == DAY


async def wait(hass, seconds):
    for _ in range(seconds // 5):
        await let_pass(hass, 5)


# Setup


async def test_setup_ends_with_the_plan_and_todays_twilight(hass, sim):
    result = await submit(hass, await start_flow(hass, "novastar_network", network(sim)), {})
    assert result["description_placeholders"] == {
        "dawn": "06:35\N{EN DASH}07:07",
        "dusk": "16:27\N{EN DASH}16:58",
        "time_zone": "US/Pacific",
    }
    await submit(hass, result, {"dimming": "sun"})
    await settle(hass)
    assert (state(hass, DIMMING), levels(sim)) == ("sun", NIGHT)
    assert not sim.flash_writes


async def test_setup_in_the_polar_night(hass, sim):
    await hass.config.async_update(latitude=80)
    result = await submit(hass, await start_flow(hass, "novastar_network", network(sim)), {})
    assert result["description_placeholders"]["dusk"] == "\N{EM DASH}"


async def test_without_a_choice_the_wall_is_left_alone(hass, sim, entry):
    sim.requests.clear()
    await live_until(hass, NOON, step=3600)
    assert (state(hass, DIMMING), sim.writes) == ("manual", [])


async def test_a_later_choice_outlasts_that_of_setup(hass, sim):
    entry = await add_wall(hass, "novastar_network", network(sim), {}, {"dimming": "sun"})
    await choose(hass, "manual")
    result = await start_reconfigure(hass, entry)
    result = await submit(hass, result, {"next_step_id": "novastar_network"})
    result = await submit(hass, result, network(sim))
    while result["type"] == "form":
        result = await submit(hass, result, {})
    await hass.async_block_till_done()
    assert (result["reason"], state(hass, DIMMING)) == ("reconfigure_successful", "manual")


# The sun


@pytest.mark.usefixtures("_by_the_sun_at_noon")
async def test_dusk_goes_down_in_small_steps_and_at_most_one_state_a_minute(hass, sim):
    CLOCK.set("16:20")
    await settle(hass)
    sim.requests.clear()
    times = []
    async_track_state_change_event(hass, LIGHT, callback(lambda _: times.append(CLOCK.time())))
    steps = []
    for _ in range(45 * 6):
        await let_pass(hass, 10)
        steps += [data[0] for data in written(sim, BRIGHTNESS)]
        sim.requests.clear()
    assert levels(sim) == NIGHT
    assert all(0 < before - after < 12 for before, after in itertools.pairwise([204, *steps]))
    assert len(times) > 20
    assert all(after - before >= 59 for before, after in itertools.pairwise(times))


@pytest.mark.usefixtures("_by_the_sun_at_noon")
async def test_the_plan_never_switches_a_wall_on(hass, sim):
    await call(hass, "light.turn_off", LIGHT)
    await live_until(hass, EVENING, step=3600)
    assert (levels(sim), state(hass, LIGHT)) == ({(26, True)}, "off")
    await call(hass, "light.turn_on", LIGHT)
    assert levels(sim) == NIGHT


@pytest.mark.usefixtures("_by_the_sun_at_noon")
async def test_the_wall_follows_a_corrected_clock_or_location_within_15_seconds(hass, sim):
    CLOCK.set(EVENING)
    await settle(hass)
    assert levels(sim) == NIGHT
    await hass.config.async_update(longitude=110)
    await settle(hass)
    assert levels(sim) == DAY


@pytest.mark.usefixtures("_by_the_sun_at_noon")
async def test_sunset_in_an_outage(hass, sim):
    await long_outage(hass, sim)
    await live_until(hass, EVENING, step=3600)
    sim.requests.clear()
    sim.plug()
    await settle(hass)
    assert (levels(sim), written(sim, BRIGHTNESS)) == (NIGHT, [bytes([26])])


# By hand


@pytest.mark.usefixtures("_by_the_sun_at_noon")
@pytest.mark.parametrize(
    ("set_at", "brightness", "lasts_until", "over_at"),
    [
        ("12:10", 100, "16:20", "16:30"),
        ("12:10", 255, "15:05", "15:15"),
        ("15:00", 255, "16:20", "16:30"),
        (DUSK, 150, "16:55", "17:00"),
        (EVENING, 5, "06:30", "06:40"),
        (EVENING, 100, "23:55", "00:05"),
    ],
)
async def test_how_long_a_level_set_by_hand_lasts(
    hass, sim, hass_storage, set_at, brightness, lasts_until, over_at
):
    await live_until(hass, set_at, step=3600)
    await call(hass, "light.turn_on", LIGHT, brightness=brightness)
    await kill(hass, sim, hass_storage)
    await start(hass, sim)
    await live_until(hass, lasts_until, step=3600)
    assert levels(sim) == {(brightness, False)}
    await live_until(hass, over_at)
    by_itself = levels(sim)
    await choose(hass, "sun")
    assert abs(by_itself.pop()[0] - levels(sim).pop()[0]) <= 5


@pytest.mark.usefixtures("_by_the_sun_at_noon")
@pytest.mark.parametrize(
    ("action", "entity", "fields", "expected"),
    [
        ("select.select_option", DIMMING, {"option": "sun"}, 204),
        ("number.set_value", wall("day_level", "number"), {"value": 60}, 153),
        ("number.set_value", wall("night_level", "number"), {"value": 20}, 100),
        ("light.turn_on", LIGHT, {}, 100),
    ],
)
async def test_what_ends_a_level_set_by_hand(hass, sim, action, entity, fields, expected):
    await call(hass, "light.turn_on", LIGHT, brightness=100)
    await call(hass, action, entity, **fields)
    await settle(hass)
    assert levels(sim) == {(expected, False)}


# A light sensor


@pytest.fixture
async def _by_a_sensor_at_night(hass, sim, entry):
    hass.states.async_set(SENSOR, "10000")
    await set_options(hass, entry, light_sensor=SENSOR)
    await choose(hass, "sensor")
    assert levels(sim) == DAY


@pytest.mark.usefixtures("_by_a_sensor_at_night")
@pytest.mark.parametrize(
    ("lux", "expected"),
    [("316.3", 93), ("10", 26), ("0", 26), ("-1", 26), ("unavailable", 26), ("nan", 26)],
)
async def test_the_wall_dims_within_a_minute(hass, sim, lux, expected):
    hass.states.async_set(SENSOR, lux)
    await wait(hass, 60)
    assert levels(sim) == {(expected, False)}


@pytest.mark.usefixtures("_by_a_sensor_at_night")
async def test_headlights_do_nothing_and_five_minutes_of_light_brighten(hass, sim):
    hass.states.async_set(SENSOR, "1")
    await wait(hass, 60)
    for lux, seconds in (("50000", 280), ("1", 5), ("50000", 280)):
        hass.states.async_set(SENSOR, lux)
        await wait(hass, seconds)
        assert levels(sim) == NIGHT
    await wait(hass, 40)
    assert levels(sim) == DAY


async def test_the_range_of_light_is_an_option(hass, sim, entry):
    result = await set_options(hass, entry, night_lux=500, day_lux=500)
    assert result["errors"] == {"day_lux": "day_lux_too_low"}
    hass.states.async_set(SENSOR, "500")
    await set_options(hass, entry, light_sensor=SENSOR, day_lux=500)
    await choose(hass, "sensor")
    assert levels(sim) == DAY


@pytest.mark.parametrize("devices", [lit_controller(20_000)])
async def test_a_new_wall_uses_its_own_sensor(hass, sim):
    await add_wall(hass, "novastar_network", network(sim), {}, {"dimming": "sensor"})
    await settle(hass)
    assert levels(sim) == DAY


@pytest.mark.parametrize("devices", [lit_controller(20_000)])
async def test_the_plan_rests_while_auto_brightness_is_on(hass, sim, entry):
    await choose(hass, "sun")
    await switch_on_auto_brightness(hass, night=10)
    sim.requests.clear()
    await settle(hass)
    assert (attribute(hass, LIGHT, "brightness"), sim.writes) == (210, [])
    with refused("auto_brightness_on"):
        await call(hass, "select.select_option", DIMMING, option="sensor")

    await call(hass, "switch.turn_off", AUTO)
    await settle(hass)
    assert (state(hass, DIMMING), levels(sim)) == ("sun", NIGHT)


# Opening hours


@pytest.fixture
async def _open(hass, entry):
    hass.states.async_set(HOURS, "on")
    await set_options(hass, entry, on_while=HOURS)
    await call(hass, "light.turn_on", LIGHT, brightness=50)


async def hours_become(hass, new_state):
    hass.states.async_set(HOURS, new_state)
    await settle(hass)


@pytest.mark.usefixtures("_open")
async def test_switching_by_hand_lasts_until_the_hours_next_change(hass, sim, hass_storage):
    await hours_become(hass, "off")
    assert levels(sim) == {(50, True)}
    await call(hass, "light.turn_on", LIGHT)
    await kill(hass, sim, hass_storage)
    await start(hass, sim)
    for no_change in ("unavailable", "off"):
        await hours_become(hass, no_change)
        assert levels(sim) == {(50, False)}
    await hours_become(hass, "on")
    await hours_become(hass, "off")
    assert levels(sim) == {(50, True)}


@pytest.mark.usefixtures("_open")
@pytest.mark.parametrize(("before", "after"), [("on", "off"), ("off", "on")])
@pytest.mark.parametrize("restart", [False, True])
async def test_opening_hours_catch_up(hass, sim, hass_storage, before, after, restart):
    await hours_become(hass, before)
    if restart:
        await kill(hass, sim, hass_storage)
        hass.states.async_remove(HOURS)
        await start(hass, sim)
        await hours_become(hass, after)
    else:
        await long_outage(hass, sim)
        await hours_become(hass, after)
        sim.plug()
        await settle(hass)
    assert levels(sim) == {(50, after == "off")}
