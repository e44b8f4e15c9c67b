"""The sender, against the simulator."""

import asyncio
import errno
import socket
import time
from contextlib import asynccontextmanager

import numpy as np
import pytest

from custom_components.led_wall.protocols.ddp import sender as sender_module
from custom_components.led_wall.protocols.ddp.codec import PACKET
from custom_components.led_wall.protocols.ddp.colors import Colors
from custom_components.led_wall.protocols.ddp.output import Output
from custom_components.led_wall.protocols.ddp.sender import Sender
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from simulators.ddp import DdpSimulator
from tests.helpers import noise, until

RAMP = np.arange(256, dtype=np.uint8).repeat(3).reshape(1, 256, 3)


@asynccontextmanager
async def stream(size=(40, 30), *, start_channel=1, rgbw=False):
    async with DdpSimulator(size, port=0, start_channel=start_channel, rgbw=rgbw) as sim:
        output = Output(size, Colors(rgbw=rgbw), start_channel=start_channel)
        output.address = sim.host, sim.port
        sender = Sender([output], ExchangeLog())
        try:
            yield sim, sender
        finally:
            await sender.stop()
    assert not sim.errors


@pytest.mark.parametrize("rgbw", [False, True])
@pytest.mark.parametrize(("size", "channel"), [((1, 1), 1), ((40, 12), 1), ((160, 100), 70001)])
async def test_a_frame_arrives_whole(size, channel, rgbw):
    async with stream(size, start_channel=channel, rgbw=rgbw) as (sim, sender):
        await sender.show(frame := noise(*size), 255)
        await until(lambda: np.array_equal(sim.visible, frame))


async def test_a_still_is_repeated_until_stop_and_show_starts_again(monkeypatch):
    monkeypatch.setattr(sender_module, "REPEAT_INTERVAL", 0.01)
    async with stream() as (sim, sender):
        for _ in range(2):
            sim.timeout, sim.frames_shown = 1, 0
            await sender.show(noise(40, 30), 255)
            await until(lambda: sim.frames_shown > 4)
            await sender.stop()
            sim.timeout = 0.1
            await until(lambda: not sim.visible.any())


async def test_frames_are_paced():
    async with stream() as (_, sender):
        start = time.monotonic()
        for _ in range(6):
            await sender.show(noise(40, 30), 255)
        assert time.monotonic() - start > 5 / 30


async def test_a_cancelled_show_leaves_the_next_frame_in_charge():
    async with stream() as (sim, sender):
        first = asyncio.create_task(sender.show(noise(40, 30), 255))
        await asyncio.sleep(0)
        first.cancel()
        await sender.show(np.full((30, 40, 3), 255, np.uint8), 9)
        await until(lambda: (sim.visible == 9).all())


async def test_packets_go_one_by_one_where_the_kernel_cannot_segment(monkeypatch):
    def sendto(sock, data, address, real=socket.socket.sendto):
        if len(data) > PACKET:
            raise OSError(errno.EIO, "no checksum offload")
        return real(sock, data, address)

    monkeypatch.setattr(socket.socket, "sendto", sendto)
    async with stream() as (sim, sender):
        await sender.show(frame := noise(40, 30), 255)
        await until(lambda: np.array_equal(sim.visible, frame))


@pytest.mark.parametrize(("gamma", "own"), [(1, 1), (2.2, 1), (2.2, 2.2), (2.8, 2.8)])
def test_no_level_but_zero_is_black_and_the_level_is_the_light_of_white(gamma, own):
    for level in range(256):
        sent = Colors(gamma, own).encode(RAMP, level)[::3]
        light = (255 * (sent / 255) ** own).round()
        assert (np.diff(light) >= 0).all()
        assert light[0] == 0
        assert abs(light[255] - level) <= (own > 1)
        assert light[32:].all() if level else not sent.any()


def test_gamma_order_and_white():
    pixel = np.array([[[255, 128, 64]]], np.uint8)
    assert Colors(2.2).encode(pixel, 255).tolist() == [255, 56, 12]
    assert Colors(order="GBR").encode(pixel, 255).tolist() == [128, 64, 255]
    assert Colors(2.2, order="GRB", rgbw=True).encode(pixel, 255).tolist() == [44, 243, 0, 12]


def test_a_still_outlasts_falcon_players_timeout_with_time_to_spare():
    assert DdpSimulator().timeout >= 2 * sender_module.REPEAT_INTERVAL


async def test_the_same_frame_is_dimmed_and_switched_off():
    async with stream() as (sim, sender):
        white = np.full((30, 40, 3), 255, np.uint8)
        for level in (255, 9, 0):
            await sender.show(white, level)
            await until(lambda level=level: (sim.visible == level).all())


async def test_a_late_frame_is_not_followed_at_once():
    async with stream() as (_, sender):
        start = time.monotonic()
        await sender.show(noise(40, 30), 255)
        assert time.monotonic() - start > sender.frame_interval / 2
