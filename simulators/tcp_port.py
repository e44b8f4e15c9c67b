"""A loopback TCP port that serves one client at a time."""

import asyncio
import os
import socket
import struct

from .link import Handler, Link

HOST = "127.0.0.1"
RESET_ON_CLOSE = struct.pack("ii", 1, 0)


class TcpPort(Link):
    """A new connection resets the one before it."""

    def __init__(self, handler: Handler, port: int = 0, *, line_rate: int | None = None) -> None:
        super().__init__(handler, line_rate)
        self.port = port
        self._listener: socket.socket | None = None

    def plug(self) -> None:
        """Listen, on the same port as before."""
        if self._listener is None:
            self._listener = listener = socket.create_server((HOST, self.port))
            listener.setblocking(False)  # noqa: FBT003
            self.port = listener.getsockname()[1]
            asyncio.get_running_loop().add_reader(listener, self._accept, listener)

    def unplug(self) -> None:
        """Reset the client and refuse new ones."""
        self.drop()
        if self._listener is not None:
            asyncio.get_running_loop().remove_reader(self._listener)
            self._listener.close()
            self._listener = None

    def hang_up(self) -> None:
        """Close the client's connection in good order, where `drop` resets it."""
        if self._current:
            with socket.socket(fileno=os.dup(self._current[0].fd)) as client:
                client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 0, 0))
            self.drop()

    def _accept(self, listener: socket.socket) -> None:
        try:
            client, _ = listener.accept()
        except BlockingIOError, ConnectionError:
            return
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, RESET_ON_CLOSE)
        self._attach(client.detach())
