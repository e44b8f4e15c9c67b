import numpy as np
import pytest

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.protocols.display import dim
from custom_components.led_wall.protocols.nuvoled import codec
from custom_components.led_wall.protocols.nuvoled.picture import Packer, PixelFormat
from custom_components.led_wall.protocols.tiles import Layout, Tile
from tests.helpers import noise

REGISTRATION = bytes([36, 36, 15, 0, 0x17, 0x0A, 0x31, *b"P4S ", 8, 6, 8, 8])


@pytest.mark.parametrize(
    "datagram", [REGISTRATION, REGISTRATION[:13], REGISTRATION + b"xx", REGISTRATION[:7] + b"\x68"]
)
def test_reads_every_form_of_registration(datagram):
    assert codec.decode(datagram) == codec.Registration(Tile("170A31", 128, 96))


@pytest.mark.parametrize(
    "datagram",
    [b"", REGISTRATION[:10], REGISTRATION[:8], b"%" + REGISTRATION[1:], b"$$\x23\x01\x02\x00\x01"],
)
def test_ignores_what_is_cut_short_or_foreign(datagram):
    assert codec.decode(datagram) is None


def test_config_lists_the_third_id_byte_last():
    layout = Layout((Tile("170A31", 128, 96), Tile("170A32", 128, 96, 128, 0)))
    assert list(codec.config(layout, 32)) == [
        *(36, 36, 120, 2, 32, 16, 6, 2),
        *(0x0A, 0x31, 0x17, 8, 6, 0, 0),
        *(0x0A, 0x32, 0x17, 8, 6, 8, 0),
    ]


def test_packs_blue_first_with_a_short_last_packet():
    frame = np.full((128, 128, 3), (1, 2, 3), np.uint8)
    packets = bytes(Packer(PixelFormat.RGB888, "RGB").pack(frame, 255, 7))
    assert list(packets[:13]) == [36, 36, 20, 7, 10, 0, 0, 0, 35, 45, 3, 2, 1]
    assert list(packets[34 * 1450 :][:10]) == [36, 36, 20, 7, 10, 0, 34, 0, 35, 6]
    assert len(packets) == 34 * 1450 + 10 + 192


def test_rgb565_is_low_byte_first_and_keeps_near_black_black():
    frame = np.zeros((16, 16, 3), np.uint8)
    frame[0, :3] = [(255, 0, 0), (0, 0, 255), (5, 5, 5)]
    packets = bytes(Packer(PixelFormat.RGB565, "RGB").pack(frame, 255, 0))
    assert packets[10:16] == b"\x00\xf8\x1f\x00\x00\x00"


@pytest.mark.parametrize("sides", [(24, 16, 0, 0), (16, 24, 0, 0), (16, 16, 8, 0), (16, 16, 0, 8)])
def test_refuses_a_module_off_the_grid(sides):
    with pytest.raises(InputError) as caught:
        codec.checked_module(Tile("170A31", *sides))
    assert caught.value.key == "module_grid"


@pytest.mark.parametrize("place", [(4080, 0), (0, 4080)])
def test_refuses_a_wall_whose_side_does_not_fit_a_byte(place):
    with pytest.raises(InputError) as caught:
        codec.config(Layout((Tile("170A31", 16, 16), Tile("170A32", 16, 16, *place))), 32)
    assert caught.value.key == "wall_too_large"


def test_the_frame_count_wraps_both_ways():
    assert [list(codec.sync(count)) for count in (-1, 256)] == [
        [36, 36, 100, 255],
        [36, 36, 100, 0],
    ]


@pytest.mark.parametrize("order", ["RGB", "BGR", "GRB", "BRG"])
@pytest.mark.parametrize("turns", [0, 1])
def test_every_level_is_packed_as_dim_gives_it(order, turns):
    frame = np.rot90(noise(48, 32), turns)
    packer, channels = Packer(PixelFormat.RGB888, order), ["RGB".index(c) for c in order[::-1]]
    for level in range(255, -1, -1):
        packets = bytes(packer.pack(frame, level, 0))
        data = b"".join(packets[at + 10 : at + 1450] for at in range(0, len(packets), 1450))
        assert data == dim(frame, level)[..., channels].tobytes()
    assert not any(data)
