"""Each blueprint, run as an automation against simulated walls."""

import asyncio
import json
import shutil
from contextlib import asynccontextmanager
from datetime import timedelta

import pytest
from homeassistant.components.persistent_notification import async_register_callback
from homeassistant.core import CoreState, State
from homeassistant.helpers import restore_state
from homeassistant.helpers.entity_component import async_update_entity
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import (
    async_fire_time_changed,
    async_mock_service,
)

from .helpers import BLACK, RED, attribute, call, state, until
from .kinds.novastar.conftest import devices, entry, sim
from .kinds.novastar.helpers import LIGHT, levels, poll, wall
from .pixel.conftest import door
from .pixel.helpers import LIGHT as SIGN, PLAYER, sees
from .texts import SOURCE

__all__ = ["devices", "door", "entry", "sim"]

ALARMS = [wall(name, "binary_sensor") for name in ("overheating", "cabinet_lost")]
HOT = "NovaStar wall Overheating: 1-1-3"


@pytest.fixture
async def use(hass, tmp_path):
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(SOURCE.parents[1] / "blueprints", tmp_path / "blueprints")

    automations = []

    async def use(name, **inputs):
        blueprint = {"path": f"led_wall/{name}.yaml", "input": inputs}
        automations.append({"id": name, "alias": name, "use_blueprint": blueprint})
        config = {"automation": automations}
        if len(automations) == 1:
            assert await async_setup_component(hass, "automation", config)
        else:
            (tmp_path / "configuration.yaml").write_text(json.dumps(config))
            await call(hass, "automation.reload")
        await hass.async_block_till_done()

    yield use
    await call(hass, "automation.turn_off", "all")


@pytest.fixture
async def notes(hass):
    """The message of each notification in Home Assistant itself."""
    notes = []
    await async_setup_component(hass, "persistent_notification", {})
    async_register_callback(hass, lambda _, new: notes.extend(n["message"] for n in new.values()))
    return notes


async def start_with(hass, use, name, last_run=None, **inputs):
    """Start Home Assistant with a blueprint that last ran so long ago."""
    if last_run:
        ran = {"last_triggered": (dt_util.utcnow() - last_run).isoformat()}
        saved = restore_state.StoredState(
            State(f"automation.{name}", "on", ran), None, dt_util.utcnow()
        )
        restore_state.async_get(hass).last_states[saved.state.entity_id] = saved
    hass.set_state(CoreState.not_running)
    await use(name, **inputs)
    await hass.async_start()
    await hass.async_block_till_done()


async def pass_time_until(hass, condition):
    async with asyncio.timeout(60):
        while not condition():
            async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=31))
            await asyncio.sleep(0.05)


@asynccontextmanager
async def outage(hass, sim):
    """Unplug the wall for long enough that its entities become unavailable."""
    sim.unplug()
    await pass_time_until(hass, lambda: state(hass, LIGHT) == "unavailable")
    yield
    sim.plug()
    await until(lambda: state(hass, LIGHT) != "unavailable", 60)
    await hass.async_block_till_done()


async def overheat(hass, sim, cabinet=2):
    sim.cabinets[cabinet].temperature = 90
    await async_update_entity(hass, LIGHT)
    await until(lambda: state(hass, ALARMS[0]) == "on")
    await hass.async_block_till_done()


async def test_sunset_fades_down_and_sunrise_up(hass, use, sim, entry):
    hass.states.async_set("sun.sun", "above_horizon")
    await use("follow_the_sun", walls=[LIGHT], day_level=80, night_level=20, fade=0.02)
    hass.states.async_set("sun.sun", "below_horizon")
    await until(lambda: 51 < sim.cabinets[0].brightness < 255)
    await until(lambda: levels(sim) == {(51, False)})
    hass.states.async_set("sun.sun", "above_horizon")
    await until(lambda: levels(sim) == {(204, False)})


@pytest.mark.parametrize("off", [False, True])
async def test_a_restart_at_night_dims_at_once_and_lights_nothing(
    hass, use, sim, entry, pixel_entry, off
):
    await call(hass, "light.turn_off", [LIGHT, SIGN] if off else SIGN)
    hass.states.async_set("sun.sun", "below_horizon")
    await start_with(hass, use, "follow_the_sun", walls=[LIGHT, SIGN], night_level=20)
    assert (levels(sim), state(hass, SIGN)) == ({(51, off)}, "off")
    await call(hass, "light.turn_on", SIGN)
    assert attribute(hass, SIGN, "brightness") == 51


async def test_a_restart_at_night_leaves_a_darker_wall(hass, use, sim, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=9)
    hass.states.async_set("sun.sun", "below_horizon")
    await start_with(hass, use, "follow_the_sun", walls=[LIGHT], night_level=20)
    assert attribute(hass, "automation.follow_the_sun", "last_triggered")
    assert levels(sim) == {(9, False)}


