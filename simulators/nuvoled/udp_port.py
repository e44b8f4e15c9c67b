"""A broadcast UDP socket on one interface, with the kernel's arrival times."""

import asyncio
import socket
import struct
from collections.abc import Callable

# Linux options that the socket module does not name.
SO_RCVBUFFORCE = 33
SO_TIMESTAMPNS = 35
TIMESPEC = struct.Struct("@ll")
RECEIVE_BUFFER = 16 << 20
DATAGRAMS_PER_TURN = 512


class UdpPort:
    """Hands each datagram, with its arrival time in nanoseconds, to `receive`."""

    def __init__(self, interface: str, port: int, receive: Callable[[bytes, int], None]) -> None:
        self._receive = receive
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        try:
            self._bind(interface, port)
        except OSError:
            self._socket.close()
            raise
        self.port: int = self._socket.getsockname()[1]
        asyncio.get_running_loop().add_reader(self._socket, self._drain)

    def send(self, data: bytes, address: str) -> None:
        """Send to our own port number at the address."""
        self._socket.sendto(data, (address, self.port))

    def close(self) -> None:
        """Stop listening."""
        asyncio.get_running_loop().remove_reader(self._socket)
        self._socket.close()

    def _bind(self, interface: str, port: int) -> None:
        if not interface:
            raise OSError("an interface name is needed")  # The kernel takes "" for all of them.
        option, level = self._socket.setsockopt, socket.SOL_SOCKET
        option(level, socket.SO_BINDTODEVICE, interface.encode())
        option(level, socket.SO_BROADCAST, 1)
        option(level, SO_TIMESTAMPNS, 1)
        try:
            option(level, SO_RCVBUFFORCE, RECEIVE_BUFFER)
        except PermissionError:
            option(level, socket.SO_RCVBUF, RECEIVE_BUFFER)
        # With reuse on, port 0 could pick a port that another simulator already has.
        option(level, socket.SO_REUSEADDR, port != 0)
        self._socket.bind(("", port))  # Only a wildcard bind receives broadcasts.
        option(level, socket.SO_REUSEADDR, 1)

    def _drain(self) -> None:
        for _ in range(DATAGRAMS_PER_TURN):
            try:
                data, extra, _, _ = self._socket.recvmsg(65535, socket.CMSG_SPACE(TIMESPEC.size))
            except BlockingIOError:
                return
            seconds, nanoseconds = TIMESPEC.unpack(extra[0][2])
            self._receive(data, seconds * 10**9 + nanoseconds)
