"""Each model's packets against the vectors, and what is believed of its answers."""

import json
import re
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from custom_components.led_wall.base.errors import DeviceError, InputError
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.novastar import link
from custom_components.led_wall.protocols.novastar.cabinets import Cabinets
from custom_components.led_wall.protocols.novastar.client import Client
from custom_components.led_wall.protocols.novastar.codec import Kind, ReplyParser, Request, Target
from custom_components.led_wall.protocols.novastar.families import Mode, controls
from custom_components.led_wall.protocols.novastar.placement import place
from custom_components.led_wall.protocols.novastar.processor import Processor as Driver
from custom_components.led_wall.protocols.novastar.topology import Cabinet, Sender, Topology
from custom_components.led_wall.protocols.streams import TcpPort
from simulators.novastar import NovaStarSimulator, Preset, Processor, SendingCard
from simulators.novastar.frames import take_requests
from simulators.novastar.hazards import find_hazards
from simulators.novastar.processor import FAMILIES

FIXTURE = Path(__file__).parents[2] / "fixtures/novastar_processor_vectors.json"
VECTORS = {vector["name"]: vector for vector in json.loads(FIXTURE.read_text())}
MODELS = {
    "VX4S": 0x6106,
    "NovaPro HD": 0x6101,
    "MCTRL660 Pro": 0x1107,
    "MCTRL4K": 0x1103,
    "MCTRL, model not stated": 0x1101,
    "VX400": 0x6211,
    "VX600": 0x620E,
    "VX1000": 0x620C,
    "VX16s": 0x620B,
    "NovaPro UHD Jr": 0x6205,
    "VX6s": 0x6203,
    "VX Pro": 0x622B,
    "VX2000 Pro": 0x622C,
}
WITH_DISPLAY = [model for model, family in FAMILIES.items() if family.display]


@pytest.fixture(autouse=True)
def patience(monkeypatch):
    monkeypatch.setattr(link, "REPLY_TIMEOUT", 5)


def topology(cards):
    senders = [Sender(Target(Kind.DIRECT, n), c.model, None, False) for n, c in enumerate(cards)]
    cabinets = [
        Cabinet(Target(Kind.RECEIVER, n, port, board), 0, "", False, False)
        for n, card in enumerate(cards)
        for port, chain in enumerate(card.ports)
        for board in range(len(chain))
    ]
    return Topology(tuple(senders), tuple(cabinets), ())


@asynccontextmanager
async def connect(*cards):
    async with NovaStarSimulator(*cards, absent_delay=0) as sim:
        client = Client(link.Link(TcpPort(sim.host, sim.port), ExchangeLog()))
        await client.link.open()
        try:
            yield sim, client
        finally:
            await client.link.close()
        assert not sim.hazards


@asynccontextmanager
async def drive(*cards):
    async with connect(*cards) as (sim, client):
        yield sim, Driver(client, topology(cards), Cabinets(client, topology(cards)))


def frame(request, serial):
    target = Target(Kind(request.device_type), request.destination, request.port, request.board)
    return Request(target, request.address, request.length, request.data or None).encode(serial)


def matches(requests, name):
    packet = bytes.fromhex(VECTORS[name]["request"])
    return packet in [frame(request, packet[3]) for request in requests]


@pytest.mark.parametrize("name", VECTORS)
def test_the_codec_reproduces_every_vector(name):
    packet = bytes.fromhex(VECTORS[name]["request"])
    (request,) = take_requests(bytearray(packet))
    assert frame(request, packet[3]) == packet
    if VECTORS[name]["reply"]:
        answer = bytes.fromhex(VECTORS[name]["reply"])
        (reply,) = ReplyParser().feed(answer)
        assert (reply.address, reply.data) == (request.address, answer[18:-2])


def selections(model):
    """Yield the name of each vector that selects something on a model, and the option."""
    for name, vector in VECTORS.items():
        if model not in vector["models"]:
            continue
        if found := re.search(r"_(?:input|preset)_(?!mode)([a-z]*)(\d*)$", name):
            yield name, f"{found[1].upper() or 'Preset'} {found[2]}".strip()
        elif "main_slot" in name:
            short = model.removeprefix("NovaPro ")
            option = re.search(rf"{short}[^:;]*: ([^;.]+)", vector["meaning"])[1]
            # Nobody has seen these two on a VX400.
            if not (model == "VX400" and option in ("OPT 2", "mosaic")):
                yield name, option.replace("mosaic", "Mosaic")


@pytest.mark.parametrize("model", MODELS)
async def test_selecting_sends_the_vectors_packet(model):
    cases = list(selections(model))
    assert cases
    async with drive(Processor(model=MODELS[model])) as (sim, driver):
        for name, option in cases:
            sim.requests.clear()
            choice = driver.presets if "preset" in name else driver.inputs
            await choice.select(option)
            assert len(sim.writes) == 1
            assert matches(sim.writes, name), name
            assert choice.current == option