@pytest.mark.parametrize(
    ("minutes_after_sunrise", "fade", "brightens"),
    [(-600, 0, True), (0, 0, False), (0, 30, True), (30, 30, False)],
)
async def test_a_restart_by_day_only_makes_up_for_a_missed_sunrise(
    hass, use, sim, entry, minutes_after_sunrise, fade, brightens
):
    await call(hass, "light.turn_on", LIGHT, brightness=100)
    rising = (dt_util.utcnow() + timedelta(hours=20, minutes=3)).isoformat()
    hass.states.async_set("sun.sun", "above_horizon", {"next_rising": rising})
    calls = async_mock_service(hass, "led_wall", "set_brightness")
    last_run = timedelta(hours=4, minutes=-minutes_after_sunrise)
    await start_with(hass, use, "follow_the_sun", last_run, walls=[LIGHT], fade=fade)
    assert [made.data["brightness_pct"] for made in calls] == [80] * brightens


async def test_the_end_of_the_sunrise_fade_is_noted_and_changes_nothing(hass, use, sim, entry):
    def last_run():
        return attribute(hass, "automation.follow_the_sun", "last_triggered")

    hass.states.async_set("sun.sun", "below_horizon")
    await use("follow_the_sun", walls=[LIGHT], fade=0.4)
    hass.states.async_set("sun.sun", "above_horizon")
    await hass.async_block_till_done()
    sunrise = last_run()
    await call(hass, "light.turn_on", LIGHT, brightness=9)
    calls = async_mock_service(hass, "led_wall", "set_brightness")
    await pass_time_until(hass, lambda: last_run() > sunrise)
    await hass.async_block_till_done()
    assert not calls


async def test_a_sunset_during_an_outage_is_carried_out(hass, use, sim, entry):
    hass.states.async_set("sun.sun", "above_horizon")
    await use("follow_the_sun", walls=[LIGHT], night_level=20, fade=0)
    async with outage(hass, sim):
        hass.states.async_set("sun.sun", "below_horizon")
        await hass.async_block_till_done()
    await until(lambda: levels(sim) == {(51, False)})


async def test_a_wall_that_was_not_loaded_at_sunset_catches_up(hass, use, sim, entry):
    hass.states.async_set("sun.sun", "above_horizon")
    await use("follow_the_sun", walls=[LIGHT], night_level=20)
    await hass.config_entries.async_unload(entry.entry_id)
    hass.states.async_set("sun.sun", "below_horizon")
    await hass.async_block_till_done()
    await hass.config_entries.async_setup(entry.entry_id)
    await until(lambda: levels(sim) == {(51, False)})


@pytest.mark.parametrize("sun", ["above_horizon", "below_horizon"])
async def test_a_level_set_by_hand_outlasts_an_outage_and_a_reload(hass, use, sim, entry, sun):
    hass.states.async_set("sun.sun", sun)
    await use("follow_the_sun", walls=[LIGHT], fade=0)
    await call(hass, "automation.trigger", "automation.follow_the_sun")
    await call(hass, "light.turn_on", LIGHT, brightness=100)
    async with outage(hass, sim):
        pass
    assert levels(sim) == {(100, False)}
    await hass.config_entries.async_reload(entry.entry_id)
    await hass.async_block_till_done()
    assert levels(sim) == {(100, False)}


@pytest.mark.parametrize(("lux", "level"), [(1, 13), (20000, 100)])
async def test_a_light_sensor_only_dims_during_an_outage(hass, use, sim, entry, lux, level):
    name = "automation.follow_a_light_sensor"
    await call(hass, "light.turn_on", LIGHT, brightness=100)
    async with outage(hass, sim):
        await use("follow_a_light_sensor", wall=LIGHT, sensor="sensor.lux", patience=1)
        hass.states.async_set("sensor.lux", lux)
        await until(lambda: attribute(hass, name, "current"))
        await until(lambda: not attribute(hass, name, "current"))
        await call(hass, "automation.turn_off", name)
    await until(lambda: attribute(hass, LIGHT, "brightness") == level)
    await until(lambda: levels(sim) == {(level, False)})


async def test_a_light_sensor_is_followed_without_flicker(hass, use, sim, entry):
    async def light(*readings):
        """Give a reading before the patience runs out, and perhaps another."""
        for reading in readings:
            hass.states.async_set("sensor.lux", reading)
            await asyncio.sleep(0.02)
        for _ in range(1000):
            async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=1))
            await asyncio.sleep(0.01)
            if not attribute(hass, "automation.follow_a_light_sensor", "current"):
                return

    await use("follow_a_light_sensor", wall=LIGHT, sensor="sensor.lux", day_level=80, patience=1)
    await light(316)
    await until(lambda: levels(sim) == {(51, False)})

    sim.requests.clear()
    await light(350)
    await light(290)
    await light(50000, 320)
    assert not sim.writes

    await light(20000)
    await until(lambda: levels(sim) == {(204, False)})
    await light("unavailable")
    await until(lambda: levels(sim) == {(13, False)})


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"temperature": 90}, "NovaStar wall Overheating: 1-1-3"),
        ({"online": False}, "NovaStar wall Cabinet lost: 1-1-3"),
    ],
)
async def test_an_alarm_dims_and_notifies(
    hass, use, sim, entry, pixel_entry, notes, fault, message
):
    await use("cabinet_alarm", wall=LIGHT, alarms=ALARMS, notify=["notify.nuvoled_wall"])
    vars(sim.cabinets[2]).update(fault)
    await async_update_entity(hass, LIGHT)
    await hass.async_block_till_done()
    assert sim.cabinets[0].brightness == 51
    assert notes == [message] == [attribute(hass, PLAYER, "media_title")]

    for asked, allowed in ((255, 51), (9, 9)):
        await call(hass, "light.turn_on", LIGHT, brightness=asked)
        await hass.async_block_till_done()
        assert sim.cabinets[0].brightness == allowed

    # One more cabinet is news, and one fewer is not.
    healthy = {key: vars(sim.cabinets[4])[key] for key in fault}
    for change in (fault, healthy):
        vars(sim.cabinets[4]).update(change)
        await poll(hass)
        assert notes == [message, f"{message}, 1-2-2"]


