"""The CPU that one 512 x 192 frame costs, against a loop that only sends its 205 packets."""

import asyncio
import socket
import statistics
import time

import numpy as np

from custom_components.led_wall.protocols.nuvoled.picture import PACKET, Packer, PixelFormat

from .far_wall import FarWall, far_wall
from .report import Report

BROADCAST = "127.255.255.255"
FRAMES = np.random.default_rng(1).integers(0, 256, (50, 192, 512, 3), np.uint8)
LEVEL = 128
ROUNDS = 7


def bare_loop(port: int) -> float:
    """Return the CPU seconds of sending one frame's packets, ready made."""
    packer, address = Packer(PixelFormat.RGB888, "RGB"), (BROADCAST, port)
    frames = []
    for count, frame in enumerate(FRAMES):
        data = bytes(packer.pack(frame, LEVEL, count))
        frames.append([data[start : start + PACKET] for start in range(0, len(data), PACKET)])
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, b"lo")
        start = time.process_time()
        for packets in frames:
            for packet in packets:
                sock.sendto(packet, address)
            time.sleep(0.04)
        return (time.process_time() - start) / len(FRAMES)


async def client(far: FarWall) -> float:
    """Return the CPU seconds, in all threads, of dimming, packing and sending one frame, paced."""
    wall = far.client()
    await wall.start()
    await wall.show(FRAMES[-1], LEVEL)
    start = time.process_time()
    for frame in FRAMES:
        await wall.show(frame, LEVEL)
    spent = time.process_time() - start
    await wall.stop()
    return spent / len(FRAMES)


def measure(report: Report) -> None:
    """Take turns between the two, with the simulator receiving both."""
    with far_wall((512, 192)) as far:
        rounds = [(asyncio.run(client(far)), bare_loop(far.port)) for _ in range(ROUNDS)]
    ours, bare = map(statistics.median, zip(*rounds, strict=True))
    detail = f"{ours * 1000:.2f} ms against {bare * 1000:.2f} ms"
    report.at_most("CPU for a frame / bare loop", ours / bare, 1.3, detail)


if __name__ == "__main__":
    measure(result := Report())
    result.finish()
