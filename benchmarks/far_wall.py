"""A NuvoLED simulator in a process of its own, so that its work isn't counted as ours."""

import asyncio
import multiprocessing
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing.connection import Connection

from custom_components.led_wall.protocols.display import Size
from custom_components.led_wall.protocols.nuvoled.client import NuvoLedWall
from custom_components.led_wall.protocols.nuvoled.network import Address
from custom_components.led_wall.protocols.nuvoled.sender import Dialect
from custom_components.led_wall.protocols.tiles import Layout, Tile
from simulators.nuvoled import Module, NuvoLedSimulator

SPAWN = multiprocessing.get_context("spawn")


@dataclass(frozen=True)
class FarWall:
    """A handle on a wall that is simulated in another process."""

    size: Size
    port: int
    pipe: Connection

    def client(self) -> NuvoLedWall:
        """Return a client for it."""
        layout = Layout((Tile("000001", *self.size),))
        return NuvoLedWall(Address("lo", self.port), layout, Dialect(), ["000001"])

    def seen(self) -> tuple[int, float]:
        """Return how many frames it has shown, and the shortest gap between two syncs."""
        self.pipe.send("count")
        frames, gap = self.pipe.recv()
        return frames, gap


def _simulate(size: Size, pipe: Connection) -> None:
    async def run() -> None:
        async with NuvoLedSimulator(Module(1, *size), port=0) as sim:
            pipe.send(sim.port)
            while await asyncio.to_thread(pipe.recv):
                pipe.send((sim.frames_shown, min(sim.sync_gaps, default=0)))

    asyncio.run(run())


@contextmanager
def far_wall(size: Size) -> Iterator[FarWall]:
    """Run a wall of one module."""
    pipe, theirs = SPAWN.Pipe()
    (process := SPAWN.Process(target=_simulate, args=(size, theirs), daemon=True)).start()
    try:
        yield FarWall(size, pipe.recv(), pipe)
    finally:
        pipe.send(None)
        process.join()