async def test_an_alarm_lets_the_sunset_fade_reach_the_night_level(hass, use, sim, entry):
    hass.states.async_set("sun.sun", "above_horizon")
    await use("follow_the_sun", walls=[LIGHT], night_level=10, fade=0.2)
    await use("cabinet_alarm", wall=LIGHT, alarms=ALARMS)
    hass.states.async_set("sun.sun", "below_horizon")
    await until(lambda: sim.cabinets[0].brightness < 255)
    await overheat(hass, sim)
    assert sim.cabinets[0].brightness <= 51
    await until(lambda: levels(sim) == {(26, False)}, 30)


@pytest.mark.parametrize("alarm_first", [False, True])
async def test_an_alarm_limits_the_sunrise_fade(hass, use, sim, entry, alarm_first):
    await call(hass, "light.turn_on", LIGHT, brightness=5)
    hass.states.async_set("sun.sun", "below_horizon")
    await use("follow_the_sun", walls=[LIGHT], fade=0.2)
    await use("cabinet_alarm", wall=LIGHT, alarms=ALARMS)
    if alarm_first:
        await overheat(hass, sim)
    hass.states.async_set("sun.sun", "above_horizon")
    await until(lambda: sim.cabinets[0].brightness > 5)
    await overheat(hass, sim)
    await until(lambda: sim.cabinets[0].brightness >= 51, 30)
    await asyncio.sleep(2)  # A fade that went on would be well above the limit.
    await until(lambda: levels(sim) == {(51, False)})


async def test_an_alarm_found_at_the_start_dims_and_notifies(hass, use, sim, entry, notes):
    await overheat(hass, sim)
    await start_with(hass, use, "cabinet_alarm", wall=LIGHT, alarms=ALARMS)
    assert (levels(sim), notes) == ({(51, False)}, [HOT])


@pytest.mark.parametrize(
    ("fault", "news"),
    [
        ({}, []),
        ({"temperature": 90}, [f"{HOT}, 1-2-2"]),
        ({"online": False}, ["NovaStar wall Cabinet lost: 1-2-2"]),
    ],
)
async def test_after_an_outage_only_new_faults_are_reported(
    hass, use, sim, entry, notes, fault, news
):
    await use("cabinet_alarm", wall=LIGHT, alarms=ALARMS)
    await overheat(hass, sim)
    await call(hass, "light.turn_on", LIGHT, brightness=9)
    async with outage(hass, sim):
        vars(sim.cabinets[4]).update(fault)
    await poll(hass)
    assert (notes, sim.cabinets[0].brightness) == ([HOT, *news], 9)


@pytest.mark.parametrize(
    ("bell", "quiet", "ring"),
    [("binary_sensor.bell", "off", "on"), ("event.bell", "2026-01-01", "2026-01-02")],
)
async def test_the_doorbell_shows_the_camera(
    hass, use, nuvoled, pixel_entry, door, bell, quiet, ring
):
    await call(hass, "light.turn_off", SIGN)
    await use(
        "doorbell_camera",
        doorbell=bell,
        camera="camera.door",
        walls=[PLAYER],
        duration=1,
        caption="",
    )
    for value in (quiet, "unavailable", quiet):
        hass.states.async_set(bell, value)
        await hass.async_block_till_done()
    assert attribute(hass, "automation.doorbell_camera", "last_triggered") is None

    hass.states.async_set(bell, ring)
    await sees(nuvoled, RED)
    await sees(nuvoled, BLACK)


async def test_the_doorbell_goes_ahead_of_another_notification(
    hass, use, nuvoled, pixel_entry, door
):
    await call(hass, "led_wall.draw", PLAYER, payload=[], background="blue", duration=600)
    hass.states.async_set(bell := "binary_sensor.bell", "off")
    inputs = {"camera": "camera.door", "walls": [PLAYER], "duration": 60, "caption": ""}
    await use("doorbell_camera", doorbell=bell, **inputs)
    hass.states.async_set(bell, "on")
    await sees(nuvoled, RED)
