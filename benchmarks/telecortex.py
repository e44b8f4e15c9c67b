"""The cost of a 1,096-LED frame, and how much of a 57600 baud line a wall gets."""

import asyncio
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

from custom_components.led_wall.protocols.placement import Placement
from custom_components.led_wall.protocols.streams import SerialPort
from custom_components.led_wall.protocols.telecortex.client import TeleCortexWall
from custom_components.led_wall.protocols.telecortex.link import Board
from custom_components.led_wall.protocols.telecortex.painter import Painter
from simulators.telecortex import TeleCortexSimulator
from simulators.telecortex.firmware import STOCK_PANELS

from .report import Report

BAUD = 57600
CHANCE = np.random.default_rng(1)
FRAMES = CHANCE.integers(0, 256, (9, 128, 128, 3), np.uint8)
PLACEMENT = Placement((128, 128), CHANCE.integers(0, 128 * 128, sum(STOCK_PANELS)))


def measure_encoding(report: Report) -> None:
    """Sample, dim, compare and encode a frame in which every LED changes."""
    painter = Painter(STOCK_PANELS, PLACEMENT, "RGB")
    held, _ = painter.paint(FRAMES[0], 200, None)
    times = timeit.repeat(lambda: painter.paint(FRAMES[1], 200, held), number=200, repeat=9)
    report.at_most("ms to sample and encode a frame", float(np.median(times)) / 200 * 1000, 0.5)


async def measure_line(report: Report, path: Path) -> None:
    """Send such frames, against the line time of their pixel lines alone."""
    lines = Painter(STOCK_PANELS, PLACEMENT, "RGB").paint(FRAMES[0], 255, None)[1]
    least = sum(map(len, lines)) * 10 / BAUD
    async with TeleCortexSimulator(path, baud=BAUD, line_rate=BAUD):
        wall = TeleCortexWall(SerialPort(str(path), BAUD), Board(0, STOCK_PANELS), PLACEMENT, "RGB")
        await wall.start()
        start = time.perf_counter()
        for frame in FRAMES:
            await wall.show(frame, 255)
        each = (time.perf_counter() - start) / len(FRAMES)
        await wall.stop()
    detail = f"{1 / each:.2f} frames a second of {1 / least:.2f}"
    report.at_least("% of the line that carries pixel lines", 100 * least / each, 90, detail)


if __name__ == "__main__":
    measure_encoding(result := Report())
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(measure_line(result, Path(folder) / "tty"))
    result.finish()
