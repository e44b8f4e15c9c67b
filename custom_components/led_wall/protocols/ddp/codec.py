"""DDP data packets. There is no query here: older WLED takes one for the start of a stream."""

import struct

import numpy as np
from numpy.typing import NDArray

PORT = 4048
CHUNK = 1440
"""Data bytes in a packet. It holds whole pixels of three bytes or of four, as WLED needs."""

_HEADER = struct.Struct(">BBBBIH")
PACKET = _HEADER.size + CHUNK

_VERSION_1 = 0x40
_PUSH = 0x01
_NO_SEQUENCE = 0
"""With sequence numbers, WLED can drop part of a frame of more than ten packets."""
_RGB, _RGBW = 0x0B, 0x1B
DISPLAY_ID = 1
LAST_ID = 245
"""From 246 on, some ids mean JSON, DMX or every display."""


class Packets:
    """The packets of one frame, end to end in one buffer. Only their data changes."""

    def __init__(
        self, length: int, offset: int = 0, *, rgbw: bool = False, ddp_id: int = DISPLAY_ID
    ) -> None:
        """`length` bytes go to `offset` in the receiver's buffer."""
        starts = range(0, length, CHUNK)
        buffer = np.zeros(length + len(starts) * _HEADER.size, np.uint8)
        for number, start in enumerate(starts):
            flags = _VERSION_1 | (_PUSH if start == starts[-1] else 0)
            kind, size = _RGBW if rgbw else _RGB, min(CHUNK, length - start)
            fields = flags, _NO_SEQUENCE, kind, ddp_id, offset + start, size
            _HEADER.pack_into(buffer.data, number * PACKET, *fields)
        before_last = (len(starts) - 1) * PACKET
        first = buffer[: _HEADER.size].tobytes().hex()
        last = buffer[before_last:][: _HEADER.size].tobytes().hex()
        self.headers = f"{len(starts)} packets, from {first} to {last}"
        """For the log of exchanges."""
        self._full = buffer[:before_last].reshape(-1, PACKET)[:, _HEADER.size :]
        self._last = buffer[before_last + _HEADER.size :]
        self._bytes = buffer.data

    def fill(self, data: NDArray[np.uint8]) -> None:
        """Put a frame's bytes, as a flat array, into the packets."""
        split = self._full.size
        self._full[:] = data[:split].reshape(-1, CHUNK)
        self._last[:] = data[split:]

    def batches(self, count: int) -> list[memoryview]:
        """Return views of `count` packets each. They follow every later `fill`."""
        step = count * PACKET
        return [self._bytes[start : start + step] for start in range(0, len(self._bytes), step)]
