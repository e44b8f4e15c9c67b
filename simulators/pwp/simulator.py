"""Panels on one Ethernet segment, behind a packet socket."""

import asyncio
import random
import socket
import struct
from contextlib import suppress
from typing import Self

import numpy as np

from simulators.png import Picture

from .panel import FRAME, REPLY, SET_MASTER, Panel

ETHERTYPE = 0x2342
VERSION = 23
BROADCAST = b"\xff" * 6
HEADERS = struct.Struct(">6s6sH3B5x")
SHORTEST_FRAME = 60
FRAMES_PER_TURN = 256
RECEIVE_BUFFER = 4 << 20


class PwpSimulator:
    """The panels stand in one row, from left to right."""

    _socket: socket.socket

    def __init__(self, *panels: Panel, interface: str = "lo") -> None:
        self.panels = list(panels) or [Panel(1)]
        self.interface = interface
        self.silent = False
        self.acknowledges = True
        self.drop_rate = 0.0
        self._random = random.Random(0)
        self._client = BROADCAST

    async def __aenter__(self) -> Self:
        # With protocol 0, the socket receives nothing until it is bound to its interface.
        self._socket = socket.socket(socket.AF_PACKET, socket.SOCK_RAW | socket.SOCK_NONBLOCK, 0)
        try:
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
            self._socket.bind((self.interface, ETHERTYPE))
        except OSError:
            self._socket.close()
            raise
        asyncio.get_running_loop().add_reader(self._socket, self._drain)
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        asyncio.get_running_loop().remove_reader(self._socket)
        self._socket.close()

    @property
    def visible(self) -> Picture:
        """What a viewer sees, or their left eye."""
        parts = [panel.visible for panel in self.panels]
        height = max(len(part) for part in parts)
        return np.hstack(
            [np.pad(part, ((0, height - len(part)), (0, 0), (0, 0))) for part in parts]
        )

    def reconnect(self) -> None:
        """Join the interface again, after it was deleted and created under the same name."""
        self._socket.bind((self.interface, ETHERTYPE))

    def claim_master(self, *panels: Panel) -> None:
        """Have panels make themselves master, and say so."""
        for panel in panels:
            panel.is_master = True
            self.reply(panel, SET_MASTER, b"\0\0\0\1")

    def power_cycle(self) -> None:
        """Lose the picture. As they start, the first and the last both become master."""
        for panel in self.panels:
            panel.eyes[:] = 0
            panel.is_master = False
        self.claim_master(self.panels[0], self.panels[-1])

    def reply(self, panel: Panel, kind: int, payload: bytes) -> None:
        """Send a reply, padded as Ethernet does."""
        head = HEADERS.pack(self._client, panel.mac, ETHERTYPE, kind | REPLY, VERSION, 0)
        with suppress(OSError):
            self._socket.send((head + payload).ljust(SHORTEST_FRAME, b"\0"))

    def _drain(self) -> None:
        with suppress(OSError):
            for _ in range(FRAMES_PER_TURN):
                self._receive(self._socket.recv(70000).ljust(SHORTEST_FRAME, b"\0"))

    def _receive(self, frame: bytes) -> None:
        to, source, _, kind, version, subpanel = HEADERS.unpack_from(frame)
        if (
            kind & REPLY
            or version != VERSION
            or self.silent
            or self._random.random() < self.drop_rate
        ):
            return
        self._client = source
        for panel in self.panels:
            if panel.online and to in (BROADCAST, panel.mac):
                answer = panel.answer(kind, subpanel, frame[HEADERS.size :])
                if answer is not None and (self.acknowledges or kind != FRAME):
                    self.reply(panel, kind, answer)
