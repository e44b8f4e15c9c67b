"""Turn a frame into NuvoLED picture packets."""

import io
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..display import Frame, dim
from .codec import MAGIC, Type

HEADER = 10
PAYLOAD = 1440
PACKET = HEADER + PAYLOAD
_BLOCK = 32
_JPEG_QUALITY = 90


class PixelFormat(IntEnum):
    """The fifth byte of a picture packet."""

    RGB888 = 10
    JPEG = 20
    RGB565 = 30


def _rgb565(frame: Frame, order: list[int]) -> NDArray[np.uint8]:
    red, green, blue = (frame[..., channel].astype("<u2", order="C") for channel in order)
    words: NDArray[np.uint16] = (red >> 3 << 11) | (green >> 2 << 5) | (blue >> 3)
    # Green has one more bit than the others, which would tint the darkest grey.
    words[words == 0x0020] = 0
    return words.reshape(-1).view(np.uint8)


def _jpeg(frame: Frame, order: list[int]) -> NDArray[np.uint8]:
    file = io.BytesIO()
    Image.fromarray(frame[..., order]).save(file, "JPEG", quality=_JPEG_QUALITY)
    return np.frombuffer(file.getvalue(), np.uint8)


_ENCODERS = {PixelFormat.RGB565: _rgb565, PixelFormat.JPEG: _jpeg}


class Packer:
    """Packs frames into one reused buffer of back-to-back packets."""

    def __init__(self, pixel_format: PixelFormat, color_order: str) -> None:
        self._format = pixel_format
        self._order = ["RGB".index(color) for color in color_order]
        self._length = 0
        self._packets = np.zeros((0, PACKET), np.uint8)
        self._products = np.zeros(0, "<u2")

    def pack(self, frame: Frame, level: int, count: int) -> memoryview:
        """Return a frame's packets, valid until the next call. Only the last may be shorter."""
        if self._format is PixelFormat.RGB888:
            packets = self._rgb888(frame, level)
        else:
            data = _ENCODERS[self._format](dim(frame, level), self._order)
            packets = self._sized(len(data))
            packets[:, HEADER:] = np.pad(data, (0, -len(data) % PAYLOAD)).reshape(-1, PAYLOAD)
        packets[:, 3] = count
        end = (len(packets) - 1) * PACKET + HEADER + int(packets[-1, 9]) * _BLOCK
        return packets.reshape(-1).data[:end]

    def _rgb888(self, frame: Frame, level: int) -> NDArray[np.uint8]:
        """Dim as `dim` does, but without a copy: the result is each product's high byte."""
        packets = self._sized(frame.size)
        products = self._products[: frame.size].reshape(frame.shape)
        products[:] = frame
        products *= level + 1
        # View the products shifted by one byte. Each high byte then becomes a low byte, which is
        # the one that the assignment to uint8 keeps.
        dimmed = self._products.view(np.uint8)[1:-1].view("<u2").reshape(len(packets), PAYLOAD)
        packets[:, HEADER:] = dimmed
        # Blue comes first on the wire, whatever the maker's document says. Copying plane by plane
        # is several times faster than copying a reversed view.
        for position, channel in enumerate(reversed(self._order)):
            if position != channel:
                packets[:, HEADER + position :: 3] = dimmed[:, channel::3]
        return packets

    def _sized(self, length: int) -> NDArray[np.uint8]:
        if length != self._length:
            self._length = length
            self._packets = self._blank(*divmod(length, PAYLOAD))
            self._products = np.zeros(len(self._packets) * PAYLOAD + 1, "<u2")
        return self._packets

    def _blank(self, full: int, rest: int) -> NDArray[np.uint8]:
        total = full + bool(rest)
        packets = np.zeros((total, PACKET), np.uint8)
        header = (*MAGIC, Type.PICTURE, 0, self._format, 0, 0, *total.to_bytes(2))
        packets[:, :HEADER] = (*header, PAYLOAD // _BLOCK)
        packets[:, 5:7] = np.arange(total, dtype=">u2").view(np.uint8).reshape(total, 2)
        packets[full:, 9] = -(-rest // _BLOCK)
        return packets
