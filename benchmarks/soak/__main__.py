"""Run the soak. It needs the right to open a packet socket, for the PRON wall on loopback."""

import argparse
import asyncio
import random
import shutil
import tempfile
import time
from collections import Counter
from contextlib import AsyncExitStack, suppress
from pathlib import Path

from benchmarks import media
from benchmarks.report import Report
from scripts.hass.client import Client
from scripts.hass.flow import add_entry
from scripts.hass.process import HarnessError
from scripts.hass.server import run_home_assistant

from .walls import Wall, start_walls

ROUNDS = 5
RECOVERY_TIME = 60
SLACK = {"MB in use": 0.02, "thousand Python objects": 0.01, "MB resident": 0.1}
"""Resident memory includes what is freed but lies between blocks in use, and comes and goes."""
CONTENT: list[tuple[str, dict[str, object]]] = [
    ("show_text", {"message": "Open all night " * 5, "scroll": True}),
    ("show_image", {"media": "media/clip.mp4", "caption": "A caption that scrolls"}),
    ("show_image", {"media": "media/clip.gif"}),
    ("show_image", {"media": "media/missing.png"}),
]


class User:
    """Keeps asking things of one wall while it fails, and remembers the last that was taken."""

    def __init__(self, client: Client, wall: Wall, entry: str, seed: int) -> None:
        self.faults: Counter[str] = Counter()
        self.wall = wall
        self._client, self._entry, self._chance = client, entry, random.Random(seed)
        self._light = f"light.{wall.name}"
        self._asked: tuple[int, tuple[int, int, int]] = (0, (0, 0, 0))

    async def _play(self) -> None:
        chance = self._chance
        action, data = chance.choice(CONTENT)
        notice = {"duration": 1} if chance.random() < 0.4 else {}
        player = f"media_player.{self.wall.name}"
        await self._client.call(f"led_wall.{action}", entity_id=player, **data, **notice)

    async def _ask(self) -> None:
        """Ask for a level and a colour until Home Assistant takes it, as an automation can."""
        chance = self._chance
        level, color = chance.randrange(256), (chance.randrange(256), 99, 255)
        fill = {"rgb_color": color} if self.wall.takes_content else {}
        fade = {"transition": chance.choice([0, 0, 2])}
        for _ in range(RECOVERY_TIME):
            with suppress(HarnessError):
                await self._client.call(
                    "light.turn_on", entity_id=self._light, brightness=level, **fill, **fade
                )
                state = await self._client.request("GET", f"/api/states/{self._light}")
                if state["state"] != "unavailable":
                    self._asked = (level, color)
                    return
            await asyncio.sleep(1)
        raise HarnessError(f"{self.wall.name} takes no more commands")

    async def _fail(self) -> str:
        name = self._chance.choice([*self.wall.faults, "reload"])
        self.faults[name] += 1
        if name == "reload":
            await self._client.request(
                "POST", f"/api/config/config_entries/entry/{self._entry}/reload"
            )
        else:
            await self.wall.faults[name](self._chance.uniform(0.2, 4))
        return name

    async def _use(self) -> None:
        await asyncio.sleep(self._chance.uniform(0, 1))
        with suppress(HarnessError):
            if self.wall.takes_content:
                await self._play()
            else:
                await self._client.call("light.toggle", entity_id=self._light, transition=1)

    async def run(self, seconds: float) -> bool:
        """Go through one round. Return whether the wall then shows the last thing asked of it."""
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            await asyncio.gather(self._fail(), self._use())
        # Faults come before the last request and after it.
        await self._ask()
        fault = await self._fail()
        steady = 0
        for _ in range(RECOVERY_TIME):
            await asyncio.sleep(1)
            state = await self._client.request("GET", f"/api/states/{self._light}")
            right = self.wall.shows(*self._asked) and state["state"] != "unavailable"
            if (steady := steady + 1 if right else 0) == 3:
                return True
        report = await self._client.request("GET", f"/api/diagnostics/config_entry/{self._entry}")
        print(f"After {fault}, {self.wall.name} doesn't show {self._asked}: {state}")
        print(report["data"]["wall"])
        return False


def _prepare(folder: Path) -> None:
    (components := folder / "custom_components").mkdir()
    (components / "led_wall").symlink_to(Path(__file__).parents[2] / "custom_components/led_wall")
    (components / "probe").symlink_to(Path(__file__).with_name("probe"))
    (folder / "media").mkdir()
    shutil.copy(media.video((320, 180), 60, 300_000), folder / "media/clip.mp4")
    shutil.copy(media.gif((128, 128), 300), folder / "media/clip.gif")


async def soak(report: Report, folder: Path, minutes: float) -> None:
    """After each round of faults, check the walls and count what Home Assistant holds."""
    async with AsyncExitStack() as stack:
        walls = await start_walls(stack, folder)
        server = await stack.enter_async_context(run_home_assistant(folder, config={"probe": {}}))
        client, wrong, held = server.client, 0, []
        users = [
            User(client, wall, await add_entry(client, "led_wall", *wall.answers), seed)
            for seed, wall in enumerate(walls)
        ]
        for _ in range(ROUNDS):
            results = await asyncio.gather(*(user.run(minutes * 60 / ROUNDS) for user in users))
            wrong += results.count(False)
            probes = [await asyncio.sleep(0.3, await client.command("probe")) for _ in range(3)]
            held.append({name: min(probe[name] for probe in probes) for name in probes[0]})
    faults = sum((user.faults for user in users), Counter[str]())
    report.at_least("faults", faults.total(), 200, str(dict(faults)))
    report.at_most(f"walls that were wrong after one of {ROUNDS} rounds", wrong, 0)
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
    length = parser.parse_args().minutes
    with tempfile.TemporaryDirectory() as temporary:
        _prepare(Path(temporary))
        asyncio.run(soak(result := Report(), Path(temporary), length))
    result.finish()
