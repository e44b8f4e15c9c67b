"""Keep a file showing what a simulated pixel wall shows."""

import asyncio
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Protocol, Self

import numpy as np
from numpy.typing import NDArray
from PIL import Image

type Picture = NDArray[np.uint8]

INTERVAL = 0.2


class PixelSimulator(Protocol):
    """What the pixel walls have in common."""

    @property
    def visible(self) -> Picture:
        """What a viewer sees."""

    async def __aenter__(self) -> Self: ...

    async def __aexit__(self, *exc_info: object) -> None: ...


def save_png(picture: Picture, path: Path) -> None:
    """Save a picture, never leaving half a file at the path."""
    partial = Path(f"{path}.part")
    Image.fromarray(picture).save(partial, "PNG")
    partial.replace(path)


async def _keep(simulator: PixelSimulator, path: Path) -> None:
    saved = simulator.visible
    while True:
        await asyncio.sleep(INTERVAL)
        if not np.array_equal(visible := simulator.visible, saved):
            saved = visible
            try:
                save_png(visible, path)
            except OSError as err:
                print(f"Cannot save the picture: {err}", file=sys.stderr)


@asynccontextmanager
async def with_png[S: PixelSimulator](simulator: S, path: Path | None) -> AsyncIterator[S]:
    """Run a simulator, with its picture in a file if there is a path."""
    if path:
        save_png(simulator.visible, path)
    async with simulator, asyncio.TaskGroup() as tasks:
        keeper = tasks.create_task(_keep(simulator, path)) if path else None
        yield simulator
        if keeper and path:
            keeper.cancel()
            save_png(simulator.visible, path)
