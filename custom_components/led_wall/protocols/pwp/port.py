"""A packet socket on one adapter."""

import asyncio
import errno
import fcntl
import socket
import struct
from collections.abc import Callable
from contextlib import suppress

from ...base.errors import LinkError
from ..exchanges import ExchangeLog
from . import codec
from .exchanges import note_received, note_sent

_SIOCGIFMTU = 0x8921
_REQUEST = struct.Struct("16si20x")
_SEND_TIMEOUT = struct.pack("ll", 1, 0)
_LARGEST_REPLY = 1024
_REPLIES_PER_TURN = 64
_SHORTEST_PAYLOAD = 46


class Port:
    """Panels are named by their MAC address, as twelve hex digits. Sending blocks."""

    def __init__(
        self, interface: str, exchanges: ExchangeLog, handle: Callable[[str, codec.Reply], None]
    ) -> None:
        self._interface = interface
        self._exchanges = exchanges
        self._handle = handle
        try:
            # With protocol 0, the socket receives nothing until it is bound to its adapter.
            self._socket = socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, 0)
        except OSError as err:
            raise LinkError("raw_socket_denied") from err
        try:
            request = _REQUEST.pack(interface.encode(), 0)
            self.mtu: int = _REQUEST.unpack(fcntl.ioctl(self._socket, _SIOCGIFMTU, request))[1]
            self._socket.bind((interface, codec.ETHERTYPE))
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDTIMEO, _SEND_TIMEOUT)
        except OSError as err:
            self._socket.close()
            key = "adapter_missing" if err.errno == errno.ENODEV else "adapter_failed"
            raise LinkError(key, interface=interface, reason=err.strerror) from err
        asyncio.get_running_loop().add_reader(self._socket, self._read)

    def _read(self) -> None:
        with suppress(OSError):
            for _ in range(_REPLIES_PER_TURN):
                message, (*_, source) = self._socket.recvfrom(_LARGEST_REPLY, socket.MSG_DONTWAIT)
                note_received(self._exchanges, message, source)
                if reply := codec.decode(message):
                    self._handle(source.hex().upper(), reply)

    def send(self, message: bytes, mac: bytes = codec.BROADCAST, *, wait: bool = False) -> None:
        """Send a message, or raise LinkError. Use `wait` only off the event loop: it blocks."""
        address = (self._interface, codec.ETHERTYPE, 0, 0, mac)
        try:
            padded = message.ljust(_SHORTEST_PAYLOAD, b"\0")
            self._socket.sendto(padded, 0 if wait else socket.MSG_DONTWAIT, address)
        except OSError as err:
            raise LinkError(
                "adapter_failed", interface=self._interface, reason=err.strerror
            ) from err
        note_sent(self._exchanges, message, mac)

    def close(self) -> None:
        """Close the socket."""
        asyncio.get_running_loop().remove_reader(self._socket)
        self._socket.close()
