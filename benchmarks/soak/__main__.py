"""Run the soak. It needs the right to open a packet socket, for the PRON wall on loopback."""

import argparse
import asyncio
import random
import shutil
import tempfile
from collections import Counter
from contextlib import AsyncExitStack, suppress
from pathlib import Path

from benchmarks import media
from benchmarks.report import Report
from scripts.hass.server import Server, run_home_assistant

from .sky import Sky
from .user import User
from .walls import start_walls

ROUNDS = 5
SLACK = {"MB in use": 0.02, "thousand Python objects": 0.01, "MB resident": 0.1}
"""The growth allowed in each figure. Resident memory varies most, because of fragmentation."""


def _prepare(folder: Path) -> None:
    (components := folder / "custom_components").mkdir()
    (components / "led_wall").symlink_to(Path(__file__).parents[2] / "custom_components/led_wall")
    (components / "probe").symlink_to(Path(__file__).with_name("probe"))
    (folder / "media").mkdir()
    shutil.copy(media.video((320, 180), 60, 300_000), folder / "media/clip.mp4")
    shutil.copy(media.gif((128, 128), 300), folder / "media/clip.gif")


async def _round(sky: Sky, users: list[User], seconds: float) -> int:
    """Let the sun set or rise during a round of faults. Return how many walls end up wrong."""
    faults = [user.use_under_faults(seconds) for user in users]
    await asyncio.gather(sky.pass_twilight(seconds * 0.8), *faults)
    results = await asyncio.gather(*(user.check_after_round(sky.planned_level) for user in users))
    return results.count(False)


async def _kill(server: Server, sky: Sky, users: list[User], number: int) -> int:
    """Kill Home Assistant during or after a command to each wall. Return how many end up wrong.

    Every second kill cuts the walls' power too. After every third, the start is killed too.
    In two of three, the sun sets or rises while Home Assistant is down.
    """
    chance = random.Random(number)
    await asyncio.gather(*(user.prepare_for_kill() for user in users))
    commands = [asyncio.create_task(user.ask_before_kill()) for user in users]
    await asyncio.sleep(0.01 * 500 ** chance.random())  # 10 ms to 5 s
    await server.kill()
    await asyncio.gather(*commands)
    if number % 2:
        await asyncio.gather(*(user.wall.faults["power cycle"](0) for user in users))
    if number % 3:
        sky.pass_twilight_unseen()
        for user in users:
            user.expect_twilight(sky.planned_level)
    if number % 3 == 2:
        with suppress(TimeoutError):
            await asyncio.wait_for(server.start(), chance.uniform(1, 8))
        await server.kill()
    await server.start()
    results = await asyncio.gather(*(user.check_after_kill(number) for user in users))
    return results.count(False)


async def soak(report: Report, folder: Path, minutes: float, kills: int) -> None:
    """After each round of faults, check the walls and count what Home Assistant holds.

    The kills come last, so that all those counts are of one process.
    """
    async with AsyncExitStack() as stack:
        walls = await start_walls(stack, folder)
        server = await stack.enter_async_context(run_home_assistant(folder, config={"probe": {}}))
        client = server.client
        sky = Sky(server)
        await sky.start()
        users = [await User.add(client, wall, seed) for seed, wall in enumerate(walls)]
        wrong = 0
        held = []
        for _ in range(ROUNDS):
            wrong += await _round(sky, users, minutes * 60 / ROUNDS)
            probes = [await asyncio.sleep(0.3, await client.command("probe")) for _ in range(3)]
            held.append({name: min(probe[name] for probe in probes) for name in probes[0]})
        wrong_after_kill = 0
        for number in range(kills):
            wrong_after_kill += await _kill(server, sky, users, number)
    faults = sum((user.faults for user in users), Counter[str]())
    report.at_least("faults", faults.total(), 200, str(dict(faults)))
    report.at_most(f"walls that were wrong after one of {ROUNDS} rounds", wrong, 0)
    report.at_most(f"walls that were wrong after one of {kills} kills", wrong_after_kill, 0)
    hazards = [hazard for wall in walls for hazard in wall.hazards]
    report.at_most("harmful requests", len(hazards), 0, " ".join(hazards[:3]))
    for name, first in held[0].items():
        series = " ".join(f"{counts[name]:.0f}" for counts in held)
        allowed = round(first * SLACK.get(name, 0), 1)
        report.at_most(
            f"growth in {name} since the first round", held[-1][name] - first, allowed, series
        )
    tracebacks = [record for record in server.complaints() if "Traceback" in record]
    report.at_most("tracebacks in the log", len(tracebacks), 0, "\n".join(tracebacks[:3]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    parser.add_argument("--minutes", type=float, default=10, help="of faults (default: 10)")
    parser.add_argument("--kills", type=int, default=12, help="of Home Assistant (default: 12)")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        _prepare(Path(temporary))
        asyncio.run(soak(result := Report(), Path(temporary), args.minutes, args.kills))
    result.finish()
