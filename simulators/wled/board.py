"""WLED's settings, its live mode, and what its LEDs show."""

import time
from dataclasses import dataclass

import numpy as np

from simulators.ddp import Packet
from simulators.png import Picture

VERSIONS = {"0.14": "0.14.4", "0.15": "0.15.3", "16": "16.0.1"}
EFFECT = (255, 160, 0)
"""WLED's own effect: solid orange, as out of the box."""
NEVER = 650
_JSON_IDS = (246, 250, 251)


@dataclass
class Board:
    """Change any field at any time. Without `is_matrix`, it is a strip of width x height LEDs."""

    size: tuple[int, int] = (64, 32)
    version: str = "16"
    is_matrix: bool = True
    name: str = "WLED matrix"
    mac: str = "a0b765c0ffee"
    on: bool = True
    override: int = 0
    timeout: int = 25
    """In tenths of a second."""
    corrects_gamma: bool = False
    max_brightness: bool = False
    respects_layout: bool = True
    offset: int = 0
    dmx_address: int = 1
    main_segment_only: bool = False
    main_segment: tuple[int, int] | None = None
    """Its size, from the top left. None is all of the LEDs."""

    def __post_init__(self) -> None:
        self.frames_shown = 0
        self._heard: float | None = None
        self._blanked = self._seen_push = False
        self._buffer = self._shown = np.zeros((0, 3), np.uint8)

    @property
    def count(self) -> int:
        """The number of LEDs."""
        return self.size[0] * self.size[1]

    @property
    def gamma(self) -> float:
        """The version's default curve."""
        return 2.2 if self.version == "16" else 2.8

    @property
    def live(self) -> bool:
        """Whether a stream has the LEDs."""
        silence = time.monotonic() - self._heard if self._heard else 0
        if self.timeout != NEVER and silence > self.timeout / 10:
            self.leave_live()
        return self._heard is not None

    @property
    def light(self) -> Picture:
        """Each LED's light, in rows, before the master brightness."""
        width, height = self.size
        light = np.zeros((height, width, 3), np.uint8)
        if not self.live or self.override:
            light[:] = EFFECT if self.on else 0
        elif len(self._shown) == self.count and (self.max_brightness or not self._blanked):
            if self.main_segment_only and self.main_segment:
                width, height = self.main_segment
            light[:height, :width] = self._shown[: width * height].reshape(height, width, 3)
            if not self.respects_layout and self.version != "0.14":
                # The panel is wired in serpentine rows.
                light[1::2] = light[1::2, ::-1]
        return light

    def switch(self, *, on: bool) -> None:
        """Use the master switch. Off also darkens a running stream."""
        if on != self.on:
            self.on, self._blanked = on, not on

    def leave_live(self) -> None:
        """End live mode, and an override that was to last as long."""
        self._heard = None
        if self.override == 1:
            self.override = 0

    def restart(self) -> None:
        """Start again, switched on."""
        self.on, self.override, self._heard, self._seen_push = True, 0, None, False

    def receive(self, packet: Packet) -> None:
        """Take a packet. Before version 16, even a query starts live mode."""
        if self.version == "16" and (packet.query or packet.id in _JSON_IDS):
            return
        if not self.live or len(self._buffer) != self.count:
            self._blanked = False
            self._buffer = np.zeros((self.count, 3), np.uint8)
            self._shown = self._buffer.copy()
        self._heard = time.monotonic()
        if self.override:
            return
        step = 4 if packet.rgbw else 3
        data = np.frombuffer(packet.data, np.uint8, len(packet.data) // step * step)
        pixels = data.reshape(-1, step)[:, :3]
        if self.corrects_gamma:
            pixels = (255 * (pixels / 255) ** self.gamma).round().astype(np.uint8)
        first = packet.offset // step + self.offset + self.dmx_address // 3
        places = np.arange(len(pixels)) + first
        inside = (places >= 0) & (places < self.count)
        self._buffer[places[inside]] = pixels[inside]
        self._seen_push |= packet.push
        if packet.push or not (self._seen_push or self.version == "0.14"):
            self._shown = self._buffer.copy()
            self.frames_shown += 1
