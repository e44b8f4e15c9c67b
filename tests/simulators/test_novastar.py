import asyncio
import json
import struct
import time
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import pytest
import serialx

from simulators.novastar import (
    FunctionCard,
    MonitorCard,
    Mth300,
    NovaStarSimulator,
    Ns048c,
    SendingCard,
)
from tests.helpers import until

VECTORS = {
    vector["name"]: vector
    for vector in json.loads(
        (Path(__file__).parents[1] / "fixtures/novastar_vectors.json").read_text()
    )
}
BRIGHTNESS = 0x02000001
BIT_ERRORS = 0x0200014A
FEATURES = 0x02000220
EVERY = {"port": 0xFF, "board": 0xFFFF}


def packet(name, part="request"):
    return bytes.fromhex(VECTORS[name][part])


def request(kind, address, payload, *, to=0, port=0, board=0):
    """Build a read of `payload` bytes, or a write if it is bytes."""
    write = isinstance(payload, bytes)
    data, length = (payload, len(payload)) if write else (b"", payload)
    body = struct.pack("<6BHBxIH", 0, 1, 0xFE, to, kind, port, board, write, address, length) + data
    return b"\x55\xaa" + body + struct.pack("<H", (0x5555 + sum(body)) & 0xFFFF)


class Client:
    def __init__(self, reader, writer):
        self.reader, self.writer = reader, writer

    async def reply(self):
        header = await self.reader.readexactly(18)
        return header + await self.reader.readexactly(int.from_bytes(header[16:], "little") + 2)

    async def exchange(self, data):
        self.writer.write(data)
        return await self.reply()

    async def ask(self, *args, **route):
        reply = await self.exchange(request(*args, **route))
        return reply[2], reply[18:-2]


@asynccontextmanager
async def connect(sim, baud=None):
    if baud:
        streams = await serialx.open_serial_connection(url=str(sim.serial.path), baudrate=baud)
    else:
        streams = await asyncio.open_connection(sim.host, sim.port)
    try:
        yield Client(*streams)
    finally:
        streams[1].close()
        with suppress(OSError):
            await streams[1].wait_closed()


@pytest.fixture
async def sim():
    cards = SendingCard([3, 0, 2]), SendingCard([1], model=0x1101, gamma_bits=14)
    async with NovaStarSimulator(*cards, absent_delay=0, save_time=0) as simulator:
        yield simulator


@pytest.fixture
async def client(sim):
    async with connect(sim) as connected:
        yield connected


def levels(sim):
    return [cabinet.brightness for cabinet in sim.cabinets]


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, vector in VECTORS.items()
        # The vendor's reply to the blue pattern names another board than its request.
        if vector["request"] and vector["reply"] and name != "pattern_blue_first_card"
    ],
)
async def test_vendor_vectors(sim, client, name):
    sim.echoes_broadcasts = True
    sender = sim.senders[0]
    sender.input_signal = name != "dvi_absent"
    sender.auto_brightness = name == "auto_brightness_read"
    sensor = Mth300(humidity=None) if name.startswith("mth300") else Ns048c()
    sender.function_cards[0] = [FunctionCard({0: sensor})]
    if name == "relay_1_on":
        sim.devices = [FunctionCard()]
    if name in ("mth300_read", "ns048c_read"):
        await client.exchange(packet(name.replace("read", "refresh")))
    assert await client.exchange(packet(name)) == packet(name, "reply")
    assert not sim.hazards


async def test_bad_checksum_reply_carries_data(client):
    misprinted = bytes.fromhex("55AA0032FE000000000000000200000002008756")
    assert await client.exchange(misprinted) == packet("sender_model_checksum_error_reply", "reply")


async def test_absent_card_and_unknown_address_return_stale_bytes(sim, client):
    assert await client.ask(1, 0, 2) == (0, b"\x08\x45")
    assert await client.ask(0, 0x77000000, 2) == (0, b"\x08\x45")
    sim.absent_delay = 0.05
    start = time.monotonic()
    assert await client.ask(1, 0, 2, port=1) == (1, b"\x08\x45")
    assert time.monotonic() - start >= 0.045


async def test_reach_of_broadcasts(sim, client):
    reply = await client.exchange(request(1, BRIGHTNESS, b"\x01", board=0xFFFF))
    assert reply[7:10] == bytes(3)
    assert levels(sim) == [1, 1, 1, 255, 255, 255]
    sim.cabinets[1].online = False
    sim.cabinets[3].ignores_broadcasts = True
    await client.ask(1, BRIGHTNESS, b"\x02", to=0xFF, **EVERY)
    assert levels(sim) == [2, 1, 1, 255, 2, 2]
    assert (await client.ask(1, 0, 2, board=2))[0] == 1


