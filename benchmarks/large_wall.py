"""A wall of 1,440 cabinets of each controlled kind, in a real Home Assistant as it comes."""

import asyncio
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from scripts.hass.client import Client
from scripts.hass.flow import add_entry
from scripts.hass.server import run_home_assistant
from simulators.coex import CoexSimulator, Screen
from simulators.novastar import NovaStarSimulator, SendingCard

from .report import Report

PORTS, CHAIN = 4, 360
POLL = 10
SETTLING = 15
"""Seconds in which Home Assistant saves its registries after a setup."""

SIMULATORS: dict[str, Callable[[], Any]] = {
    "novastar_network": lambda: NovaStarSimulator(
        SendingCard([CHAIN] * PORTS, model=0x1101), absent_delay=0
    ),
    "novastar_coex": lambda: CoexSimulator(Screen([72] * 20)),
}


async def _stall(report: Report, client: Client, name: str) -> None:
    await asyncio.sleep(SETTLING)
    longest = await client.command("probe/stall")
    report.at_most(
        f"ms of stall in {name}", longest["elapsed"], 250, f"{longest['cpu']:.0f} ms CPU"
    )


async def _bytes_to_card(client: Client, light: str, cabinets: list[Any]) -> int:
    async with client.subscribe("led_wall/card", entity_id=light, merges=True) as messages:
        await anext(messages)
        for cabinet in cabinets[:: len(cabinets) // 10]:
            cabinet.temperature += 3
        return len(await anext(messages))


async def _recorder_rows(database: Path, cabinets: list[Any]) -> int:
    """Return the rows of one minute in which every temperature changes at every poll."""
    start = time.time()
    for turn in range(60 // POLL):
        for index, cabinet in enumerate(cabinets):
            cabinet.temperature += 0.5 if (index + turn) % 2 else -0.5
        await asyncio.sleep(POLL)
    await asyncio.sleep(6)  # the recorder commits every five seconds
    with closing(sqlite3.connect(database)) as connection:
        query = "SELECT count(*) FROM states WHERE last_updated_ts BETWEEN ? AND ?"
        return int(connection.execute(query, (start, start + 60)).fetchone()[0])


async def measure(report: Report, folder: Path, menu: str) -> None:
    """Take every figure for one kind."""
    (components := folder / "custom_components").mkdir()
    (components / "led_wall").symlink_to(Path(__file__).parents[1] / "custom_components/led_wall")
    (components / "probe").symlink_to(Path(__file__).parent / "soak/probe")
    config: dict[str, Any] = {"probe": {}, "recorder": {}}
    async with SIMULATORS[menu]() as sim, run_home_assistant(folder, config=config) as server:
        client, form = server.client, {"host": sim.host, "port": sim.port}
        await client.command("probe/stall")
        entry = await add_entry(client, "led_wall", {"next_step_id": menu}, form)
        await _stall(report, client, "setup")
        await client.request("POST", f"/api/config/config_entries/entry/{entry}/reload")
        await _stall(report, client, "reload")

        exposed = (await client.command("homeassistant/expose_entity/list"))["exposed_entities"]
        parts = [each for each in exposed if "_cabinet_" in each and exposed[each]]
        report.at_most("cabinet entities exposed to Assist", len(parts), 0, f"of {len(exposed)}")
        (light,) = (each for each in await client.states() if each.startswith("light."))
        size = await _bytes_to_card(client, light, sim.cabinets)
        report.at_most("kB to a card when ten cabinets changed", size / 1000, 5)
        rows = await _recorder_rows(folder / "home-assistant_v2.db", sim.cabinets)
        report.at_most("recorder rows a minute", rows, 100)


if __name__ == "__main__":
    result = Report()
    for kind in sys.argv[1:] or SIMULATORS:
        print(kind)
        with tempfile.TemporaryDirectory() as temporary:
            asyncio.run(measure(result, Path(temporary), kind))
    result.finish()
