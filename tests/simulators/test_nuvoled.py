import asyncio
import io
import socket
import struct

import numpy as np
import pytest
from PIL import Image

from simulators.nuvoled import Module, NuvoLedSimulator
from simulators.png import save_png

# Listed right module first, so that a cut by list order would show.
CONFIG = bytes([120, 2, 32, 4, 2, 2, 2, 4, 1, 2, 2, 2, 0, 2, 3, 1, 2, 2, 0, 0])
PHOTO = np.random.default_rng(1).integers(1, 256, (32, 64, 3), np.uint8)
BGR = PHOTO[..., ::-1].tobytes()


class Master:
    def __init__(self, sim, sock):
        self.sim, self.sock = sim, sock

    async def send(self, message):
        message = bytes(message)
        handled = self.sim.message_counts[message[0]]
        self.sock.sendto(b"$$" + message, ("127.255.255.255", self.sim.port))
        while self.sim.message_counts[message[0]] == handled:  # noqa: ASYNC110
            await asyncio.sleep(0)

    async def receive(self, kind):
        while True:
            data = await asyncio.get_running_loop().sock_recv(self.sock, 2000)
            if data[2] == kind:
                return data

    async def data(self, count, data, pixel_format=10, pad=32, only=None):
        total = -(-len(data) // 1440)
        for index in only or range(total + (pad == 1440)):
            part = data[index * 1440 :][:1440]
            part += bytes(-len(part) % pad)
            header = struct.pack(
                ">BBBHHB", 20, count, pixel_format, index, total, -(-len(part) // 32)
            )
            await self.send(header + part)

    async def show(self, count):
        await self.send([100, (count - 1) % 256])
        await self.send([100, count])

    async def still(self, count, *args, **kwargs):
        await self.data(count, *args, **kwargs)
        await self.show(count)


@pytest.fixture
async def sim():
    modules = Module(0x010203, 32, 32), Module(0x010204, 32, 32, registration_length=8)
    async with NuvoLedSimulator(*modules, port=0, registration_interval=0.05) as simulator:
        yield simulator


@pytest.fixture
async def master(sim):
    with socket.socket(type=socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, b"lo")
        sock.bind(("", sim.port))
        sender = Master(sim, sock)
        await sender.send(CONFIG)
        yield sender


async def test_registration_repeats_until_configured(sim, master):
    await master.send([130, 0])
    long, short = b"$$\x0f\0\x01\x02\x03P4S \x02\x02\x08\x08", b"$$\x0f\0\x01\x02\x04\x68"
    assert [await master.receive(15) for _ in range(6)] == [long, short] * 3
    await master.send(CONFIG)
    assert not any(module.registering for module in sim.modules)
    assert sim.message_counts == {120: 2, 130: 1}


@pytest.mark.parametrize("pad", [1, 32, 1440])
async def test_picture_shows_one_sync_behind(sim, master, pad, tmp_path):
    await master.data(0, BGR, pad=pad)
    await master.send([100, 255])
    await master.data(1, bytes(len(BGR)), pad=pad)
    assert not sim.picture.any()
    await master.send([100, 0])
    assert np.array_equal(sim.modules[1].picture, PHOTO[:, 32:])
    save_png(sim.visible, tmp_path / "wall.png")
    with Image.open(tmp_path / "wall.png") as saved:
        assert np.array_equal(saved, PHOTO)
    await master.send([100, 1])
    assert not sim.picture.any()
    assert (sim.frames_shown, sim.errors) == (2, [])


async def test_rgb565_and_jpeg(sim, master):
    await master.still(1, b"\x00\xf8\xe0\x07\x1f\x00\0\0" * 512, 30)
    assert sim.picture[0, :3].tolist() == [[255, 0, 0], [0, 255, 0], [0, 0, 255]]
    Image.new("RGB", (64, 32), (200, 100, 0)).save(jpeg := io.BytesIO(), "JPEG")
    await master.still(2, jpeg.getvalue(), 20, pad=1)
    assert np.allclose(sim.picture, (200, 100, 0), atol=3)


async def test_lost_packets(sim, master):
    sim.drop_packets = {2}
    await master.still(1, BGR)
    assert (sim.frames_incomplete, sim.frames_shown) == (1, 0)
    sim.drop_packets = {1, 4}
    await master.data(2, BGR)
    await master.send([30, 2, 0, 5, 0])
    assert await master.receive(35) == b"$$\x23\x02\x02\0\x01\0\x04"
    await master.still(2, BGR, only=[1, 4])
    assert np.array_equal(sim.picture, PHOTO)


async def test_state(sim, master):
    await master.still(1, BGR)
    await master.send([140, 1, 50])
    assert np.array_equal(sim.visible, PHOTO // 2)
    await master.send([140, 2, 100])
    assert not np.array_equal(sim.visible[:, :32], sim.visible[:, 32:])
    assert not sim.visible[0].any()
    await master.send([140, 0, 100])
    sim.ignores_state = True
    await master.send([140, 1, 100])
    assert not sim.visible.any()
    assert np.array_equal(sim.picture, PHOTO)


async def test_module_faults(sim, master):
    sim.modules[0].online = False
    await master.still(1, BGR)
    assert not sim.picture[:, :32].any()
    assert sim.picture[:, 32:].all()
    sim.power_cycle(sim.modules[1])
    await master.still(2, BGR)
    assert not sim.picture.any()
    assert sim.modules[1].registering


async def test_bad_messages_are_noted_and_show_nothing(sim, master):
    for message in (CONFIG[:-1], [20, 1], [140, 9, 9], [30, 1]):
        await master.send(message)
    await master.still(1, BGR[:3000])
    await master.still(2, BGR, 20)
    assert (len(sim.errors), sim.frames_shown) == (6, 0)


async def test_hazards(sim, master):
    await master.data(1, BGR)
    for count in (0, 1):
        await asyncio.sleep(0.045)
        await master.send([100, count])
    assert not sim.hazards
    assert sim.sync_gaps[0] >= 0.04
    for message in ([140, 1, 0], [155, 0], [127, 255]):
        await master.send(message)
    assert len(sim.hazards) == 3
    for _ in range(5):
        await master.still(2, BGR, only=[0])
    assert any("apart" in hazard for hazard in sim.hazards)
    assert any("after data" in hazard for hazard in sim.hazards)