async def test_only_saved_values_outlast_a_power_cut(sim, client):
    await client.ask(1, BRIGHTNESS, b"\x40", **EVERY)
    await client.exchange(packet("parameter_store"))
    await client.ask(1, BRIGHTNESS, b"\x01", to=0xFF, **EVERY)
    sim.power_cycle()
    assert levels(sim) == [64] * 5 + [255]
    assert sim.flash_writes == 1
    with pytest.raises(ConnectionResetError):
        await client.reply()


async def test_monitoring_block(sim, client):
    first, second = sim.cabinets[:2]
    first.temperature, first.voltage = -5.5, None
    first.monitor = MonitorCard(smoke=True, doors_open=[False, True])
    second.model = 0x4621
    _, block = await client.ask(1, 0x0A000000, 256)
    assert block[:4] == b"\x81\x0b\0\0"
    assert (block[0x20], block[0x41]) == (0xFF, 2)
    assert block[0x27:0x30] == bytes.fromhex("803fad01b0b0b0b0b2")
    _, block = await client.ask(1, 0x0A000000, 82, board=1)
    assert block[0x20] == 0x80
    assert block[0x29] & 0x80


async def test_gamma_depth_redundancy_and_edid(sim, client):
    assert await client.ask(1, 0x050005FE, 2, to=1) == (0, b"\xff\x3f")
    sim.senders[0].fail_over(0, 1, keep=1)
    assert await client.ask(0, 0x0200001E, 1) == (0, b"\xfb")
    assert [len(chain) for chain in sim.senders[0].ports] == [1, 2, 2]
    edid = packet("edid_1440x900_60", "edid")
    await client.ask(0, 0x08000000, edid, to=1)
    assert await client.ask(0, 0x08000000, 128, to=1) == (0, edid)


async def test_auto_brightness_overrules_writes(sim, client):
    sim.senders[0].lux = 600
    await client.ask(0, 0x0A000005, struct.pack("<2H3B", 1100, 100, 210, 10, 10))
    await client.exchange(packet("auto_brightness_on"))
    await client.ask(1, BRIGHTNESS, b"\x01")
    assert await client.ask(1, BRIGHTNESS, 1) == (0, bytes([110]))


@pytest.mark.parametrize(("keeps", "left"), [(True, b"\xff\x01"), (False, b"\xff\xff")])
async def test_a_power_cut_ends_auto_brightness(sim, client, keeps, left):
    sim.senders[0].keeps_curve = keeps
    await client.ask(0, 0x0A000000, b"\x7d\x01")
    sim.power_cycle(link=False)
    assert await client.ask(0, 0x0A000000, 2) == (0, left)


async def test_a_present_card_can_answer_as_absent(sim, client):
    sim.falsely_absent = lambda request: request.is_write
    assert await client.ask(1, BRIGHTNESS, b"\x01") == (1, b"")
    assert await client.ask(1, BRIGHTNESS, 1) == (0, b"\xff")


async def test_a_slow_factory_reset_takes_no_other_request(sim, client):
    sim.reset_time = 60
    client.writer.write(request(0, 0x01000002, b"\x01"))
    await until(lambda: sim.senders[0].factory_resets)
    client.writer.write(request(0, 2, 2))
    await until(lambda: sim.hazards)
    assert "traffic during a factory reset" in sim.hazards[0]


async def test_a_factory_reset_can_drop_the_link(sim, client):
    sim.reset_drops_link = True
    with pytest.raises(ConnectionResetError):
        await client.ask(0, 0x01000002, b"\x01")
    assert sim.senders[0].factory_resets == 1


async def test_mctrl300_garbles_two_reads(client):
    _, layout = await client.ask(0, 0x02100000, 15)
    client.writer.write(request(0, 0x02100006, 2) + request(0, 0x08000000, 127))
    received = await client.reader.readexactly(35 + 2)
    assert received[16:33] == b"\x02\0" + layout
    assert await client.ask(0, 2, 2) == (0, b"\x01\0")


