import asyncio
import json
import socket

import aiohttp
import pytest

from simulators.coex import CoexSimulator, Screen
from tests.helpers import until


async def ask(sim, path, method="GET", body=None):
    url = f"http://{sim.host}:{sim.port}/api/v1/{path}"
    async with aiohttp.request(method, url, json=body) as response:
        return json.loads(text) if (text := await response.text()) else response.status


async def test_the_monitor_page_keeps_unplugged_cabinets():
    async with CoexSimulator(Screen([3, 2])) as sim:
        sim.cabinets[1].online = False
        assert len((await ask(sim, "device/cabinet"))["data"]) == 3
        assert len((await ask(sim, "device/monitor/info"))["data"]["cabinets"]) == 5
        assert sim.cabinets[0].id == 4429185024


async def test_success_doesnt_mean_done():
    async with CoexSimulator(lag=0) as sim:
        ids = [sim.screens[0].id]
        for body in ({"screenIdList": ids, "ratio": 0.1}, {"screenIdList": ids, "brightness": 50}):
            assert (await ask(sim, "screen/brightness", "PUT", body))["code"] == 0
        assert (sim.screens[0].levels, len(sim.hazards)) == ({255}, 1)
        await ask(sim, "screen/brightness", "PUT", {"screenIdList": ids, "brightness": 0.5})
        await until(lambda: sim.screens[0].brightness == 0.5)
        assert (await ask(sim, "screen/displayparams"))["data"]["list"][0][
            "brightness"
        ] == 0.4998779


async def test_it_announces_itself_only_on_loopback():
    with pytest.raises(ValueError, match="loopback"):
        CoexSimulator(announce_to=("192.0.2.255", 54622))
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.setblocking(False)
        async with CoexSimulator(announce_to=listener.getsockname()) as sim:
            datagram = await asyncio.get_running_loop().sock_recv(listener, 1000)
    assert json.loads(datagram)["data"][0]["apiPort"] == str(sim.port)
