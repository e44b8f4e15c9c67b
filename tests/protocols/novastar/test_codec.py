import json
import struct
from dataclasses import replace
from pathlib import Path

import pytest

from custom_components.led_wall.protocols.novastar import readings
from custom_components.led_wall.protocols.novastar.codec import Kind, ReplyParser, Request, Target

VECTORS = json.loads((Path(__file__).parents[2] / "fixtures/novastar_vectors.json").read_text())
REQUESTS = {v["name"]: bytes.fromhex(v["request"]) for v in VECTORS if v.get("request")}
REPLIES = {v["name"]: bytes.fromhex(v["reply"]) for v in VECTORS if v.get("reply")}


def payload(name):
    return ReplyParser().feed(REPLIES[name])[0].data


@pytest.mark.parametrize("name", REQUESTS)
def test_reproduces_the_vendors_requests(name):
    packet = REQUESTS[name]
    sender, kind, port, board, write, address, length = struct.unpack_from("<3BHBxIH", packet, 5)
    target = Target(Kind(kind), sender, port, board)
    request = Request(target, address, length, packet[18:-2] if write else None)

    assert request.encode(packet[3]) == packet
    if name in REPLIES:
        (reply,) = ReplyParser().feed(REPLIES[name])
        assert reply.answers(request, packet[3])
        assert not reply.answers(request, packet[3] + 1)
        assert not reply.answers(replace(request, address=address + 1), packet[3])


@pytest.mark.parametrize("name", REPLIES)
def test_reads_the_vendors_replies_in_any_pieces(name):
    packet = REPLIES[name]
    (reply,) = ReplyParser().feed(packet)
    assert (reply.ack, reply.serial) == (packet[2], packet[3])
    assert reply.data == (b"" if reply.ack else packet[18:-2])

    parser = ReplyParser()
    assert [found for byte in packet for found in parser.feed(bytes([byte]))] == [reply]
    assert ReplyParser().feed(packet + b"\xaa\x55\x00") == [reply]
    assert ReplyParser().feed(b"\xaa\xaa\x55" + packet + packet) == [reply, reply]


def test_a_reply_that_lost_its_tail_does_not_hold_up_the_next():
    cut = bytearray(REPLIES["card_temperature"][:19])
    cut[16] = 200
    (reply,) = ReplyParser().feed(bytes(cut) + REPLIES["card_voltage"])
    assert reply.data == b"\xa9"


def test_a_wrong_checksum_is_no_reply():
    assert ReplyParser().feed(REPLIES["gamma_read"][:-1] + b"\0") == []


@pytest.mark.parametrize(("length", "data"), [(0, None), (257, None), (1, b"ab")])
def test_refuses_requests_that_reach_past_a_register(length, data):
    with pytest.raises(ValueError, match="bytes"):
        Request(Target(Kind.DIRECT), 0x01000001, length, data)


def test_decodes_the_vendors_readings():
    health = readings.cabinet_health(payload("card_temperature") + b"\0" + payload("card_voltage"))
    assert (health.temperature, health.voltage) == (43.0, 4.1)
    assert readings.mth300(payload("mth300_read")) == readings.Ambient(temperature=29.3)
    assert readings.ns048c(payload("ns048c_read")) == readings.Ambient(illuminance=190)
    assert readings.illuminance(b"\x38\x80") == 112
    assert readings.version(payload("sender_firmware")) == "4.3.0.0"
