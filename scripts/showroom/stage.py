"""The NovaStar wall that dims by the sun, and what the dashboard can do to it."""

import asyncio
import shutil
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from itertools import cycle
from pathlib import Path

from aiohttp import ClientError, WSMessageTypeError

from scripts.hass.client import Client
from scripts.hass.process import HarnessError
from scripts.hass.server import Server
from scripts.hass.sun import evening, morning, move_home
from simulators.novastar import NovaStarSimulator, SendingCard

from .walls import STAGE, Link

EVENT = "demo_request"
AUTOMATIONS = Path("automations.yaml")
SCRIPTS = {
    name: {"alias": alias, "icon": icon, "sequence": {"event": EVENT, "event_data": {"name": name}}}
    for name, alias, icon in (
        ("sunset", "Sunset", "mdi:weather-sunset-down"),
        ("sunrise", "Sunrise", "mdi:weather-sunset-up"),
        ("power_cut", "Power cut", "mdi:power-plug-off"),
        ("pull_cabinet", "Pull a cabinet", "mdi:lan-disconnect"),
        ("return_cabinet", "Return the cabinet", "mdi:lan-connect"),
    )
}
CONFIG = {"sun": {}, "script": SCRIPTS, "automation": AUTOMATIONS}
SETUP_SAVE_SECONDS = 12
"""Home Assistant stores new devices and entities ten seconds after the last change."""


def prepare_automations(folder: Path, blueprints: Path) -> None:
    """Put the blueprints in a configuration folder, and a file for the automation editor."""
    shutil.copytree(blueprints, folder / "blueprints")
    (folder / AUTOMATIONS).write_text("[]")


@asynccontextmanager
async def simulate_stage(link: Link) -> AsyncIterator[NovaStarSimulator]:
    """Run the wall's simulator."""
    sender = SendingCard([6, 6, 6, 6], model=0x1101)
    sender.lux = 420
    drifting = asyncio.create_task(_drift_temperatures(sender))
    try:
        async with NovaStarSimulator(sender, port=link.form["port"]) as sim:
            yield sim
    finally:
        drifting.cancel()


async def _drift_temperatures(sender: SendingCard) -> None:
    """Warm and cool the cabinets, so that the map and the pages have a sensor that changes."""
    for rise in cycle((*range(8), *range(8, 0, -1))):
        for index, cabinet in enumerate(sender.cabinets):
            cabinet.temperature = 36 + (index * 3 % 16 + rise) / 2
        await asyncio.sleep(10)


async def _carry_out(request: str, client: Client, sim: NovaStarSimulator) -> None:
    # The last of its chain, so that it takes no other cabinet with it.
    cabinet = sim.cabinets[-1]
    match request:
        case "sunset":
            await move_home(client, evening())
        case "sunrise":
            await move_home(client, morning())
        case "pull_cabinet":
            cabinet.online = False
            print("A cabinet is pulled. In just over a minute, see Settings > Repairs", flush=True)
        case "return_cabinet":
            cabinet.power_cycle()
            cabinet.online = True
            print("The cabinet is back, at its saved level", flush=True)


async def _until_power_cut(client: Client, sim: NovaStarSimulator) -> None:
    """Carry out the dashboard's requests, through restarts, until one is for a power cut."""
    while True:
        with suppress(ClientError, ConnectionError, HarnessError, WSMessageTypeError):
            async with client.events(EVENT) as requests:
                async for request in requests:
                    if request["name"] == "power_cut":
                        return
                    await _carry_out(request["name"], client, sim)
        await asyncio.sleep(1)


async def _print_levels(sim: NovaStarSimulator) -> None:
    """Say what the cabinets really show, which may not be what Home Assistant believes."""
    last = None
    while True:
        lit = [cabinet for cabinet in sim.cabinets if cabinet.online and not cabinet.blackout]
        level = max((cabinet.brightness for cabinet in lit), default=0)
        if level != last:
            print(f"{STAGE.name}'s brightest cabinet is at {level / 255:.0%}", flush=True)
        last = level
        await asyncio.sleep(1)


async def serve(server: Server, sim: NovaStarSimulator) -> None:
    """Serve until Home Assistant is shut down. A power cut hits both it and the wall."""
    printing = asyncio.create_task(_print_levels(sim))
    setup_saved = time.monotonic() + SETUP_SAVE_SECONDS
    try:
        while await _serve_until_power_cut(server, sim):
            await asyncio.sleep(setup_saved - time.monotonic())
            print(f"Power cut: Home Assistant is killed, and {STAGE.name} restarts", flush=True)
            await server.kill()
            sim.power_cycle()
            await server.start()
            print("Home Assistant is back", flush=True)
    finally:
        printing.cancel()


async def _serve_until_power_cut(server: Server, sim: NovaStarSimulator) -> bool:
    """Return true at a power cut, and false if Home Assistant is shut down first."""
    serving = asyncio.create_task(server.serve())
    cut = asyncio.create_task(_until_power_cut(server.client, sim))
    try:
        done, _ = await asyncio.wait((serving, cut), return_when=asyncio.FIRST_COMPLETED)
    finally:
        serving.cancel()
        cut.cancel()
    for task in done:
        task.result()
    return serving not in done
