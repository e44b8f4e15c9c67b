"""A small web server that is slow or busy, and how much we ask of it."""

import pytest

from custom_components.led_wall.protocols.wled import api, client
from simulators.wled.board import NEVER
from tests.helpers import BLACK, GREEN, RED, call, near, state, until

from .helpers import (
    COMMANDS,
    LIGHT,
    PLAYER,
    SETTINGS,
    STATUS,
    checked,
    is_left_dark,
    red,
    sees,
    stays,
)

pytestmark = pytest.mark.usefixtures("entry")


@pytest.fixture(autouse=True)
def _little_patience(entry, sim, monkeypatch):
    sim.board.timeout = NEVER
    monkeypatch.setattr(api, "REPLY_TIMEOUT", 0.5)
    monkeypatch.setattr(client, "LONGEST_WAIT", 0.1)


@pytest.mark.parametrize(("fault", "value"), [("busy", 1000), ("reply_delay", 60)])
async def test_a_stalled_web_server_costs_no_picture_and_no_command(hass, sim, fault, value):
    await red(hass, sim)
    setattr(sim, fault, value)
    await stays(lambda: near(sim.board.light, RED, 0) and state(hass, LIGHT) == "on", 1.5)
    await call(hass, "light.turn_off", LIGHT)
    await sees(sim, BLACK)
    await call(hass, "light.turn_on", LIGHT, rgb_color=GREEN)
    await sees(sim, GREEN)
    await call(hass, "light.turn_off", LIGHT)
    setattr(sim, fault, 0)
    await is_left_dark(sim)


async def test_a_picture_starts_while_the_web_server_is_stalled(hass, sim):
    sim.reply_delay = 60
    await red(hass, sim)
    sim.reply_delay = 0


async def test_the_picture_stays_while_the_wall_is_unavailable(hass, sim):
    await red(hass, sim)
    sim.replies[STATUS] = b""
    await until(lambda: state(hass, LIGHT) == "unavailable")
    await stays(lambda: near(sim.board.light, RED, 0), 0.3)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=20)
    await sees(sim, (51, 0, 0))


async def test_the_light_doesnt_say_on_while_the_board_cant_be_woken(hass, sim, monkeypatch):
    monkeypatch.setattr(client, "LONGEST_WAIT", 30)
    await red(hass, sim)
    sim.board.switch(on=False)
    sim.busy_paths.add(COMMANDS)
    await call(hass, "light.turn_on", LIGHT)
    await until(lambda: state(hass, LIGHT) == "unavailable")
    sim.busy_paths.clear()
    await until(lambda: state(hass, LIGHT) == "on")
    await sees(sim, RED)


async def test_a_picture_lights_a_board_that_is_off_and_refuses_commands(hass, sim):
    sim.board.on = False
    await checked(sim)
    sim.busy_paths.add(COMMANDS)
    await red(hass, sim)
    await checked(sim)
    await stays(lambda: near(sim.board.light, RED, 0) and state(hass, LIGHT) == "on", 0.3)
    sent = sim.requests[COMMANDS]
    await checked(sim)
    assert sim.requests[COMMANDS] == sent
    sim.busy_paths.clear()


@pytest.mark.parametrize("fault", ["busy", "garbled"])
async def test_settings_that_cant_be_read_are_no_outage(hass, sim, entry, monkeypatch, fault):
    monkeypatch.setattr(client, "SETTINGS_RETRY", 0.2)
    sim.board.corrects_gamma = True
    if fault == "busy":
        sim.busy_paths.add(SETTINGS)
    else:
        sim.replies[SETTINGS] = b"{"
    await hass.config_entries.async_reload(entry.entry_id)
    await red(hass, sim)
    await call(hass, "light.turn_on", LIGHT, rgb_color=(255, 128, 0))
    await stays(lambda: state(hass, LIGHT) == "on" and sim.board.light[..., 0].min() == 255, 1)
    sim.busy_paths.clear()
    sim.replies.clear()
    await sees(sim, (255, 37, 0))


async def test_settings_are_read_at_setup_when_a_stream_starts_and_after_a_restart(
    hass, sim, monkeypatch
):
    monkeypatch.setattr(api, "REPLY_TIMEOUT", 30)

    async def reads_so_far():
        await checked(sim)
        await checked(sim)
        return sim.requests[SETTINGS]

    assert await reads_so_far() == 1
    await red(hass, sim)
    await call(hass, "light.turn_on", LIGHT, rgb_color=GREEN, brightness=20)
    assert await reads_so_far() == 2
    sim.power_cycle()
    assert await reads_so_far() == 3
    await call(hass, "media_player.media_stop", PLAYER)
    await call(hass, "light.turn_off", LIGHT)
    assert await reads_so_far() == 3


async def test_a_slow_board_is_switched_off_before_the_stream_ends(hass, sim, entry, monkeypatch):
    monkeypatch.setattr(api, "REPLY_TIMEOUT", 30)
    await red(hass, sim)
    sim.reply_delay = 0.8
    await call(hass, "light.turn_off", LIGHT)
    unload = hass.async_create_task(hass.config_entries.async_unload(entry.entry_id))
    await until(lambda: not (sim.board.live and sim.board.on), 20)
    assert not sim.board.on
    sim.reply_delay = 0
    await unload
    await is_left_dark(sim)
