"""WLED's settings, its live mode, and what its LEDs show."""

import time
from dataclasses import dataclass

import numpy as np

from simulators.ddp import Packet
from simulators.png import Picture

VERSIONS = {
    "0.14.0": "0.14.0",
    "0.14.2": "0.14.2",
    "0.14": "0.14.4",
    "0.15": "0.15.3",
    "16": "16.0.1",
}
EFFECT = (255, 160, 0)
"""WLED's own effect: solid orange, as out of the box."""
NEVER = 650
_JSON_IDS = (246, 250, 251)
_FIRST_UPTIME = 3600


@dataclass
class Board:
    """Change any field at any time. Without `is_matrix`, it is a strip of width x height LEDs."""

    size: tuple[int, int] = (64, 32)
    version: str = "16"
    is_matrix: bool = True
    name: str = "WLED matrix"
    mac: str = "a0b765c0ffee"
    on: bool = True
    transition: int = 7
    """How long its fades take, in tenths of a second."""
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
    expand_1d: int = 0
    """The main segment's `m12`."""

    def __post_init__(self) -> None:
        self.frames_shown = 0
        self._heard: float | None = None
        self._booted = time.monotonic() - _FIRST_UPTIME
        self._seen_push = False
        self._stream_lit = False
        self._fade_ends: float | None = None
        self._effect_lingers = False
        """The effect is still lit though the switch is off."""
        self._buffer = self._shown = np.zeros((0, 3), np.uint8)

    @property
    def count(self) -> int:
        """The number of LEDs."""
        return self.size[0] * self.size[1]

    @property
    def release(self) -> tuple[int, ...]:
        """The version's numbers."""
        return tuple(map(int, VERSIONS[self.version].split(".")))

    @property
    def uptime(self) -> int:
        """The seconds since it started."""
        return int(time.monotonic() - self._booted)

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
    def powered(self) -> bool:
        """Whether its output is above zero, even for black. The supply's relay follows this."""
        self._end_fade()
        if self.live and not self.override:
            return self._stream_lit or self.max_brightness
        return self.on or self._effect_lingers

    @property
    def fading(self) -> bool:
        """Whether a fade is running."""
        self._end_fade()
        return self._fade_ends is not None

    @property
    def light(self) -> Picture:
        """Each LED's light, in rows, before the master brightness. A fade counts as lit."""
        width, height = self.size
        light = np.zeros((height, width, 3), np.uint8)
        if not self.powered:
            return light
        if not self.live or self.override:
            light[:] = EFFECT
        elif len(self._shown) == self.count:
            if self.main_segment_only and self.main_segment:
                width, height = self.main_segment
            light[:height, :width] = self._shown[: width * height].reshape(height, width, 3)
            if self.main_segment_only and self.expand_1d and self.release < (16,):
                # The first pixels are taken for a strip, and spread over the segment.
                light[:height] = light[0]
            if not self.respects_layout and self.release >= (0, 15):
                # The panel is wired in serpentine rows.
                light[1::2] = light[1::2, ::-1]
        return light

    def switch(self, *, on: bool) -> None:
        """Use the master switch, as its button does."""
        self.set_state(on=on)

    def set_state(self, *, on: bool, fade: int | None = None) -> None:
        """Take a state, with a fade in tenths of a second that is meant for this change alone."""
        self._end_fade()
        if fade is None:
            fade = self.transition
        elif fade == 0 and self.release >= (0, 14, 1):
            self.transition = 0
        changed = on != self.on
        self._effect_lingers |= self.on
        self.on = on
        self._stream_lit |= on
        if fade == 0 and (0, 14, 1) <= self.release <= (0, 14, 2):
            # The switch no longer reaches the LEDs.
            return
        if changed or self._fade_ends or self.release < (16,):
            self._fade_ends = time.monotonic() + fade / 10
        elif on:
            self._effect_lingers = False

    def _end_fade(self) -> None:
        """Set the output to the switch's state once a fade is over, even in mid-stream."""
        if self._fade_ends and time.monotonic() >= self._fade_ends:
            self._fade_ends = None
            self._effect_lingers = False
            self._stream_lit = self.on

    def leave_live(self) -> None:
        """End live mode, and an override that was to last as long."""
        self._heard = None
        if self.override == 1:
            self.override = 0

    def restart(self, *, on: bool = True) -> None:
        """Start again. Whether it comes up switched on is one of its settings."""
        self.on = on
        self.override = 0
        self._booted = time.monotonic()
        self._heard = None
        self._seen_push = False
        self._fade_ends = None
        self._effect_lingers = False

    def receive(self, packet: Packet) -> None:
        """Take a packet. Before version 16, even a query starts live mode."""
        if self.version == "16" and (packet.query or packet.id in _JSON_IDS):
            return
        self._end_fade()
        if not self.live or len(self._buffer) != self.count:
            self._stream_lit = True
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
        if packet.push or not (self._seen_push or self.release < (0, 15)):
            self._shown = self._buffer.copy()
            self.frames_shown += 1
