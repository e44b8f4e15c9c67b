"""The UDP socket of a DDP receiver."""

import asyncio
import socket
from collections.abc import Callable
from contextlib import suppress

RECEIVE_BUFFER = 4 << 20
DATAGRAMS_PER_TURN = 512


class DdpPort:
    """Hands each datagram, with its sender's address, to `receive`."""

    def __init__(self, host: str, port: int, receive: Callable[[bytes, str], None]) -> None:
        self._receive = receive
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        try:
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
            self._socket.bind((host, port))
        except OSError:
            self._socket.close()
            raise
        self.port: int = self._socket.getsockname()[1]
        asyncio.get_running_loop().add_reader(self._socket, self._drain)

    def close(self) -> None:
        """Stop listening."""
        asyncio.get_running_loop().remove_reader(self._socket)
        self._socket.close()

    def _drain(self) -> None:
        with suppress(BlockingIOError):
            for _ in range(DATAGRAMS_PER_TURN):
                datagram, (sender, _) = self._socket.recvfrom(65535)
                self._receive(datagram, sender)
