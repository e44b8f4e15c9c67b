"""A matrix on Falcon Player, wired in plain rows from the top left."""

import time
from typing import Self

import numpy as np

from simulators.png import Picture

from .packet import Packet
from .port import DdpPort

DISPLAY = 1


class DdpSimulator:
    """It ignores the data type, never answers, and goes dark when its data is too old."""

    _port: DdpPort

    def __init__(
        self,
        size: tuple[int, int] = (64, 32),
        *,
        host: str = "127.0.0.1",
        port: int = 4048,
        start_channel: int = 1,
        rgbw: bool = False,
    ) -> None:
        self.host, self.port = host, port
        self.ddp_id = DISPLAY
        """The only id that it takes. ESPHome's displays have 2 and up."""
        self.timeout = 1.0
        self.online = True
        self.packets = self.frames_shown = 0
        self.errors: list[str] = []
        self._first = start_channel - 1
        self._shown = np.zeros((size[1], size[0], 4 if rgbw else 3), np.uint8)
        self._channels = np.zeros(self._shown.size, np.uint8)
        self._heard = 0.0

    async def __aenter__(self) -> Self:
        self._port = DdpPort(self.host, self.port, self._receive)
        self.port = self._port.port
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        self._port.close()

    @property
    def leds(self) -> Picture:
        """Each LED's three or four channels."""
        self._expire()
        return self._shown

    @property
    def visible(self) -> Picture:
        """What a viewer sees. A white LED adds to all three colours."""
        leds = self.leds
        white = leds[..., 3:].sum(axis=2, keepdims=True, dtype=np.uint16)
        mixed: Picture = np.minimum(leds[..., :3] + white, 255).astype(np.uint8)
        return mixed

    def power_cycle(self) -> None:
        """Lose the picture."""
        self._channels[:] = 0
        self._shown = np.zeros_like(self._shown)

    def _expire(self) -> None:
        if time.monotonic() - self._heard > self.timeout:
            self.power_cycle()

    def _receive(self, datagram: bytes, _sender: str) -> None:
        if not self.online:
            return
        self.packets += 1
        try:
            packet = Packet.read(datagram)
        except ValueError as err:
            self.errors.append(str(err))
            return
        if packet.query or packet.id != self.ddp_id:
            self.errors.append(f"a query, or data for id {packet.id}")
            return
        self._expire()
        self._heard = time.monotonic()
        # Channels outside the matrix belong to other outputs.
        start = packet.offset - self._first
        room = self._channels[max(start, 0) : max(start + len(packet.data), 0)]
        room[:] = np.frombuffer(packet.data, np.uint8)[max(-start, 0) :][: len(room)]
        if packet.push:
            self._shown = self._channels.reshape(self._shown.shape).copy()
            self.frames_shown += 1