@pytest.mark.parametrize(
    ("requests", "hazard"),
    [
        ([packet("relay_1_on")], "relay or RS485"),
        ([request(0, 0x06000000, bytes(7), to=0xFF)], "relay or RS485"),
        ([request(0, 0x01000001, bytes(2))], "factory reset"),
        ([request(1, 0x0A000001, 256)], "read past"),
        ([request(1, 0x05000000, 512)], "over the limit"),
        ([request(1, 0x02000100, b"\xff"), packet("parameter_store")], "saved to flash"),
        ([packet("pattern_red_port"), packet("parameter_store")], "saved to flash"),
    ],
)
async def test_hazards(sim, client, requests, hazard):
    for data in requests:
        await client.exchange(data)
    assert [hazard in text for text in sim.hazards] == [True]


async def test_traffic_during_a_save(sim, client):
    sim.save_time = 600
    await client.exchange(packet("parameter_store") + packet("brightness_write_all"))
    assert "during a save" in sim.hazards[0]
    assert set(levels(sim)) == {255}


async def test_faulty_replies(sim, client):
    sim.noise, sim.split, sim.lose_replies, sim.late_replies = b"\xaa\x55", 3, 1, [0.01]
    client.writer.write(b"\x55\xaa\x55" + packet("gamma_read") + packet("sender_model"))
    assert await client.reader.readexactly(24) == b"\xaa\x55" + packet("sender_model", "reply")


async def test_second_client_resets_the_first(sim, client):
    await client.ask(0, 2, 2)
    async with connect(sim) as second:
        assert await second.ask(0, 2, 2, to=1) == (0, b"\x01\x11")
    with pytest.raises(ConnectionResetError):
        await client.reply()


async def test_bit_errors_travel_down_the_cable_until_the_counter_is_full(sim, client):
    sim.add_bit_errors(sim.cabinets[0], 3)
    read = bytes.fromhex("55AA0001FE000100000000004A0100020300A556")
    assert await client.exchange(read) == bytes.fromhex(
        "AA55000100FE0100000000004A0100020300050300AD56"
    )
    sim.add_bit_errors(sim.cabinets[1], 70_000)
    assert await client.ask(1, BIT_ERRORS, 3, board=0) == (0, b"\x05\x03\x00")
    assert await client.ask(1, BIT_ERRORS, 3, board=2) == (0, b"\x05\xff\xff")
    assert await client.ask(1, BIT_ERRORS, 3, port=2) == (0, b"\x05\x00\x00")


async def test_a_card_without_the_counter_says_so_and_repeats_the_reply_before(sim, client):
    sim.cabinets[0].bit_errors = 7
    sim.cabinets[1].has_counter = False
    for board, bit in enumerate((2, 0)):
        _, features = await client.ask(1, FEATURES, 64, board=board)
        assert features[2] & 2 == bit
    for board in range(2):
        assert await client.ask(1, BIT_ERRORS, 3, board=board) == (0, b"\x05\x07\x00")


async def test_clearing_bit_errors_starts_the_counter_and_is_a_hazard(sim, client):
    sim.cabinets[0].bit_errors = 7
    sim.cabinets[0].counting = False
    assert await client.ask(1, BIT_ERRORS, 3) == (0, b"\x00\x07\x00")
    await client.ask(1, 0x01000076, b"\x05")
    assert await client.ask(1, BIT_ERRORS, 3) == (0, b"\x05\x00\x00")
    assert sim.hazards == ["bit errors cleared (0x01000076, 1 bytes)"]


async def test_line_rate_is_never_beaten(sim, client):
    sim.tcp.line_rate = 115200
    start = time.monotonic()
    for _ in range(20):
        await client.ask(1, 0x0A000000, 4)
    assert time.monotonic() - start >= 20 * 44 * 10 / 115200


async def test_serial_port_needs_its_baud_and_can_be_replugged(tmp_path):
    async with NovaStarSimulator(serial_path=tmp_path / "tty", baud=1048576) as sim:
        async with connect(sim, 115200) as client:
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(client.ask(0, 2, 2), 0.2)
        for _ in range(2):
            async with connect(sim, 1048576) as client:
                assert await client.ask(0, 2, 2) == (0, b"\x01\0")
                sim.unplug()
                assert not sim.serial.path.is_symlink()
                with pytest.raises((OSError, asyncio.IncompleteReadError)):
                    await client.reply()
            sim.plug()
    assert not sim.serial.path.is_symlink()


async def test_serial_port_replaces_no_file(tmp_path):
    (path := tmp_path / "notes").write_text("mine")
    with pytest.raises(FileExistsError):
        await NovaStarSimulator(port=0, serial_path=path).__aenter__()
    assert path.read_text() == "mine"
