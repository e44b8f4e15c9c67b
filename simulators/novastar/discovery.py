"""A controller's answer to the discovery probe, on loopback."""

import asyncio
import socket
from contextlib import ExitStack
from typing import Self

from simulators.tcp_port import HOST

BROADCAST = "127.255.255.255"
PLAIN = b"rpProMI:App,0161"
H_SERIES = PLAIN + b" H_SUB_CARD@^^@5201 H_SUB_CARD@^^@5202 H_SUB_CARD@^^@5203"


class ProbeResponder:
    """Answers from `host`. Several can share a port, each with its own loopback address."""

    def __init__(self, port: int = 3800, host: str = HOST, reply: bytes = PLAIN) -> None:
        self.port, self.host, self.reply = port, host, reply
        self.probes: list[tuple[str, int]] = []
        """Where each probe came from."""
        self._stack = ExitStack()

    async def __aenter__(self) -> Self:
        loop = asyncio.get_running_loop()
        with ExitStack() as stack:
            listener, sender = (
                stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(2)
            )
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.bind((BROADCAST, self.port))
            sender.bind((self.host, 0))
            loop.add_reader(listener, self._answer, listener, sender)
            stack.callback(loop.remove_reader, listener)
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        self._stack.close()

    def _answer(self, listener: socket.socket, sender: socket.socket) -> None:
        data, source = listener.recvfrom(2048)
        if data == b"rqProMI:":
            self.probes.append(source)
            # The strictest reading of what is known: the answer goes to the probe's own port.
            sender.sendto(self.reply, (source[0], self.port))
