"""Event loop lag, idle cost and memory, with the player and the NuvoLED client."""

import asyncio
import statistics
import time
from collections.abc import AsyncIterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path
from typing import override

from custom_components.led_wall.playback.clock import Clock
from custom_components.led_wall.playback.content import Content, Movie, Text
from custom_components.led_wall.playback.player import Player
from custom_components.led_wall.playback.showing import Item
from custom_components.led_wall.protocols.display import Size
from custom_components.led_wall.protocols.nuvoled.sender import SYNC_GAP
from custom_components.led_wall.render.animation import AnimationReader
from custom_components.led_wall.render.caption import Caption
from custom_components.led_wall.render.fit import Framing
from custom_components.led_wall.render.text import TextStyle, lay_out
from custom_components.led_wall.render.video import VideoReader

from . import media
from .far_wall import SPAWN, FarWall, far_wall
from .report import Report

SECONDS = 10


@asynccontextmanager
async def wall(size: Size) -> AsyncIterator[tuple[Player, FarWall]]:
    """Yield a dimmed wall."""
    with far_wall(size) as far:
        player = Player(display := far.client(), lambda: None)
        await display.start()
        player.start()
        player.set_level(128, on=True, wake_level=128)
        yield player, far
        await player.stop()
        await display.stop()


def movie(path: Path, size: Size) -> Movie:
    """Return a file as content."""
    reader = AnimationReader if path.suffix == ".gif" else VideoReader
    return Movie(lambda: reader(path.open("rb"), Framing(size), SYNC_GAP))


async def show(
    player: Player, content: Content, caption: Caption | None = None, *, repeat: bool = True
) -> None:
    """Put content on a wall."""
    item = Item(content, caption=caption, repeat=repeat)
    await player.show(lambda: asyncio.sleep(0, item), player.content, player.ticket())


async def loop_lag() -> float:
    """Return the 99th percentile of how late a short sleep ends, in ms."""
    lags, end = [], time.perf_counter() + SECONDS
    while (start := time.perf_counter()) < end:
        await asyncio.sleep(0.005)
        lags.append((time.perf_counter() - start - 0.005) * 1000)
    return statistics.quantiles(lags, n=100)[98]


async def measure_loop(report: Report) -> None:
    """Run four walls of 256 x 128: still, and then with video, a GIF, text and a caption."""
    size, message = (256, 128), "A message that is far too long to fit. " * 9
    video, gif = media.video((640, 360), SECONDS, 1_000_000), media.gif((128, 128), 300)
    async with AsyncExitStack() as stack:
        players = [(await stack.enter_async_context(wall(size)))[0] for _ in range(4)]
        for player in players:
            await show(player, Text(lay_out("Open", size, TextStyle(), SYNC_GAP)))
        start = time.process_time()
        await asyncio.sleep(2 * SECONDS)
        share = (time.process_time() - start) / (2 * SECONDS) / len(players)
        report.at_most("a still wall, % of a core", share * 100, 1)
        still = await loop_lag()
        await show(players[0], movie(video, size))
        await show(players[1], movie(gif, size))
        await show(players[2], Text(lay_out(message, size, TextStyle(scroll=True), SYNC_GAP)))
        await show(players[3], movie(video, size), Caption(message, size, SYNC_GAP))
        moving = await loop_lag()
    detail = f"from {still:.1f} to {moving:.1f} ms"
    report.at_most("rise in the loop's 99th percentile lag, ms", moving - still, 5, detail)


class _Hurry(Clock):
    """Jumps to each frame's time, so that all are decoded and none is waited for."""

    moment = 0.0

    @override
    def now(self) -> float:
        return self.moment

    @override
    async def until(self, moment: float) -> None:
        self.moment = moment


def peak_memory(path: Path) -> float:
    """Play a file to its end, and return the most memory that this process has had, in MB."""
    asyncio.run(movie(path, (256, 128)).play(_Hurry(), lambda _: None))
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def measure_memory(report: Report) -> None:
    """Play each file in a new process."""
    files = {
        "ten-minute video": [media.video((320, 180), seconds, 300_000) for seconds in (60, 600)],
        "3,000-frame GIF": [media.gif((128, 128), count) for count in (300, 3000)],
    }
    with ProcessPoolExecutor(1, SPAWN, max_tasks_per_child=1) as pool:
        for name, paths in files.items():
            short, long = pool.map(peak_memory, paths)
            detail = f"{long:.1f} MB against {short:.1f} MB"
            report.at_most(f"memory for a {name} / a tenth of it", long / short, 1.1, detail)


if __name__ == "__main__":
    asyncio.run(measure_loop(result := Report()))
    measure_memory(result)
    result.finish()
