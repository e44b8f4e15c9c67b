"""The CPU that one 512 x 192 frame costs, against a loop that only sends as many packets."""

import asyncio
import socket
import statistics
import time

import numpy as np

from custom_components.led_wall.protocols.nuvoled.client import NuvoLedWall
from custom_components.led_wall.protocols.nuvoled.network import Address
from custom_components.led_wall.protocols.nuvoled.picture import PACKET
from custom_components.led_wall.protocols.nuvoled.sender import Dialect
from custom_components.led_wall.protocols.tiles import Layout, Tile

from .report import Report

BROADCAST = "127.255.255.255"
PACKETS = 205
FRAMES = 50
ROUNDS = 7


def bare_loop(port: int) -> float:
    """Return the CPU seconds of sending one frame's packets, ready made."""
    packets, address = [bytes(PACKET)] * PACKETS, (BROADCAST, port)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, b"lo")
        start = time.process_time()
        for _ in range(FRAMES):
            for packet in packets:
                sock.sendto(packet, address)
            time.sleep(0.04)
        return (time.process_time() - start) / FRAMES


async def client(port: int) -> float:
    """Return the CPU seconds, in all threads, of dimming, packing and sending one frame, paced."""
    wall = NuvoLedWall(Address("lo", port), Layout((Tile("000001", 512, 192),)), Dialect(), ())
    frames = np.random.default_rng(1).integers(0, 256, (FRAMES, 192, 512, 3), np.uint8)
    await wall.start()
    await wall.show(frames[-1], 128)
    start = time.process_time()
    for frame in frames:
        await wall.show(frame, 128)
    spent = time.process_time() - start
    await wall.stop()
    return spent / FRAMES


def measure(report: Report) -> None:
    """Take turns between the two, with a receiver on the port."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as receiver:
        receiver.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        receiver.bind((BROADCAST, 0))
        port = receiver.getsockname()[1]
        rounds = [(asyncio.run(client(port)), bare_loop(port)) for _ in range(ROUNDS)]
    ours, bare = map(statistics.median, zip(*rounds, strict=True))
    detail = f"{ours * 1000:.2f} ms against {bare * 1000:.2f} ms"
    report.at_most("CPU for a frame / bare loop", ours / bare, 1.5, detail)


if __name__ == "__main__":
    measure(result := Report())
    result.finish()
