"""What pages cost in a real Home Assistant: CPU for ten text pages, and memory over many turns."""

import asyncio
import re
import tempfile
import time
from pathlib import Path

import psutil

from scripts.hass.client import Client
from scripts.hass.flow import add_entry, add_subentry
from scripts.hass.server import Server, run_home_assistant
from simulators.nuvoled import Module, NuvoLedSimulator

from .report import Report

PLAYER = "media_player.nuvoled_wall"
PAGES, TURNS, WARM_UP = 10, 10_000, 500
SECONDS = 50
_NEW_PAGE = re.compile(r'"c":\{"media_player.*"page":')


async def _cpu_share(server: Server, seconds: float) -> float:
    """Return the whole process's CPU time, in per cent of one core."""
    process = psutil.Process(server.process.pid)
    start, before = time.monotonic(), sum(process.cpu_times()[:2])
    await asyncio.sleep(seconds)
    return 100 * (sum(process.cpu_times()[:2]) - before) / (time.monotonic() - start)


async def _turn(client: Client, turns: int) -> None:
    """Go to the next page again and again, and wait each time until it shows."""
    call = {"domain": "media_player", "service": "media_next_track"}
    async with client.connect() as socket:
        await socket.send_json({"id": 1, "type": "subscribe_entities", "entity_ids": [PLAYER]})
        for number in range(2, turns + 2):
            data = {"service_data": {"entity_id": PLAYER}}
            await socket.send_json({"id": number, "type": "call_service"} | call | data)
            while not _NEW_PAGE.search(await socket.receive_str()):
                pass


async def measure(report: Report, folder: Path) -> None:
    """Take every figure."""
    (components := folder / "custom_components").mkdir()
    (components / "led_wall").symlink_to(Path(__file__).parents[1] / "custom_components/led_wall")
    (components / "probe").symlink_to(Path(__file__).parent / "soak/probe")
    async with (
        NuvoLedSimulator(Module(1, 128, 64), port=0) as sim,
        run_home_assistant(folder, config={"probe": {}}) as server,
    ):
        client, form = server.client, {"interface": "lo", "advanced": {"port": sim.port}}
        entry = await add_entry(client, "led_wall", {"next_step_id": "nuvoled"}, form)
        await client.request("POST", "/api/states/sensor.outside", {"state": "21.5"})
        for number in range(PAGES):
            page = {
                "name": f"Page {number}",
                "message": f"{number}: {{{{ states('sensor.outside') }}}} °C",
                "conditions": [{"condition": "template", "value_template": "{{ now().year > 0 }}"}],
            }
            await add_subentry(client, entry, "page", {"next_step_id": "text"}, page)
        await asyncio.sleep(15)  # Home Assistant saves its registries
        lit = await _cpu_share(server, SECONDS)
        await client.call("media_player.turn_off", entity_id=PLAYER)
        dark = await _cpu_share(server, SECONDS / 2)
        detail = f"all of Home Assistant; {dark:.2f} with the wall off"
        report.at_most("% of a core for ten text pages", lit, 1, detail)

        await client.call("media_player.turn_on", entity_id=PLAYER)
        await _turn(client, WARM_UP)
        before = await client.command("probe")
        await _turn(client, TURNS)
        after = await client.command("probe")
        for name in ("MB in use", "thousand Python objects"):
            growth = 100 * (after[name] / before[name] - 1)
            detail = f"{before[name]:.1f} to {after[name]:.1f}"
            report.at_most(f"% growth in {name} over {TURNS:,} turns", growth, 1, detail)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        asyncio.run(measure(result := Report(), Path(temporary)))
    result.finish()
