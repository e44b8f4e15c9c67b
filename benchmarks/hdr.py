"""The CPU time of HDR video, from file to wall frame, against the same clip tagged as SDR."""

import statistics
import time
from pathlib import Path

from custom_components.led_wall.protocols.display import Size
from custom_components.led_wall.render.fit import Framing
from custom_components.led_wall.render.video import VideoReader

from . import media
from .report import Report

TRANSFERS = {"SDR": 1, "HLG": 18, "PQ": 16}
ROUNDS = 5


def cpu_for_a_frame(path: Path, size: Size) -> float:
    """Return the mean CPU seconds for a frame, without those for opening the file."""
    reader = VideoReader(path.open("rb"), Framing(size), 0)
    reader.read(lambda: 0)
    start, count = time.process_time(), 0
    while reader.read(lambda: 0):
        count += 1
    spent = time.process_time() - start
    reader.close()
    return spent / count


def measure(report: Report, size: Size) -> None:
    """Play the clips by turns, so that a change in the machine's load meets them all."""
    paths = {name: media.phone_video(transfer) for name, transfer in TRANSFERS.items()}
    rounds = [
        {name: cpu_for_a_frame(path, size) for name, path in paths.items()} for _ in range(ROUNDS)
    ]
    sdr = statistics.median(spent["SDR"] for spent in rounds)
    for name in ("HLG", "PQ"):
        ratio = statistics.median(spent[name] / spent["SDR"] for spent in rounds)
        detail = f"SDR takes {sdr * 1000:.1f} ms a frame"
        report.at_most(f"CPU for {name} / SDR on {size[0]} x {size[1]}", ratio, 1.3, detail)


if __name__ == "__main__":
    measure(result := Report(), (128, 64))
    measure(result, (384, 256))
    result.finish()
