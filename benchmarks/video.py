"""The CPU for a looping 1080p video, beside only decoding it and beside the ffmpeg program."""

import asyncio
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from contextlib import closing
from functools import partial
from pathlib import Path

import av
import numpy as np

from custom_components.led_wall.playback.content import Movie
from custom_components.led_wall.protocols.nuvoled.sender import SYNC_GAP
from custom_components.led_wall.render.clip_cache import ClipCache, ClipKey
from custom_components.led_wall.render.fit import Framing
from custom_components.led_wall.render.replay import ReplayReader
from custom_components.led_wall.render.scaler import Scaler
from custom_components.led_wall.render.video import VideoReader

from . import media
from .playback import show, wall
from .report import Report

SECONDS = 4
ROUNDS = 3
SIZE, PICTURE = (384, 256), (384, 216)
"""The wall, and the part of it that the video covers."""


def decoding_cpu(path: Path, *, in_real_time: bool) -> float:
    """Return the CPU seconds of only decoding a video, with PyAV's defaults."""
    start, began = time.process_time(), time.monotonic()
    with av.open(path) as container:
        for frame in container.decode(video=0):
            if in_real_time:
                time.sleep(max(0, began + frame.time - time.monotonic()))
    return time.process_time() - start


def ffmpeg_cpu(program: str, path: Path) -> float:
    """Return the CPU seconds that ffmpeg takes to make the wall's frames in real time."""
    filters = "fps=24,scale={}:{}:flags=area,pad={}:{}:-1:-1".format(*PICTURE, *SIZE)
    command = [program, "-nostdin", "-v", "error", "-re", "-i", str(path), "-vf", filters]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([*command, "-pix_fmt", "rgb24", "-f", "null", "-"], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def worst_psnr(path: Path) -> float:
    """Return the PSNR of the frame that the decoder's shortcuts change most, in dB."""
    scaler, errors = Scaler(Framing(PICTURE), 1), [1e-6]
    reader = VideoReader(path.open("rb"), Framing(PICTURE), 0)
    with av.open(path) as container:
        for exact in container.decode(video=0):
            timed = reader.read(lambda: 0)
            assert timed  # noqa: S101
            errors.append(float(np.mean((timed[1].astype(np.float32) - scaler.fit(exact)) ** 2)))
    reader.close()
    return float(10 * np.log10(255**2 / max(errors)))


def reading_cpu(key: ClipKey, cache: ClipCache) -> float:
    """Return the CPU seconds to make a pass's frames. Without a clock, none is ever dropped."""
    start = time.process_time()
    with closing(ReplayReader(key.source.open("rb"), key, cache)) as reader:
        while reader.read(lambda: 0):
            pass
    return time.process_time() - start


def profile(path: Path, cache: ClipCache) -> None:
    """Print what making the frames costs, without sending them. This holds on a busy machine."""
    key = ClipKey(path, Framing(SIZE), SYNC_GAP)
    for _ in range(ROUNDS):
        cache.clear()
        spent = decoding_cpu(path, in_real_time=False), *(reading_cpu(key, cache) for _ in range(2))
        each = (1000 * seconds / (SECONDS * media.RATE) for seconds in spent)
        line = "     ms a frame, unsent: only decoding {:.2f}, first pass {:.2f}, later pass {:.2f}"
        print(line.format(*each), flush=True)


async def measure(path: Path, ffmpeg: str | None, cache: ClipCache) -> dict[str, list[float]]:
    """Return each figure for each round. Within a round, the contenders take turns."""
    rounds, key = defaultdict(list), ClipKey(path, Framing(SIZE), SYNC_GAP)
    async with wall(SIZE) as (player, far):
        for _ in range(ROUNDS):
            cache.clear()
            rounds["in real time"].append(decoding_cpu(path, in_real_time=True))
            for name in ("first pass", "later pass"):
                before, start = far.seen()[0], time.process_time()
                movie = Movie(partial(ReplayReader, path.open("rb"), key, cache))
                await show(player, movie, repeat=False)
                while player.current:  # noqa: ASYNC110
                    await asyncio.sleep(0.25)
                rounds[name].append(time.process_time() - start)
                shown, gap = far.seen()
                rounds[f"{name} rate"].append((shown - before) / SECONDS)
                rounds["gap"].append(gap)
            rounds["at full speed"].append(decoding_cpu(path, in_real_time=False))
            if ffmpeg:
                rounds["ffmpeg"].append(ffmpeg_cpu(ffmpeg, path))
    return rounds


def main() -> None:
    """Measure, and report the median of the rounds' ratios."""
    path, report = media.video((1920, 1080), SECONDS, 6_000_000), Report()
    ffmpeg = shutil.which("ffmpeg")
    with tempfile.TemporaryDirectory(dir=media.FOLDER) as folder:
        profile(path, cache := ClipCache(Path(folder)))
        rounds = asyncio.run(measure(path, ffmpeg, cache))

    def compare(ours: str, theirs: str, label: str, limit: float) -> None:
        ratios = [a / b for a, b in zip(rounds[ours], rounds[theirs], strict=True)]
        shares = [statistics.median(rounds[name]) / SECONDS for name in (ours, theirs)]
        detail = "{:.2f} to {:.2f}; {:.1%} of a core against {:.1%}".format(
            min(ratios), max(ratios), *shares
        )
        report.at_most(f"CPU for a {ours} / {label}", statistics.median(ratios), limit, detail)

    for name, limit in (("later pass", 0.35), ("first pass", 1.1)):
        for pace in ("in real time", "at full speed"):
            compare(name, pace, f"only decoding {pace}", limit)
        report.at_least(
            f"frames a second in a {name}", statistics.median(rounds[f"{name} rate"]), 24
        )
    if ffmpeg:
        compare("first pass", "ffmpeg", "ffmpeg", 1)
    else:
        report.at_least("ffmpeg programs on the PATH", 0, 1, "Install ffmpeg to compare with it.")
    report.at_least("shortest sync gap, ms", min(rounds["gap"]) * 1000, 40)
    report.at_least("worst frame's PSNR, dB", worst_psnr(path), 38)
    report.finish()


if __name__ == "__main__":
    main()
