"""Start the newest Home Assistant on loopback, with simulated walls. Ctrl-C stops everything."""

import argparse
import asyncio
import shutil
import signal
import sys
from contextlib import AsyncExitStack, suppress
from pathlib import Path

from homeassistant.const import __version__

from scripts.hass.client import PASSWORD, USERNAME, Client
from scripts.hass.flow import add_entry
from scripts.hass.process import HarnessError, free_port
from scripts.hass.server import Server, run_home_assistant
from scripts.hass.sun import BY_THE_SUN, morning, move_home

from .content import save_media, show_content
from .dashboard import create_dashboard
from .stage import CONFIG, prepare_automations, serve, simulate_stage
from .walls import STAGE, WALLS, LeftOutError, Link, Wall, simulate

ROOT = Path(__file__).parents[2]


def _prepare(port: int) -> Path:
    """Return an empty folder for this run, with the integration and sample media in it."""
    # Checked first, because the folder may belong to a demo that is still running.
    try:
        free_port(port)
    except HarnessError as error:
        raise HarnessError(f"{error} Choose another: scripts/demo --port 8124") from error
    folder = ROOT / ".cache" / f"demo-{port}"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "media").mkdir(parents=True)
    (folder / "custom_components").symlink_to(ROOT / "custom_components")
    prepare_automations(folder, ROOT / "blueprints")
    save_media(folder / "media")
    return folder


async def _add(client: Client, wall: Wall, link: Link) -> str:
    """Add a wall through its config flow, name it, and give it content if it is a pixel wall."""
    by_step = {}
    if wall is STAGE:
        by_step = BY_THE_SUN
    entry = await add_entry(
        client, "led_wall", {"next_step_id": wall.menu}, link.form, *wall.answers, by_step=by_step
    )
    await client.command("config_entries/update", entry_id=entry, title=wall.name)
    entities = await client.entities(entry)
    light = next(entity for entity in entities if entity["entity_id"].startswith("light."))
    device = light["device_id"]
    await client.command("config/device_registry/update", device_id=device, name_by_user=wall.name)
    if link.picture:
        await client.call("light.turn_on", entity_id=light["entity_id"])
        await show_content(client, wall, entry, device)
    return entry


def _announce(server: Server, links: dict[Wall, Link]) -> None:
    print(f"\nOpen {server.client.url} and log in as {USERNAME}, password {PASSWORD}.")
    print("\nTo try the setup: Settings > Devices & services > Add integration > LED Wall")
    for wall, link in links.items():
        if wall.spare:
            print(f"  {wall.name}: {link.hint}")
    print("\nWhat the simulated pixel walls show:")
    for wall, link in links.items():
        if link.picture:
            print(f"  {wall.name}: {link.picture}")
    print(f"\n{STAGE.name} dims by the sun. On the dashboard, run Sunset, then Power cut.")
    print("To get a repair, run Pull a cabinet.")
    print(f"\nLog: {server.log}\nCtrl-C stops everything.", flush=True)


async def _run(folder: Path, port: int) -> None:
    if task := asyncio.current_task():
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, task.cancel)

    print(f"Starting the simulators and Home Assistant {__version__}", flush=True)
    async with AsyncExitStack() as stack:
        links = {STAGE: STAGE.link(STAGE, folder)}
        stage = await stack.enter_async_context(simulate_stage(links[STAGE]))
        for wall in WALLS:
            try:
                links[wall] = await stack.enter_async_context(simulate(wall, folder))
            except LeftOutError as reason:
                print(f"Leaving out {wall.name}: {reason}", flush=True)
        server = await stack.enter_async_context(
            run_home_assistant(folder, port=port, config=CONFIG)
        )
        await move_home(server.client, morning())
        entries = {}
        for wall, link in links.items():
            if not wall.spare:
                print(f"Adding {wall.name}", flush=True)
                entries[wall.name] = await _add(server.client, wall, link)
        await create_dashboard(server.client, entries)
        _announce(server, links)
        await serve(server, stage)


def main() -> None:
    """Run the demo until it is told to stop."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("--port", type=int, default=8123, help="Home Assistant's (default: 8123)")
    port = parser.parse_args().port
    try:
        with suppress(asyncio.CancelledError):
            asyncio.run(_run(_prepare(port), port))
    except HarnessError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
