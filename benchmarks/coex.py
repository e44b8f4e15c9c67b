"""The cost of polling a COEX controller, whose simulator runs in another process."""

import asyncio
import statistics
import sys
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

import aiohttp

from custom_components.led_wall.protocols.coex.api import Api
from custom_components.led_wall.protocols.coex.controller import CoexController
from custom_components.led_wall.protocols.coex.layout import Layout
from custom_components.led_wall.protocols.coex.survey import survey
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from simulators.tcp_port import HOST

from .dimmer import bare_dimmer
from .report import Report

RUNS = 21
TICK = 0.001

type Poll = Callable[[], Awaitable[None]]


@asynccontextmanager
async def polled(ports: str) -> AsyncIterator[Poll]:
    """Yield a function that polls a wall and checks its level."""
    command = ("-m", "simulators.coex", "--port=0", f"--cabinets={ports}")
    process = await asyncio.create_subprocess_exec(
        sys.executable, *command, stdout=asyncio.subprocess.PIPE
    )
    try:
        assert process.stdout  # noqa: S101
        port = int((await process.stdout.readline()).rpartition(b":")[2])
        async with aiohttp.ClientSession() as session:
            api = Api(session, HOST, port, ExchangeLog())
            wall = CoexController(api, Layout().following(await survey(api)), None)
            dimmer = bare_dimmer(wall.screens[0])
            yield lambda: wall.poll(correct_level=dimmer.correct, check_level=dimmer.poll)
    finally:
        process.terminate()
        await process.wait()


async def cpu(poll: Poll) -> float:
    """Return the milliseconds of CPU that all threads spend on one poll."""
    start = time.process_time()
    await poll()
    return (time.process_time() - start) * 1000


async def stall(poll: Poll) -> float:
    """Return the most milliseconds of CPU, of any thread, between two turns of the event loop."""
    task, longest = asyncio.ensure_future(poll()), 0.0
    while not task.done():
        start = time.process_time()
        await asyncio.sleep(TICK)
        longest = max(longest, time.process_time() - start)
    await task
    return longest * 1000


async def main(report: Report) -> None:
    """Take every figure."""
    async with polled("2x72") as small, polled("20x72") as large:
        runs = [(await cpu(small), await cpu(large)) for _ in range(RUNS)]
        few, many = map(statistics.median, zip(*runs, strict=True))
        detail = f"{many:.0f} ms against {few:.1f} ms"
        report.at_most("CPU for a poll of 1,440 cabinets, against 144", many / few, 11, detail)
        stalls = [await stall(large) for _ in range(RUNS)]
        detail = f"median {statistics.median(stalls):.0f} ms"
        report.at_most(f"ms of the longest stall in {RUNS} such polls", max(stalls), 250, detail)


if __name__ == "__main__":
    asyncio.run(main(result := Report()))
    result.finish()
