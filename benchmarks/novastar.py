"""Polling and commands on a simulated 115200 baud line, with an absent card's real delay."""

import asyncio
import random
import statistics
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from custom_components.led_wall.dimming.wanted import Command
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


class DimmedWall:
    """A wall and its dimmer, without Home Assistant and its store."""

    def __init__(self, wall: NovaStarController) -> None:
        self._wall = wall
        self.dimmer = bare_dimmer(wall.screen)

    async def poll(self) -> None:
        """Read everything, and check the level."""
        await self._wall.poll(correct_level=self.dimmer.correct, check_level=self.dimmer.poll)


@asynccontextmanager
async def connected(*chains: int) -> AsyncIterator[tuple[NovaStarSimulator, DimmedWall]]:
    """Yield a wall that has been scanned at full speed and polled once."""
    async with NovaStarSimulator(SendingCard(chains, model=0x1101), absent_delay=0) as sim:
        assert sim.tcp  # noqa: S101
        link = Link(endpoint := TcpPort(sim.host, sim.tcp.port))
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
        report.at_most("requests ahead of a command", await requests_ahead(sim, wall), 1)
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
