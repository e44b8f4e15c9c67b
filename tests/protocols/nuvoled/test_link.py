"""Modules that never answer or vanish, and a link that fails."""

import errno
import logging
import socket

import pytest

from custom_components.led_wall.protocols import presence
from custom_components.led_wall.protocols.nuvoled import client
from custom_components.led_wall.protocols.nuvoled.network import Address, Network
from custom_components.led_wall.protocols.nuvoled.sender import Dialect
from custom_components.led_wall.protocols.tiles import Layout, Tile
from simulators.nuvoled import Module, NuvoLedSimulator
from tests.helpers import noise, until
from tests.kinds.pwp.namespace import namespace

IDS = ("170A31", "170A32")
PICTURE = noise(128, 64)


@pytest.fixture
async def start(nuvoled, monkeypatch):
    """Start a wall on which only these modules answer."""
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 0.1)
    monkeypatch.setattr(client, "_REOPEN_INTERVAL", 0.02)
    walls = []

    async def start(*answering):
        for name, module in zip(IDS, nuvoled.modules, strict=True):
            module.mute = name not in answering
        layout = Layout(tuple(Tile(name, 64, 64, x=64 * n) for n, name in enumerate(IDS)))
        wall = client.NuvoLedWall(Address("lo", nuvoled.port), layout, Dialect(), answering)
        await wall.start()
        walls.append(wall)
        await wall.show(PICTURE, 255)
        await shown(nuvoled)
        return wall

    yield start
    for wall in walls:
        await wall.stop()


async def shown(nuvoled):
    await until(lambda: (nuvoled.visible == PICTURE).all())


def warnings(caplog):
    return " ".join(record.message for record in caplog.records if record.levelno > logging.DEBUG)


def refuse(patch, owner, method, code=errno.ENETUNREACH, text="Network is unreachable"):
    """Make a method fail, and return the list of its calls."""
    calls = []

    def fail(*arguments):
        calls.append(arguments)
        raise OSError(code, text)

    patch.setattr(owner, method, fail)
    return calls


@pytest.mark.parametrize("answering", [(), IDS[:1]])
async def test_mute_modules_get_their_picture_after_a_power_cut(nuvoled, start, answering):
    wall = await start(*answering)
    nuvoled.power_cycle()
    assert not nuvoled.visible.any()
    await shown(nuvoled)
    assert (wall.available, wall.missing) == (True, ())


@pytest.mark.parametrize("method", ["send", "send_burst"])
async def test_a_mute_wall_is_unavailable_while_sending_fails(
    nuvoled, start, monkeypatch, caplog, method
):
    wall, changes = await start(), []
    wall.on_change = lambda: changes.append(wall.available)
    with monkeypatch.context() as patch:
        calls = refuse(patch, Network, method)
        await until(lambda: len(calls) > 15)
        assert changes == [False]
        assert wall.fault.details == {"interface": "lo", "reason": "Network is unreachable"}
        nuvoled.power_cycle()
    await shown(nuvoled)
    await until(lambda: changes == [False, True])
    assert "Network is unreachable" not in warnings(caplog)


async def test_a_busy_port_is_the_fault_while_it_lasts(start, monkeypatch, caplog):
    wall = await start(*IDS)
    with monkeypatch.context() as patch:
        refuse(patch, Network, "send")
        calls = refuse(patch, socket.socket, "bind", errno.EADDRINUSE, "Address already in use")
        await until(lambda: len(calls) > 3)
        assert wall.fault.key == "udp_port_busy"
    await until(lambda: wall.available)
    assert "Address already in use" not in warnings(caplog)


@pytest.fixture
def ip():
    with namespace() as ip:
        yield ip


@pytest.mark.parametrize("answering", [(), IDS[:1]])
async def test_an_adapter_that_comes_up_after_the_start_is_used(ip, monkeypatch, answering):
    monkeypatch.setattr(client, "_REOPEN_INTERVAL", 0.02)
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 3600)
    module = Module(0x170A31, 128, 64)
    module.mute = not answering
    layout = Layout((Tile(IDS[0], 128, 64),))
    wall = client.NuvoLedWall(Address("late0"), layout, Dialect(), answering)
    await wall.start()
    try:
        await wall.show(PICTURE, 255)
        assert wall.fault.key == "adapter_missing"
        ip("link add late0 type veth peer name modules0")
        await until(lambda: wall.fault.key == "no_link_local")
        ip("address add 169.254.1.1/16 dev late0")
        await until(lambda: wall.fault.key == "adapter_failed")
        ip("link set modules0 up")
        # The simulator shares our end of the cable, where broadcasts are looped back.
        ip("link set late0 up")
        async with NuvoLedSimulator(module, interface="late0", broadcast="169.254.255.255") as sim:
            await shown(sim)
            await until(lambda: wall.available)
    finally:
        await wall.stop()


async def test_the_log_says_once_that_a_module_vanished_and_returned(nuvoled, start, caplog):
    wall = await start(*IDS)
    nuvoled.modules[1].online = False
    await until(lambda: wall.missing)
    roll_calls = nuvoled.message_counts[130]
    await until(lambda: nuvoled.message_counts[130] > roll_calls + 3)
    nuvoled.modules[1].online = True
    await until(lambda: "170A32 answers again" in caplog.text)
    assert caplog.text.count("170A32 doesn't answer") == 1
    assert "170A31" not in caplog.text
