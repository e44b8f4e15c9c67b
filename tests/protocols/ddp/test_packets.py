"""Our datagrams, against two programs that others wrote."""

import socket
from contextlib import closing

import pytest
from ddp.packet import Packet
from ledfx_senders.ddp import DDPSender

from custom_components.led_wall.protocols.ddp.colors import Colors
from custom_components.led_wall.protocols.ddp.output import Output
from tests.helpers import noise

SIZES = [(1, 1), (32, 8), (40, 12), (481, 1), (64, 32), (128, 128), (160, 140)]


@pytest.fixture
def port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        sock.bind(("127.0.0.1", 0))
        sock.settimeout(10)
        yield sock


def until_push(port):
    datagrams = [port.recv(65535)]
    while not datagrams[-1][0] & 1:
        datagrams.append(port.recv(65535))
    return datagrams


def ours(port, frame, **settings):
    with closing(Output(frame.shape[1::-1], Colors(), **settings)) as output:
        output.pack(frame, 255)
        output.send(port.getsockname())
    return until_push(port)


@pytest.mark.parametrize("size", SIZES)
def test_they_equal_ledfxs_but_for_the_sequence(port, size):
    frame, (host, number) = noise(*size), port.getsockname()
    with closing(DDPSender(frame.size, destination=host, port=number)) as ledfx:
        ledfx.send(frame.reshape(-1, 3))
    theirs = [datagram[:1] + b"\0" + datagram[2:] for datagram in until_push(port)]
    assert ours(port, frame) == theirs


@pytest.mark.parametrize("size", SIZES)
def test_python_led_ddp_decodes_them(port, size):
    frame, data = noise(*size), b""
    for packet in map(Packet.from_bytes, ours(port, frame, start_channel=70001)):
        assert (packet.header.offset, packet.header.length) == (70000 + len(data), len(packet.data))
        data += packet.data
        assert packet.header.packet_type.push == (len(data) == frame.size)
    assert data == frame.tobytes()


def test_rgbw_has_its_own_type_and_whole_pixels_in_each_packet(port):
    with closing(Output((361, 1), Colors(rgbw=True))) as output:
        output.pack(noise(361, 1), 255)
        output.send(port.getsockname())
    headers = [datagram[:10].hex() for datagram in until_push(port)]
    assert headers == ["40001b010000000005a0", "41001b01000005a00004"]
