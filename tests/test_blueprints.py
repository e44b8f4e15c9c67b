"""Each blueprint, run as an automation against simulated walls."""

import asyncio
import shutil
from datetime import timedelta

import pytest
from homeassistant.components.persistent_notification import async_register_callback
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.helpers.entity_component import async_update_entity
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from .common import BLACK, RED, attribute, call, state, until
from .novastar.common import LIGHT, levels, poll, wall
from .novastar.conftest import devices, entry, sim
from .pixel.common import LIGHT as SIGN, PLAYER, sees
from .pixel.conftest import door
from .texts import SOURCE

__all__ = ["devices", "door", "entry", "sim"]


@pytest.fixture
async def use(hass, tmp_path):
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(SOURCE.parents[1] / "blueprints", tmp_path / "blueprints")

    async def use(name, **inputs):
        blueprint = {"path": f"led_wall/{name}.yaml", "input": inputs}
        config = {"automation": {"alias": "it", "use_blueprint": blueprint}}
        assert await async_setup_component(hass, "automation", config)
        await hass.async_block_till_done()

    yield use
    await call(hass, "automation.turn_off", "automation.it")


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
    hass.set_state(CoreState.starting)
    await use("follow_the_sun", walls=[LIGHT, SIGN], night_level=20)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await hass.async_block_till_done()
    assert (levels(sim), state(hass, SIGN)) == ({(51, off)}, "off")
    await call(hass, "light.turn_on", SIGN)
    assert attribute(hass, SIGN, "brightness") == 51


async def test_a_wall_that_missed_the_sunset_catches_up(hass, use, sim, entry):
    hass.states.async_set("sun.sun", "above_horizon")
    await use("follow_the_sun", walls=[LIGHT], night_level=20)
    sim.unplug()
    await until(lambda: state(hass, LIGHT) == "unavailable")
    hass.states.async_set("sun.sun", "below_horizon")
    await hass.async_block_till_done()
    sim.plug()
    await until(lambda: levels(sim) == {(51, False)})


async def test_a_light_sensor_is_followed_without_flicker(hass, use, sim, entry):
    async def light(*readings):
        """Give a reading before the patience runs out, and perhaps another."""
        for reading in readings:
            hass.states.async_set("sensor.lux", reading)
            await asyncio.sleep(0.02)
        for _ in range(1000):
            async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=1))
            await asyncio.sleep(0.01)
            if not attribute(hass, "automation.it", "current"):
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
async def test_an_alarm_dims_and_notifies(hass, use, sim, entry, pixel_entry, fault, message):
    notes = []
    await async_setup_component(hass, "persistent_notification", {})
    async_register_callback(hass, lambda _, new: notes.extend(n["message"] for n in new.values()))
    alarms = [wall(name, "binary_sensor") for name in ("overheating", "cabinet_lost")]
    await use("cabinet_alarm", wall=LIGHT, alarms=alarms, notify=["notify.nuvoled_wall"])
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
    assert attribute(hass, "automation.it", "last_triggered") is None

    hass.states.async_set(bell, ring)
    await sees(nuvoled, RED)
    await sees(nuvoled, BLACK)
