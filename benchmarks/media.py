"""Generated videos and animations, kept in the checkout's cache."""

from collections.abc import Iterator
from pathlib import Path

import av
import numpy as np
from numpy.typing import NDArray
from PIL import Image

FOLDER = Path(__file__).parents[1] / ".cache" / "benchmarks"
RATE = 25
BT2020 = 9


def _pan(size: tuple[int, int], count: int) -> Iterator[NDArray[np.uint8]]:
    """Yield a pan across clouds with fine grain, under a patch that moves the other way."""
    width, height = size
    chance = np.random.default_rng(1)

    def noise(cell: int) -> NDArray[np.float32]:
        coarse = chance.integers(0, 256, (2 * height // cell, 2 * width // cell, 3), np.uint8)
        fine = Image.fromarray(coarse).resize((2 * width, 2 * height), Image.Resampling.BICUBIC)
        return np.asarray(fine, np.float32)

    world = (noise(64) * 0.7 + noise(8) * 0.2 + noise(2) * 0.1).astype(np.uint8)
    for index in range(count):
        x, y = index * 5 % width, index * 2 % height
        frame = world[y : y + height, x : x + width].copy()
        frame[height // 3 : height // 2] = world[: height // 2 - height // 3, width - x :][
            :, :width
        ]
        yield frame


def video(size: tuple[int, int], seconds: int, bit_rate: int) -> Path:
    """Return an H.264 file."""
    path = FOLDER / f"{size[0]}x{size[1]}-{seconds}s.mp4"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        with av.open(part := path.with_suffix(".part"), "w", "mp4") as output:
            stream = output.add_stream("libx264", RATE, {"preset": "veryfast"})
            stream.width, stream.height, stream.bit_rate = *size, bit_rate
            for frame in _pan(size, seconds * RATE):
                output.mux(stream.encode(av.VideoFrame.from_ndarray(frame)))
            output.mux(stream.encode())
        part.rename(path)
    return path


def phone_video(transfer: int) -> Path:
    """Return 1080p in 10-bit HEVC. Only the tag for the transfer function differs between files."""
    path = FOLDER / f"phone-{transfer}.mov"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        options = {"preset": "ultrafast", "x265-params": "log-level=none"}
        with av.open(part := path.with_suffix(".part"), "w", "mov") as output:
            stream = output.add_stream("libx265", RATE, options)
            stream.width, stream.height, stream.bit_rate = 1920, 1080, 8_000_000
            stream.pix_fmt, codec = "yuv420p10le", stream.codec_context
            codec.colorspace, codec.color_primaries, codec.color_trc = BT2020, BT2020, transfer
            for frame in _pan((1920, 1080), RATE):
                output.mux(stream.encode(av.VideoFrame.from_ndarray(frame)))
            output.mux(stream.encode())
        part.rename(path)
    return path


def gif(size: tuple[int, int], count: int) -> Path:
    """Return an animation."""
    path = FOLDER / f"{size[0]}x{size[1]}-{count}.gif"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        first, *rest = (Image.fromarray(frame[..., 0]) for frame in _pan(size, count))
        first.save(path, save_all=True, append_images=rest, duration=1000 // RATE)
    return path
