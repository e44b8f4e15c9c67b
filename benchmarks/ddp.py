"""The CPU that a 128 x 128 DDP frame costs, against LedFx's sender, and the cost of a still."""

import asyncio
import multiprocessing
import socket
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial

import numpy as np
from ledfx_senders.ddp import DDPSender

from custom_components.led_wall.base.level import FULL
from custom_components.led_wall.protocols.ddp.client import DdpWall, Target
from custom_components.led_wall.protocols.ddp.colors import Colors
from custom_components.led_wall.protocols.ddp.output import Address, Output
from custom_components.led_wall.protocols.ddp.sender import FRAME_RATE
from custom_components.led_wall.protocols.display import Frame

from .report import Report

SIZE = (128, 128)
FRAMES = np.random.default_rng(1).integers(0, 256, (30, *SIZE, 3), np.uint8)
GAMMA, LEVEL = Colors(2.2), 128
ROUNDS = 15
PAUSE = 0.003
"""Between frames, so that the receiver keeps up. A dropped packet is cheaper to send."""
STILL_TIME = 10.5


def drain(sock: socket.socket) -> None:
    """Read and drop datagrams, for ever."""
    while True:
        sock.recv(2048)


@contextmanager
def receiver() -> Iterator[Address]:
    """Receive in another process, whose CPU doesn't count."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4 << 20)
        sock.bind(("127.0.0.1", 0))
        process = multiprocessing.get_context("fork").Process(target=drain, args=(sock,))
        process.start()
        try:
            yield sock.getsockname()
        finally:
            process.terminate()
            process.join()


def cost(send: Callable[[Frame], object]) -> float:
    """Return the CPU seconds of sending one frame."""
    spent = 0.0
    for frame in FRAMES:
        start = time.process_time()
        send(frame)
        spent += time.process_time() - start
        time.sleep(PAUSE)
    return spent / len(FRAMES)


def pack_and_send(output: Output, level: int, address: Address, frame: Frame) -> None:
    """Do what the sender's thread does with a frame."""
    output.pack(frame, level)
    output.send(address)
    if output.error:
        raise OSError(output.error)


async def client(address: Address) -> tuple[float, float]:
    """Return the share of a core that the whole client takes for video, and for a still."""
    wall = DdpWall(SIZE, [Target(*address, Output(SIZE, GAMMA))], FRAME_RATE)
    await wall.start()
    await wall.show(FRAMES[0], LEVEL)
    start = time.process_time()
    for frame in (frames := [*FRAMES] * 3):
        await wall.show(frame, LEVEL)
    still_from = time.process_time()
    await asyncio.sleep(STILL_TIME)
    still = (time.process_time() - still_from) / STILL_TIME
    await wall.stop()
    return (still_from - start) * FRAME_RATE / len(frames), still


def measure(report: Report) -> None:
    """Take turns between the senders, and compare them within each round."""
    with (
        receiver() as address,
        closing(DDPSender(FRAMES[0].size, destination=address[0], port=address[1])) as ledfx,
        closing(Output(SIZE, Colors())) as plain,
        closing(Output(SIZE, GAMMA)) as dimmed,
    ):
        senders: list[Callable[[Frame], object]] = [
            lambda frame: ledfx.send(frame.reshape(-1, 3)),
            partial(pack_and_send, plain, FULL, address),
            partial(pack_and_send, dimmed, LEVEL, address),
        ]
        theirs, *ours = zip(*([cost(send) for send in senders] for _ in range(ROUNDS)), strict=True)
        video, still = asyncio.run(client(address))
    targets = {"Packing and sending": 1, "With gamma and dimming": 1.5}
    for (name, limit), costs in zip(targets.items(), ours, strict=True):
        ratio = statistics.median(a / b for a, b in zip(costs, theirs, strict=True))
        detail = " against ".join(f"{statistics.median(c) * 1e6:.0f} µs" for c in (costs, theirs))
        report.at_most(f"{name} / ledfx-senders", ratio, limit, detail)
    report.at_most("A still, % of a core", still * 100, 0.2, f"video takes {video * 100:.2f} %")


if __name__ == "__main__":
    measure(result := Report())
    result.finish()