@pytest.mark.parametrize("name", [name for name in VECTORS if "_display_" in name])
def test_display_modes_match_the_vectors(name):
    packet = bytes.fromhex(VECTORS[name]["request"])
    for model in VECTORS[name]["models"]:
        menu = controls(MODELS[model]).display
        data = menu.values[Mode[name.rpartition("_")[2].upper()]]
        target = Target(Kind.DIRECT, 0xFF if menu.to_all else 0)
        request = Request(target, menu.register.address, menu.register.length, data)
        assert request.encode(packet[3]) == packet


@pytest.mark.parametrize(
    ("model", "signals", "live", "vector"),
    [
        (0x620C, {0, 4}, {"HDMI 1", "SDI"}, "layered_read_signals"),
        (0x1101, {1}, {"HDMI"}, "mctrl_read_signals"),
        # These three bits are also the first byte of the model's ID.
        (0x1107, {0, 1, 2}, {"SDI", "HDMI", "DVI"}, "mctrl_read_input"),
    ],
)
async def test_signals_are_read_but_never_made_from_stale_bytes(model, signals, live, vector):
    card = Processor(model=model)
    card.signals = signals
    async with drive(card) as (sim, driver):
        await driver.poll_inputs()
        assert {name for name, on in driver.signals.items() if on} == live
        assert matches(sim.requests, vector)
        card.reads_back = False
        await driver.poll_inputs()
        assert (driver.signals, driver.inputs.current) == ({}, None)


@pytest.mark.parametrize("reads_back", [True, False])
@pytest.mark.parametrize("model", WITH_DISPLAY, ids=hex)
async def test_black_and_freeze_on_every_model(model, reads_back):
    card = Processor(model=model)
    card.reads_back &= reads_back
    async with drive(card) as (sim, driver):
        for card.display in ("normal", "freeze", "black"):
            await driver.poll_display()
            seen = card.display if card.reads_back else "normal"
            assert (driver.frozen, driver.black) == (seen == "freeze", seen == "black")
        assert not await driver.freeze()
        await driver.end_freeze()
        assert not sim.writes

        await driver.end_black()
        assert (card.display, driver.black) == ("normal", False)
        assert await driver.freeze() == (card.display == "freeze")
        await driver.end_freeze()
        assert card.display == "normal"


async def test_a_preset_leaves_the_processors_black():
    card = Processor()
    card.presets[1], card.display = Preset(lights_wall=True), "black"
    async with drive(card) as (_, driver):
        await driver.presets.select("Preset 1")
    assert (card.loaded, card.display) == ([1], "black")


async def test_a_command_that_was_only_acknowledged_is_an_error():
    card = Processor(model=0x1103)
    card.obeys, card.display, card.input = False, "black", b"\x61"
    async with drive(card) as (_, driver):
        with pytest.raises(DeviceError):
            await driver.inputs.select("DP")
        assert driver.inputs.current == "DVI"
        with pytest.raises(DeviceError):
            await driver.end_black()


async def test_a_swapped_processor_gets_none_of_the_old_ones_commands():
    async with drive(Processor(model=0x6106)) as (sim, driver):
        sim.devices[0] = Processor(model=0x622B)
        with pytest.raises(InputError):
            await driver.presets.select("Preset 1")
        await driver.end_black()
        assert not sim.writes


async def test_a_cascade_is_switched_where_the_model_is_the_same():
    cards = Processor(model=0x1107), Processor(model=0x1107), Processor(model=0x1103)
    async with drive(*cards) as (_, driver):
        await driver.inputs.select("SDI")
    assert [card.input for card in cards] == [b"\1", b"\1", b"\x58"]


@pytest.mark.parametrize(("address", "length"), [(0x13510102, 1), (0x13510104, 1), (0x13510100, 5)])
def test_no_write_can_reach_the_stored_presets(address, length):
    with pytest.raises(ValueError, match="preset"):
        Request(Target(Kind.DIRECT), address, length, bytes(length))
    # The same write, made by hand, is harm in the simulator's eyes.
    packet = bytearray(Request(Target(Kind.DIRECT), 0, length, bytes(length)).encode(0))
    packet[12:16] = address.to_bytes(4, "little")
    (request,) = take_requests(packet)
    assert "preset" in next(find_hazards(request, [Processor()]))


@pytest.mark.parametrize(("model", "ports"), [(0x620C, 10), (0x1107, 6), (0x1104, 8)])
async def test_cabinets_are_placed_on_every_port(model, ports):
    card = SendingCard([2] * ports, model=model)
    found = topology([card])
    async with connect(card) as (_, client):
        placed = await place(client, found.senders, found.cabinets)
    boxes = [[128 * column, 128 * row, 128, 128] for row in range(ports) for column in range(2)]
    assert [cabinet.box for cabinet in placed] == boxes
