"""The pauses that a module on a 100 Mbit/s link needs."""

import time

import pytest

from custom_components.led_wall.protocols.nuvoled.codec import Type
from custom_components.led_wall.protocols.nuvoled.sender import Dialect, Picture, Sender
from custom_components.led_wall.protocols.tiles import Layout, Tile
from tests.helpers import noise


class SlowLink:
    """Works out when the picture data would have crossed the link."""

    def __init__(self):
        self.free = 0
        self.pauses = []

    def send_burst(self, packets):
        self.free = max(self.free, time.monotonic()) + len(packets) * 8 / 100e6

    def send(self, message):
        if message[2] == Type.SYNC:
            self.pauses.append(time.monotonic() - self.free)


@pytest.mark.parametrize("frame_finish", [False, True])
def test_the_sync_comes_10_ms_after_the_data_has_arrived(frame_finish):
    size, link = (512, 384), SlowLink()
    sender = Sender(link, Layout((Tile("000001", *size),)), Dialect(frame_finish=frame_finish))
    sender.show(Picture(noise(*size), 128))
    sender.finish()
    sender.run()
    assert min(link.pauses) >= 0.01
