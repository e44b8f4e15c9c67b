import asyncio
import fcntl
import json
import os

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.led_wall.controlled import recovery
from custom_components.led_wall.protocols.novastar import link
from simulators.novastar import NovaStarSimulator
from tests.helpers import add_novastar, attribute, call, device_id, refused, state, until
from tests.kinds.novastar.helpers import LIGHT, levels, long_outage, poll, visit, wall

RELEASE = wall("release_link", "switch")


def issues(hass):
    return [issue.translation_key for issue in ir.async_get(hass).issues.values()]


async def test_a_closed_link_is_logged_once_and_returns_unaided(hass, sim, entry, caplog):
    caplog.set_level("INFO", "custom_components.led_wall")
    caplog.clear()
    await long_outage(hass, sim)
    for _ in range(4):
        await poll(hass, 31)
    sim.plug()
    await poll(hass, 31)

    assert state(hass, LIGHT) == "on"
    ours = [record for record in caplog.records if record.name == "custom_components.led_wall"]
    assert [record.levelname for record in ours] == ["ERROR", "INFO"]
    assert not issues(hass)


async def test_attempts_back_off_from_1_to_5_seconds(hass, sim, entry, monkeypatch):
    monkeypatch.setattr(link, "REPLY_TIMEOUT", 0.1)
    sim.silent = True
    await poll(hass)
    for delay in (1, 2, 4, 5, 5):
        sim.requests.clear()
        # The helper's clock runs up to half a second ahead.
        await poll(hass, delay - 0.95)
        assert not sim.requests
        await poll(hass, delay)
        assert sim.requests


async def test_an_unreachable_wall_that_was_never_read_is_set_up_later(
    hass, sim, entry, hass_storage
):
    await hass.config_entries.async_unload(entry.entry_id)
    del hass_storage[f"led_wall.{entry.entry_id}"]
    sim.unplug()
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.SETUP_RETRY
    assert entry.error_reason_translation_key == "cannot_connect"


async def test_a_program_that_keeps_taking_the_link_raises_a_repair(hass, sim, entry, monkeypatch):
    for _ in range(3):
        assert not issues(hass)
        await visit(hass, sim)
    assert issues(hass) == ["link_contested"]

    monkeypatch.setattr(recovery, "SETTLED_AFTER", 0)
    await poll(hass)
    assert not issues(hass)


async def test_a_serial_port_that_stays_busy_raises_a_repair(hass, tmp_path):
    async with NovaStarSimulator(serial_path=tmp_path / "tty", absent_delay=0) as sim:
        await add_novastar(hass, sim)
        await call(hass, "switch.turn_on", RELEASE)
        novalct = os.open(sim.serial.path, os.O_RDWR | os.O_NOCTTY)
        fcntl.flock(novalct, fcntl.LOCK_EX | fcntl.LOCK_NB)
        await call(hass, "switch.turn_off", RELEASE)
        await poll(hass)
        await poll(hass)
        os.close(novalct)
        assert issues(hass) == ["link_contested"]

        await call(hass, "switch.turn_on", RELEASE)
        assert not issues(hass)


async def test_a_released_link_is_left_alone_until_it_is_taken_back(hass, sim, entry, caplog):
    await call(hass, "light.turn_on", LIGHT, brightness=20)
    await call(hass, "switch.turn_on", RELEASE)
    await until(lambda: not sim.tcp.connected)
    assert state(hass, LIGHT) == "unavailable"

    sim.requests.clear()
    await hass.config_entries.async_reload(entry.entry_id)
    await poll(hass)
    with refused("link_released"):
        await call(hass, "led_wall.factory_reset", device_id=device_id(hass, LIGHT), confirm=True)
    assert state(hass, RELEASE) == "on"
    assert not sim.requests
    assert not sim.tcp.connected

    for cabinet in sim.cabinets:
        cabinet.brightness = 99
    await call(hass, "switch.turn_off", RELEASE)
    assert attribute(hass, LIGHT, "brightness") == 99
    assert not [record for record in caplog.records if record.levelname == "ERROR"]


@pytest.mark.parametrize("interruption", ["command", "release"])
async def test_a_poll_gives_way(hass, sim, entry, interruption):
    sim.reply_delay = 0.05
    sim.requests.clear()
    polling = asyncio.create_task(poll(hass))
    await until(lambda: len(sim.requests) >= 2)
    asked = len(sim.requests)
    if interruption == "command":
        await call(hass, "light.turn_on", LIGHT, brightness=3)
        assert any(request.is_write for request in list(sim.requests)[: asked + 2])
        assert levels(sim) == {(3, False)}
    else:
        await call(hass, "switch.turn_on", RELEASE)
    await polling
    assert interruption == "command" or len(sim.requests) <= asked + 1


async def test_diagnostics_hold_readings_and_no_address(hass, hass_client, sim, entry):
    sim.cabinets[4].online = False
    await poll(hass)
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    assert report["wall"]["cabinets"]["1-1-2"]["temperature"] == 43
    assert report["wall"]["offline"] == ["1-2-2"]
    assert sim.host not in json.dumps(report)


async def test_a_command_goes_ahead_of_reads_that_wait(hass, sim, entry):
    wire, order = entry.runtime_data.controller.link, []

    async def take_turn(name, urgent):
        async with wire.turn(urgent=urgent):
            order.append(name)

    async with wire.turn(urgent=False):
        waiting = asyncio.gather(take_turn("poll", False), take_turn("command", True))
        await asyncio.sleep(0)
    await waiting
    assert order == ["command", "poll"]
