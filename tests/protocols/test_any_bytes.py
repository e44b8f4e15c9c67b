"""No bytes crash a codec or fill its memory, and the next good message is read."""

import pickle

import pytest
from hypothesis import example, given, strategies as st

from custom_components.led_wall.protocols.novastar import codec as novastar
from custom_components.led_wall.protocols.nuvoled import codec as nuvoled
from custom_components.led_wall.protocols.pwp import codec as pwp
from custom_components.led_wall.protocols.telecortex import codec as telecortex

from .novastar.test_codec import REPLIES
from .pwp.test_codec import SCAN_REPLY

MOST_KEPT = 2500


def damaged(*samples):
    """Return random bytes, and real messages that are cut, or changed in one place."""

    def change(sample, at, value, cut):
        at %= len(sample)
        return sample[:at] + value + (b"" if cut else sample[at + 1 :])

    parts = (st.sampled_from(samples), st.integers(0, 999), st.binary(max_size=2), st.booleans())
    return st.binary(max_size=300) | st.builds(change, *parts)


def feed(parser, pieces):
    replies = []
    for piece in pieces:
        replies += parser.feed(piece)
        assert len(pickle.dumps(parser)) < MOST_KEPT
    return replies


def cut_up(message, size):
    return [message[start : start + size] for start in range(0, len(message), size)]


@given(st.lists(damaged(*REPLIES.values()), max_size=30), st.integers(1, 30))
@example([b"\xaa\x55" * 4000, bytes(9000), b"\xaa\x55" + bytes(14) + b"\0\1"], 1)
def test_novastar(pieces, size):
    good, parser = REPLIES["mth300_read"], novastar.ReplyParser()
    feed(parser, pieces)
    assert feed(parser, cut_up(good, size))[-1] == novastar.ReplyParser().feed(good)[0]


LINES = (
    b"N5: OK\r\n",
    b"S42\r\n",
    b"N1 E013:S Parameter greater than maximum 9: 10\r\n",
    b"RS 2\n",
    b";x\n",
)


@given(st.lists(damaged(*LINES), max_size=30), st.integers(1, 9))
@example([b"S" + b"9" * 9000, b"9" * 9000], 1)
def test_telecortex(pieces, size):
    parser = telecortex.ReplyParser()
    for reply in feed(parser, pieces):
        assert not isinstance(reply, telecortex.Failure) or len(reply.bounds or "no") == 2
    assert feed(parser, cut_up(b"\r\nS42\r\n", size))[-1] == telecortex.Value(42)


DATAGRAMS = {
    nuvoled: (b"$$\x0f\0\x17\x0a\x31P4S \x08\x08\x08\x08", b"$$\x23\x01\x02\0\x03\0\x04"),
    pwp: (bytes.fromhex(SCAN_REPLY), bytes.fromhex("8217000000000000 00000001")),
}


@pytest.mark.parametrize("codec", DATAGRAMS, ids=["nuvoled", "pwp"])
@given(data=st.data())
def test_datagrams(codec, data):
    good = DATAGRAMS[codec]
    expected = [codec.decode(message) for message in good]
    for datagram in data.draw(st.lists(damaged(*good), max_size=30)):
        codec.decode(datagram)
    assert all(expected)
    assert [codec.decode(message) for message in good] == expected
