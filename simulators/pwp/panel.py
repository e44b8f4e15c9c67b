"""One panel: its answers, and its pixels."""

import struct
import time
from collections.abc import Sequence

import numpy as np

from simulators.png import Picture

SCAN, ECHO, SET_MASTER, FRAME = range(4)
REPLY = 0x80
GRACE = 1.0
"""How long it goes on showing a picture whose time is over."""
CHANNELS = {0: slice(0, 3), 1: slice(0, 1), 2: slice(2, 3), 3: slice(1, 2)}


class Panel:
    """`eyes` holds the left eye's picture, which is also the 2D one, and the right eye's."""

    def __init__(
        self,
        number: int,
        subpanels: Sequence[tuple[int, int]] = ((32, 32),),
        *,
        per_row: int = 1,
        rgb: bool = True,
    ) -> None:
        self.mac = bytes((2, 0x23, 0x42, 0, 0, number))
        self.subpanels = subpanels
        self.per_row = per_row
        self.rgb = rgb
        self.refresh_rate = 100
        self.online = True
        self.is_master = False
        self.kinds: set[int] = set()
        self.errors: list[str] = []
        self._corners: list[tuple[int, int]] = []
        width = height = 0
        for start in range(0, len(subpanels), per_row):
            left, row = 0, subpanels[start : start + per_row]
            for across, _ in row:
                self._corners.append((left, height))
                left += across
            width, height = max(width, left), height + max(down for _, down in row)
        self.eyes: Picture = np.zeros((2, height, width, 3), np.uint8)
        self._sequence: int | None = None
        self._busy_until = 0.0

    @property
    def visible(self) -> Picture:
        """What it shows. Without new frames it goes dark."""
        lit = self.online and time.monotonic() < self._busy_until + GRACE
        return np.array(self.eyes[0] * lit)

    def answer(self, kind: int, subpanel: int, payload: bytes) -> bytes | None:
        """Return the payload of the reply to a request."""
        if kind == SCAN:
            sizes = bytes(side for size in self.subpanels for side in size)
            fields = (
                self.rgb << 15 | 4,
                255,
                0,
                0,
                self.refresh_rate,
                len(sizes) // 2,
                self.per_row,
            )
            return struct.pack(">H3BH2B", *fields) + sizes
        if kind == ECHO:
            return payload[:8]
        if kind == SET_MASTER:
            self.is_master = payload[4:10] == self.mac
            return bytes((0, 0, 0, self.is_master))
        if kind == FRAME:
            self._take_frame(subpanel, payload)
            return payload[:5]
        return None

    def _take_frame(self, subpanel: int, payload: bytes) -> None:
        kind, milliseconds, sequence = struct.unpack_from(">BHH", payload)
        width, height = self.subpanels[subpanel] if subpanel < len(self.subpanels) else (0, 0)
        pixels = payload[5 : 5 + width * height]
        if (
            not (milliseconds and 0 < len(pixels) == width * height)
            or kind & 0x3C
            or (kind & 3 and not self.rgb)
        ):
            self.errors.append(f"a bad frame for subpanel {subpanel}: {payload[:5].hex()}")
            return
        if sequence != self._sequence:
            now, self._sequence = time.monotonic(), sequence
            self._busy_until = max(self._busy_until, now) + milliseconds / 1000
        self.kinds.add(kind)
        left, top = self._corners[subpanel]
        target = self.eyes[int(kind >> 6 == 3), top : top + height, left : left + width]
        target[..., CHANNELS[kind & 3]] = np.frombuffer(pixels, np.uint8).reshape(height, width, 1)
