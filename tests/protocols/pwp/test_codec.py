"""PWP's bytes, written out from its description."""

import pytest

from custom_components.led_wall.protocols.pwp import codec

SCAN_REPLY = "80 17 00 0000000000  8004 ff0000 0064 02 01  2010 2008"


def test_requests():
    assert codec.scan().hex() == "0017000000000000" + "00000000"
    assert codec.echo(258).hex() == "0117000000000000" + "0000000000000102"
    assert codec.set_master(bytes(range(6))).hex() == "0217000000000000" + "00000000000102030405"
    frame = codec.frame(2, codec.Eye.RIGHT | codec.Plane.GREEN, 300, 65537, b"\xab")
    assert frame.hex() == "0317020000000000" + "c3012c0001ab"


@pytest.mark.parametrize("padding", [0, 30])
@pytest.mark.parametrize(
    ("message", "reply"),
    [
        (SCAN_REPLY, codec.Description(True, 100, 1, ((32, 16), (32, 8)))),
        ("81 23 00 0000000000  00000000 00000001", codec.SignOfLife()),
        ("82 17 00 ffffffffff  000000 01", codec.MasterReply(True)),
        ("83 17 00 0000000000", codec.SignOfLife()),
        (SCAN_REPLY.replace("02 01", "00 01"), None),
        (SCAN_REPLY.replace("02 01", "02 00"), None),
        (SCAN_REPLY[:-2], None),
        ("83 18 00 0000000000", None),
        ("03 17 00 0000000000", None),
    ],
)
def test_replies(message, reply, padding):
    assert codec.decode(bytes.fromhex(message) + bytes(padding)) == reply
