"""How long the card takes to redraw a wall of 1,000 cabinets, in Chromium."""

import asyncio
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from scripts.hass.browser import chromium, logged_in_page
from scripts.hass.flow import add_entry
from scripts.hass.server import run_home_assistant
from simulators.novastar import NovaStarSimulator, SendingCard

from .report import Report

# Reading offsetHeight forces style and layout, so the times include them.
TIMES = """(card) => {
    const root = card.shadowRoot;
    const time = (action) => Array.from({ length: 21 }, (_, index) => {
        const start = performance.now();
        action(index);
        root.querySelector(".wall").offsetHeight;
        return performance.now() - start;
    });
    const hass = document.querySelector("home-assistant").hass;
    const press = (key) => new KeyboardEvent("keydown", { key, bubbles: true });
    return {
        "any state change": time(() => { card.hass = { ...hass }; }),
        "an arrow key": time(() => root.querySelector(".cell").dispatchEvent(press("ArrowRight"))),
        "a tap": time((index) => root.querySelectorAll(".cell")[index].click()),
        "recolouring all": time((index) => root.querySelectorAll(".chip")[1 - index % 2].click()),
    };
}"""
LIMITS = {"any state change": 16, "an arrow key": 16, "a tap": 100, "recolouring all": 100}
"""In ms: one frame for actions that repeat quickly, and a delay that feels instant for the rest."""


async def measure(report: Report, folder: Path) -> None:
    """Show a wall of 40 x 25."""
    (folder / "custom_components").symlink_to(Path(__file__).parents[1] / "custom_components")
    async with (
        NovaStarSimulator(SendingCard([250] * 4, model=0x1101), absent_delay=0) as sim,
        run_home_assistant(folder) as server,
        chromium(shutil.which("chromium") or sys.exit("This needs chromium.")) as browser,
    ):
        for index, cabinet in enumerate(sim.cabinets):
            cabinet.temperature = 58 - index // 40 - abs(index % 40 - 20) / 2
        sim.cabinets[333].temperature = 80
        form = {"host": sim.host, "port": sim.port}
        await add_entry(server.client, "led_wall", {"next_step_id": "novastar_network"}, form)
        card = {"type": "custom:led-wall-card", "entity": "light.novastar_wall", "columns": 40}
        await server.client.save_dashboard("a-b", {"cards": [card]})
        page = await logged_in_page(browser, server.client)
        await page.goto(f"{server.client.url}/a-b/0")
        await page.locator(".wall .cell").nth(999).wait_for(timeout=90_000)
        await asyncio.sleep(5)
        for name, times in (await page.locator("led-wall-card").evaluate(TIMES)).items():
            report.at_most(f"ms for {name}", statistics.median(times), LIMITS[name])
        await server.stop()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        asyncio.run(measure(result := Report(), Path(temporary)))
    result.finish()
