"""The sample video, made here so that the repository holds none."""

from pathlib import Path

import av
import numpy as np

WIDTH, HEIGHT = 320, 160
RATE = 20
FRAMES = 4 * RATE


def save_clip(path: Path) -> None:
    """Write waves of colour. Each wave ends where it began, so the loop has no jump."""
    y, x = np.mgrid[:HEIGHT, :WIDTH] / 32
    with av.open(path, "w") as output:
        stream = output.add_stream("mpeg4", RATE)
        stream.width, stream.height, stream.bit_rate = WIDTH, HEIGHT, 1_500_000
        for turn in np.linspace(0, 2 * np.pi, FRAMES, endpoint=False):
            waves = np.sin(x + turn) + np.sin(y - turn) + np.sin(np.hypot(x - 5, y - 2) - turn)
            rgb = 128 + 127 * np.sin(1.3 * waves[..., None] + (0, 2, 4))
            output.mux(stream.encode(av.VideoFrame.from_ndarray(rgb.astype(np.uint8))))
        output.mux(stream.encode())
