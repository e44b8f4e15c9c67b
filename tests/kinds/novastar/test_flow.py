import fcntl
import os
import socket

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.translation import async_get_translations

from custom_components.led_wall.kinds.novastar_coex import flow as coex_flow
from simulators.coex import CoexSimulator
from simulators.novastar import NovaStarSimulator, SendingCard
from tests.helpers import add_novastar, call, start_flow, start_reconfigure, submit, submit_last


@pytest.fixture
async def sim(tmp_path):
    async with NovaStarSimulator(port=0, serial_path=tmp_path / "tty", absent_delay=0.01) as sim:
        yield sim
    assert not sim.hazards


@pytest.fixture(autouse=True)
async def coex(monkeypatch):
    """A COEX controller in standby, at the port where a failed search asks for one."""
    async with CoexSimulator() as coex:
        coex.unplug()
        monkeypatch.setattr(coex_flow, "PROBED_PORT", coex.port)
        yield coex


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind((CoexSimulator.host, 0))
        yield reserved.getsockname()[1]


def network(sim):
    return {"host": sim.host, "port": sim.port}


async def test_finds_every_card_of_a_cascade_with_an_unknown_model(hass):
    senders = SendingCard([2, 0, 0, 1], model=0x1101), SendingCard([0] * 5 + [3], model=0x7777)
    async with NovaStarSimulator(*senders, absent_delay=0.01) as sim:
        sim.needs_numbering = True
        result = await start_flow(hass, "novastar_network", network(sim))
    assert result["description_placeholders"] == {
        "model": "MSD600/MCTRL600/MCTRL660",
        "senders": "2",
        "cabinets": "6",
        "function_cards": "0",
    }


@pytest.mark.parametrize("baud", [115200, 1048576])
async def test_tries_both_baud_rates(hass, tmp_path, baud):
    async with NovaStarSimulator(serial_path=tmp_path / "tty", baud=baud, absent_delay=0) as sim:
        await add_novastar(hass, sim)
        await call(hass, "light.turn_on", "light.novastar_wall", brightness=12)
        assert sim.cabinets[1].brightness == 12


@pytest.mark.parametrize(
    ("break_it", "mend_it", "error"),
    [
        (lambda sim: sim.unplug(), lambda sim: sim.plug(), "cannot_connect"),
        (
            lambda sim: setattr(sim, "silent", True),
            lambda sim: setattr(sim, "silent", False),
            "no_answer",
        ),
        (
            lambda sim: setattr(sim.cabinets[0], "online", False),
            lambda sim: setattr(sim.cabinets[0], "online", True),
            "no_cabinets",
        ),
    ],
)
async def test_says_what_is_wrong_and_recovers(hass, sim, break_it, mend_it, error):
    break_it(sim)
    result = await start_flow(hass, "novastar_network", network(sim))
    assert result["errors"] == {"base": error}

    mend_it(sim)
    result = await submit_last(hass, await submit(hass, result, network(sim)), {})
    assert result["result"].state is ConfigEntryState.LOADED


@pytest.mark.parametrize(
    ("habits", "error"),
    [
        ({}, "is_coex"),
        ({"old_firmware": True}, "is_coex"),
        ({"replies": {"screen": b'{"code":3,"message":"device locked"}'}}, "is_coex"),
        ({"replies": {"screen": b"<html>"}}, "cannot_connect"),
        ({"lacks": {"screen", "device/cabinet"}}, "cannot_connect"),
    ],
)
async def test_a_coex_controller_is_pointed_to_its_own_kind(hass, coex, closed_port, habits, error):
    coex.plug()
    vars(coex).update(habits)
    result = await start_flow(hass, "novastar_network", {"host": coex.host, "port": closed_port})
    assert result["errors"] == {"base": error}
    assert {method for method, _ in coex.requests} == {"GET"}


async def test_a_coex_controllers_own_port_is_pointed_there_too(hass, coex):
    coex.plug()
    result = await start_flow(hass, "novastar_network", network(coex))
    assert result["errors"] == {"base": "is_coex"}


async def test_a_controller_that_answers_isnt_asked_whether_it_is_coex(hass, sim, coex):
    coex.plug()
    sim.cabinets[0].online = False
    result = await start_flow(hass, "novastar_network", network(sim))
    assert (result["errors"], coex.requests) == ({"base": "no_cabinets"}, [])


async def test_the_serial_form_sends_video_processors_to_ethernet(hass):
    for language in ("en", "de"):
        texts = await async_get_translations(hass, language, "config", ["led_wall"])
        text = texts["component.led_wall.config.step.novastar_serial.description"]
        assert all(word in text for word in ("VX", "NovaPro", "Ethernet"))


async def test_names_a_missing_wrong_or_busy_port(hass, sim, tmp_path):
    result = await start_flow(hass, "novastar_serial", {"device": str(tmp_path / "gone")})
    assert result["errors"] == {"base": "port_missing"}

    result = await submit(hass, result, {"device": "/dev/null"})
    assert result["errors"] == {"base": "port_failed"}

    other_program = os.open(sim.serial.path, os.O_RDWR | os.O_NOCTTY)
    fcntl.flock(other_program, fcntl.LOCK_EX)
    result = await submit(hass, result, {"device": str(sim.serial.path)})
    os.close(other_program)
    assert result["errors"] == {"base": "port_busy"}


async def test_one_link_takes_one_entry(hass, sim):
    await add_novastar(hass, sim)
    result = await start_flow(hass, "novastar_serial", {"device": str(sim.serial.path)})
    assert result["reason"] == "already_configured"


@pytest.mark.parametrize("menu", ["novastar_serial", "novastar_network"])
async def test_reconfiguring_keeps_the_entities(hass, sim, menu):
    entry = await add_novastar(hass, sim)
    before = set(er.async_get(hass).entities)

    result = await submit(hass, await start_reconfigure(hass, entry), {"next_step_id": menu})
    form = network(sim) if menu == "novastar_network" else {"device": str(sim.serial.path)}
    result = await submit(hass, await submit(hass, result, form), {})
    await hass.async_block_till_done()

    assert result["reason"] == "reconfigure_successful"
    assert set(er.async_get(hass).entities) == before
    assert ("host" in entry.data) != ("device" in entry.data)
    await call(hass, "light.turn_on", "light.novastar_wall", brightness=12)
    assert sim.cabinets[0].brightness == 12


async def test_a_failed_reconfiguration_gives_the_link_back(hass, sim, tmp_path):
    entry = await add_novastar(hass, sim)
    result = await start_reconfigure(hass, entry)
    result = await submit(hass, result, {"next_step_id": "novastar_serial"})
    result = await submit(hass, result, {"device": str(tmp_path / "gone")})
    await hass.async_block_till_done()
    assert result["errors"]
    assert entry.state is ConfigEntryState.LOADED
