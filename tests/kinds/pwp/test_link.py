"""The client when its adapter is replaced, and when it is stopped."""

import asyncio

import pytest

from custom_components.led_wall.protocols import presence
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.pwp.client import PwpWall, find_panels
from custom_components.led_wall.protocols.tiles import Layout, arrange
from tests.helpers import noise, until


@pytest.fixture
async def wall(sim, monkeypatch):
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 0.05)
    found = await find_panels("wall0", ExchangeLog())
    layout = Layout(arrange([panel.tile for panel in found], 2))
    wall = PwpWall("wall0", layout, found, "RGB", stereo=False)
    await wall.start()
    yield wall
    await wall.stop()


async def test_an_adapter_that_is_replaced_between_two_sends_is_opened_again(sim, wall, ip):
    # No picture is being sent, and the event loop stands still, so no send fails.
    ip("link delete wall0")
    ip("link add wall0 type veth peer name panels0")
    for name in ("wall0", "panels0"):
        ip(f"link set {name} up")
    sim.reconnect()

    before = wall.diagnostics()["replies"]
    await until(lambda: wall.diagnostics()["replies"] > before + 10 and wall.available)
    await wall.show(picture := noise(96, 32), 255)
    await until(lambda: (sim.visible == picture).all())


async def test_no_caller_is_left_waiting_by_stop(wall):
    # Whichever send comes next is the last for a minute.
    wall.frame_interval = 60
    picture = noise(96, 32)
    await asyncio.wait([first := asyncio.create_task(wall.show(picture, 255))], timeout=0.2)
    waiting = asyncio.create_task(wall.show(picture, 255))
    await asyncio.wait([waiting], timeout=0.2)
    still_packing = asyncio.create_task(wall.show(picture, 255))
    await wall.stop()
    await asyncio.wait_for(asyncio.gather(first, waiting, still_packing), 5)
    await asyncio.wait_for(wall.show(picture, 255), 5)
