"""How soon walls are right again, if they come back only after Home Assistant has started.

The power is cut by day, and returns at night. The walls of one kind come back a second apart, so
that one of them has only just missed an attempt to reach it.
"""

import asyncio
import tempfile
import time
from collections.abc import Callable
from contextlib import AsyncExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from scripts.hass.client import Client
from scripts.hass.flow import add_entry
from scripts.hass.server import run_home_assistant
from scripts.hass.sun import (
    BY_THE_SUN,
    DAY_LEVEL,
    NIGHT_LEVEL,
    evening,
    morning,
    move_home,
    move_stopped_home,
)
from simulators.coex import CoexSimulator
from simulators.novastar import NovaStarSimulator, SendingCard
from simulators.wled import Board, WledSimulator

from .report import Report

WALLS_OF_A_KIND = 12
OUTAGE = 70
"""Seconds from Home Assistant's start, so that growing pauses between attempts would show."""
PATIENCE = 120
SETUP_SAVE_SECONDS = 12


@dataclass(frozen=True)
class Wall:
    """A running simulator."""

    kind: str
    menu: str
    form: dict[str, Any]
    power_cycle: Callable[[], None]
    leave: Callable[[], None]
    come_back: Callable[[], None]
    shows: Callable[[int], bool]
    """Whether it is at a level. A pixel wall must also be red."""


async def _wled(stack: AsyncExitStack, number: int, *, hangs: bool) -> Wall:
    board = Board(mac=f"aabbcc00{hangs:02x}{number:02x}")
    sim = await stack.enter_async_context(WledSimulator(board))

    def shows(level: int) -> bool:
        return bool(np.all(board.light == (level, 0, 0)))

    form = {"host": f"{sim.host}:{sim.port}", "advanced": {"ddp_port": sim.ddp_port}}
    if hangs:
        leave = partial(setattr, sim, "reply_delay", PATIENCE)
        come_back = partial(setattr, sim, "reply_delay", 0)
        return Wall("WLED that timed out", "wled", form, sim.power_cycle, leave, come_back, shows)
    return Wall("WLED that refused", "wled", form, sim.power_cycle, sim.unplug, sim.plug, shows)


async def _novastar(stack: AsyncExitStack, number: int) -> Wall:
    card = SendingCard([2])
    card.serial_number = bytes([number + 1] * 8)
    sim = await stack.enter_async_context(NovaStarSimulator(card, absent_delay=0.1))

    def shows(level: int) -> bool:
        return {cabinet.brightness for cabinet in sim.cabinets} == {level}

    form = {"host": sim.host, "port": sim.port}
    return Wall("NovaStar", "novastar_network", form, sim.power_cycle, sim.unplug, sim.plug, shows)


async def _coex(stack: AsyncExitStack, number: int) -> Wall:
    sim = await stack.enter_async_context(CoexSimulator(mac=f"54:b5:6c:00:01:{number:02x}"))

    def shows(level: int) -> bool:
        return sim.screens[0].levels == {level}

    form = {"host": sim.host, "port": sim.port}
    return Wall("COEX", "novastar_coex", form, sim.power_cycle, sim.unplug, sim.plug, shows)


async def _seconds_until(wall: Wall, level: int) -> float:
    start = time.monotonic()
    while not wall.shows(level):
        if time.monotonic() > start + PATIENCE:
            raise TimeoutError(f"{wall.kind} doesn't come to level {level}")
        await asyncio.sleep(0.05)
    return time.monotonic() - start


async def _add(client: Client, wall: Wall) -> None:
    menu = {"next_step_id": wall.menu}
    entry = await add_entry(client, "led_wall", menu, wall.form, by_step=BY_THE_SUN)
    if wall.menu == "wled":
        ids = [entity["entity_id"] for entity in await client.entities(entry)]
        lights = [each for each in ids if each.startswith("light.")]
        await client.call("light.turn_on", entity_id=lights, rgb_color=[255, 0, 0])
    await _seconds_until(wall, DAY_LEVEL)


async def _bring_back(wall: Wall, delay: float) -> float:
    await asyncio.sleep(delay)
    wall.come_back()
    return await _seconds_until(wall, NIGHT_LEVEL)


async def measure(report: Report, folder: Path) -> None:
    """Take every figure."""
    (folder / "custom_components").symlink_to(Path(__file__).parents[1] / "custom_components")
    async with AsyncExitStack() as stack:
        makers = (partial(_wled, hangs=False), partial(_wled, hangs=True), _novastar, _coex)
        kinds = [[await make(stack, n) for n in range(WALLS_OF_A_KIND)] for make in makers]
        server = await stack.enter_async_context(run_home_assistant(folder))
        await move_home(server.client, morning())
        for walls in kinds:
            await asyncio.gather(*(_add(server.client, wall) for wall in walls))
        await asyncio.sleep(SETUP_SAVE_SECONDS)

        await server.kill()
        for walls in kinds:
            for wall in walls:
                wall.power_cycle()
                wall.leave()
        move_stopped_home(folder, evening())
        await server.start()
        returns = [
            asyncio.gather(*(_bring_back(wall, OUTAGE + n) for n, wall in enumerate(walls)))
            for walls in kinds
        ]
        for walls, seconds in zip(kinds, await asyncio.gather(*returns), strict=True):
            detail = " ".join(f"{each:.1f}" for each in seconds)
            report.at_most(f"seconds until right, {walls[0].kind}", max(seconds), 15, detail)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        asyncio.run(measure(result := Report(), Path(temporary)))
    result.finish()
