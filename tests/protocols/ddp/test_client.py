"""A wall whose packets can't leave the machine. Each test has a network namespace of its own."""

import errno
import os
import socket
from contextlib import asynccontextmanager

import numpy as np
import pytest

from custom_components.led_wall.base.errors import DeviceError
from custom_components.led_wall.protocols.ddp import client, sender
from custom_components.led_wall.protocols.ddp.colors import Colors
from custom_components.led_wall.protocols.ddp.output import Output
from simulators.ddp import DdpSimulator
from tests.helpers import noise, until
from tests.kinds.pwp.namespace import namespace

FAR = "192.0.2.1"


@pytest.fixture
def ip(monkeypatch):
    monkeypatch.setattr(client, "LOOK_UP_INTERVAL", 0.01)
    monkeypatch.setattr(sender, "REPEAT_INTERVAL", 0.01)
    with namespace() as ip:
        yield ip


@pytest.fixture
def names(ip, monkeypatch):
    """Stands in for the name server."""
    known = {}

    def getaddrinfo(host, *_):
        if host not in known:
            raise socket.gaierror
        return [(socket.AF_INET, socket.SOCK_DGRAM, 0, "", (known[host], 0))]

    monkeypatch.setattr(socket, "getaddrinfo", getaddrinfo)
    return known


@asynccontextmanager
async def running(*addresses):
    """A wall with a tile of 4 x 4 for each address."""
    targets = [
        client.Target(host, port, Output((4, 4), Colors(), origin=(4 * number, 0)))
        for number, (host, port) in enumerate(addresses)
    ]
    wall = client.DdpWall((4 * len(targets), 4), targets, 30)
    await wall.start()
    try:
        yield wall
    finally:
        await wall.stop()


async def test_without_a_route_it_is_unavailable_and_returns_at_the_newest_level(ip, caplog):
    async with running((FAR, 4048)) as wall:
        white = np.full((4, 4, 3), 255, np.uint8)
        await wall.show(white, 255)
        assert wall.fault.key == "cannot_connect"
        await wall.show(white, 7)
        (receiver,) = wall.diagnostics()["receivers"]
        assert receiver["send_error"] == os.strerror(errno.ENETUNREACH)
        assert receiver["frames_failed"] > receiver["frames_sent"] == 0

        ip(f"address add {FAR}/24 dev wall0")
        async with DdpSimulator((4, 4), host=FAR) as sim:
            await until(lambda: (sim.visible == 7).all() and wall.available)
        assert not wall.missing
    assert "usable address" not in caplog.text


@pytest.mark.parametrize("route", ["unreachable", "prohibit", "blackhole"])
async def test_a_tile_without_a_route_does_not_hold_up_the_next(ip, route, caplog):
    ip(f"route add {route} {FAR}")
    async with (
        DdpSimulator((4, 4)) as sim,
        running((FAR, 4048), (sim.host, sim.port)) as wall,
    ):
        await wall.show(frame := noise(8, 4), 255)
        await until(lambda: np.array_equal(sim.visible, frame[:, 4:]) and wall.missing)
        assert (wall.available, wall.missing) == (True, (FAR,))
        await until(lambda: "usable address" in caplog.text)
    assert caplog.text.count(f"{FAR} has no usable address") == 1


async def test_names_that_are_unknown_at_the_start_are_waited_for(names, caplog):
    async with (
        DdpSimulator((4, 4)) as sim,
        running(("left.test", sim.port), ("right.test", sim.port)) as wall,
    ):
        assert (wall.fault.key, wall.address) == ("host_unknown", "left.test, right.test")
        await wall.show(frame := noise(8, 4), 255)
        assert "usable address" not in caplog.text

        names["left.test"] = sim.host
        await until(lambda: np.array_equal(sim.visible, frame[:, :4]) and wall.available)
        await until(lambda: "right.test has no usable address" in caplog.text)
    assert "left.test" not in caplog.text


async def test_only_a_wall_that_waiting_cannot_mend_does_not_start(names):
    group = ("239.255.0.1", 4048)
    with pytest.raises(DeviceError, match="ddp_not_unicast"):
        async with running(group):
            pass
    async with running(group, ("late.test", 4048)) as wall:
        assert wall.fault.key == "ddp_not_unicast"
