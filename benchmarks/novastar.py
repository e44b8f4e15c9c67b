"""Polling and commands on a simulated 115200 baud line, with an absent card's real delay."""

import asyncio
import math
import random
import statistics
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from custom_components.led_wall.controlled.cables import CableWatch
from custom_components.led_wall.dimming.wanted import Command
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.novastar.client import Client
from custom_components.led_wall.protocols.novastar.controller import NovaStarController
from custom_components.led_wall.protocols.novastar.link import Link
from custom_components.led_wall.protocols.novastar.scan import scan
from custom_components.led_wall.protocols.streams import TcpPort
from simulators.novastar import NovaStarSimulator, SendingCard
from simulators.novastar.simulator import ABSENT_DELAY

from .dimmer import bare_dimmer
from .report import Report

BAUD = 115200
CABINET_BYTES = 20 + 24
"""The shortest request, and a reply with temperature and voltage."""
WALL_BYTES = 6 * 40 + 1 + 1 + 12 + 6 + 3 + 1
"""Input signal, backup ports, auto brightness, levels, display state and calibration."""
COMMANDS = 40
POLL_SECONDS = 10
FIRST_ROUND = 80
"""Enough polls to learn which of 144 cabinets have a counter of bit errors."""


class DimmedWall:
    """A wall and its dimmer, without Home Assistant and its store."""

    def __init__(self, wall: NovaStarController) -> None:
        self.controller = wall
        self.dimmer = bare_dimmer(wall.screen)

    async def poll(self) -> None:
        """Read everything, and check the level."""
        await self.controller.poll(correct_level=self.dimmer.correct, check_level=self.dimmer.poll)


@asynccontextmanager
async def connected(*chains: int) -> AsyncIterator[tuple[NovaStarSimulator, DimmedWall]]:
    """Yield a wall that has been scanned at full speed and polled once."""
    async with NovaStarSimulator(SendingCard(chains, model=0x1101), absent_delay=0) as sim:
        assert sim.tcp  # noqa: S101
        link = Link(endpoint := TcpPort(sim.host, sim.tcp.port), ExchangeLog())
        await link.open()
        wall = NovaStarController(endpoint, await scan(Client(link)))
        await link.close()
        await (dimmed := DimmedWall(wall)).poll()
        sim.tcp.line_rate, sim.absent_delay = BAUD, ABSENT_DELAY
        yield sim, dimmed
        await wall.disconnect()


async def poll_time(wall: DimmedWall, runs: int) -> float:
    """Return the median time of a whole poll."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        await wall.poll()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


async def poll_time_with_bad_cable(sim: NovaStarSimulator, wall: DimmedWall) -> float:
    """Return the median time of a poll once every counter is known, and while one cable fails."""
    assert sim.tcp  # noqa: S101
    sim.tcp.line_rate = None
    await poll_time(wall, FIRST_ROUND)
    sim.tcp.line_rate = BAUD
    times = []
    for _ in range(9):
        sim.add_bit_errors(sim.cabinets[50], 1)
        times.append(await poll_time(wall, 1))
    return statistics.median(times)


async def minutes_to_find_bad_cable(sim: NovaStarSimulator, wall: DimmedWall, index: int) -> float:
    """Let the cable into a cabinet fail, and return how long it takes to name that cabinet."""
    assert sim.tcp  # noqa: S101
    sim.tcp.line_rate = None
    await poll_time(wall, 20)
    watch = CableWatch()
    seconds = 0
    while not watch.faults and seconds < 3600:
        readings = wall.controller.snapshot().readings
        watch.update({label: each.bit_errors for label, each in readings.items()}, seconds)
        sim.add_bit_errors(sim.cabinets[index], 1)
        await wall.poll()
        seconds += POLL_SECONDS
    if watch.faults != {wall.controller.expected[index].label}:
        return math.inf
    return seconds / 60


async def requests_ahead(sim: NovaStarSimulator, wall: DimmedWall) -> int:
    """Return the most requests that reached the controller between a command and its write."""
    chance, most = random.Random(1), 0
    for level in range(1, COMMANDS + 1):
        polling = asyncio.create_task(wall.poll())
        await asyncio.sleep(chance.uniform(0, 0.5))
        sim.requests.clear()
        await wall.dimmer.command(Command(on=True, brightness=level))
        most = max(most, [request.is_write for request in sim.requests].index(True))
        await polling
    return most


async def measure(report: Report) -> None:
    """Take every figure."""
    async with connected(*[36] * 4) as (sim, wall):
        small, line = await poll_time(wall, 9), (144 * CABINET_BYTES + WALL_BYTES) * 10 / BAUD
        detail = f"{small * 1000:.0f} ms against {line * 1000:.0f} ms"
        detail += f"; {small / (144 * CABINET_BYTES * 10 / BAUD):.2f} counting the cabinets alone"
        report.at_most("poll of 144 cabinets / line time", small / line, 1.25, detail)
        failing = await poll_time_with_bad_cable(sim, wall)
        detail = f"{failing * 1000:.0f} ms"
        report.at_most("the same, later and with a failing cable", failing / line, 1.25, detail)
        report.at_most("requests ahead of a command", await requests_ahead(sim, wall), 1)
        slowest = max([await minutes_to_find_bad_cable(sim, wall, n) for n in (0, 50, 107, 140)])
        report.at_most("minutes to name a failing cable", slowest, 10)
    async with connected(*[360] * 4) as (sim, wall):
        large = await poll_time(wall, 3)
        report.at_most("poll of 1,440 / poll of 144", large / small, 11, f"{large:.2f} s")
    async with connected(100) as (sim, wall):
        sim.cabinets[3].online = False
        sim.timeouts = 0
        await wall.poll()
        first, sim.timeouts = sim.timeouts, 0
        broken = await poll_time(wall, 3)
        detail = f"{broken:.2f} s a poll; {first} timeouts in the poll that finds the break"
        report.at_most("timeouts per poll of a broken chain", sim.timeouts / 3, 1, detail)


if __name__ == "__main__":
    asyncio.run(measure(result := Report()))
    result.finish()
