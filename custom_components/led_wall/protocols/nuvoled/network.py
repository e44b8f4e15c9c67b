"""The sockets of a NuvoLED master, tied to one adapter."""

import asyncio
import ctypes
import errno
import socket
import struct
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass

from ...base.errors import LinkError
from ..adapters import find_adapter
from ..exchanges import ExchangeLog
from . import codec
from .exchanges import note_received, note_sent
from .picture import PACKET

_SO_ATTACH_FILTER = 26
_UDP_SEGMENT = 103
_UDP_GRO = 104
_LARGEST_MESSAGE = 1024
_SEND_TIMEOUT = struct.pack("ll", 1, 0)
_NO_SEGMENTING = (errno.EINVAL, errno.EIO, errno.ENOPROTOOPT, errno.EOPNOTSUPP, errno.EMSGSIZE)

# Our own broadcasts come back to us, thousands a second. This classic BPF program lets only a
# module's two messages through, so that the rest never wake the event loop.
_MODULE_MESSAGES_ONLY = b"".join(
    struct.pack("HBBI", *instruction)
    for instruction in (
        (0x30, 0, 0, 8 + 2),  # load the type byte, behind the UDP header
        (0x15, 1, 0, codec.Type.REGISTRATION),  # if equal, keep
        (0x15, 0, 1, codec.Type.RESEND),  # if equal keep, else drop
        (0x06, 0, 0, 0xFFFF),  # keep
        (0x06, 0, 0, 0),  # drop
    )
)


@dataclass(frozen=True, slots=True)
class Address:
    """Where a wall is. Without a broadcast address, it follows from the adapter."""

    interface: str
    port: int = codec.PORT
    broadcast: str | None = None


class Network:
    """An open pair of sockets. Opening and sending block."""

    def __init__(self, address: Address, exchanges: ExchangeLog) -> None:
        self._exchanges = exchanges
        adapter = find_adapter(address.interface)
        own = next((ip for ip in adapter.addresses if ip.is_link_local), None) or next(
            (ip for ip in adapter.addresses if ip.is_loopback), None
        )
        # Never fall back on the adapter's ordinary address: that would flood the home network.
        broadcast = address.broadcast or (own and str(own.network.broadcast_address))
        if not broadcast:
            raise LinkError("no_link_local", interface=address.interface)
        self._to = (broadcast, address.port)
        self.segmenting = True
        """Whether the kernel takes a burst of packets in one call."""
        try:
            with ExitStack() as opened:
                # Registrations are broadcasts, which only a wildcard socket hears.
                self._listener = opened.enter_context(_bind(address, ""))
                self._sender = opened.enter_context(_bind(address, str(own.ip) if own else ""))
                opened.pop_all()
        except OSError as err:
            if err.errno == errno.EADDRINUSE:
                raise LinkError("udp_port_busy", port=address.port) from err
            raise LinkError(
                "adapter_failed", interface=address.interface, reason=err.strerror
            ) from err

    def listen(self, handle: Callable[[codec.Registration | codec.ResendRequest], None]) -> None:
        """Pass the modules' messages to a callback on the event loop."""

        def read(sock: socket.socket) -> None:
            with suppress(OSError):
                datagram = sock.recv(_LARGEST_MESSAGE, socket.MSG_DONTWAIT)
                note_received(self._exchanges, datagram)
                if message := codec.decode(datagram):
                    handle(message)

        # What a module sends to our own address arrives at the sending socket.
        for sock in (self._listener, self._sender):
            asyncio.get_running_loop().add_reader(sock, read, sock)

    def send(self, message: bytes | memoryview) -> None:
        """Broadcast one message."""
        self._sender.sendto(message, self._to)
        note_sent(self._exchanges, message)

    def send_burst(self, packets: memoryview) -> None:
        """Broadcast back-to-back picture packets."""
        if self.segmenting:
            size = [(socket.SOL_UDP, _UDP_SEGMENT, struct.pack("H", PACKET))]
            try:
                self._sender.sendmsg([packets], size, 0, self._to)
            except OSError as err:
                if err.errno not in _NO_SEGMENTING:
                    raise
                self.segmenting = False
        if not self.segmenting:
            for start in range(0, len(packets), PACKET):
                self._sender.sendto(packets[start : start + PACKET], self._to)
        note_sent(self._exchanges, packets)

    def close(self) -> None:
        """Close both sockets. Call it on the event loop."""
        for sock in (self._listener, self._sender):
            asyncio.get_running_loop().remove_reader(sock)
            sock.close()


def _bind(address: Address, host: str) -> socket.socket:
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, address.interface.encode())
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_SNDTIMEO, _SEND_TIMEOUT)
        program = ctypes.create_string_buffer(_MODULE_MESSAGES_ONLY)
        filter_ = struct.pack("HP", len(_MODULE_MESSAGES_ONLY) // 8, ctypes.addressof(program))
        with suppress(OSError):
            sock.setsockopt(socket.SOL_SOCKET, _SO_ATTACH_FILTER, filter_)
            # Lets the filter drop a whole burst at once, without the kernel cutting it up first.
            sock.setsockopt(socket.SOL_UDP, _UDP_GRO, 1)
        sock.bind((host, address.port))
    except OSError:
        sock.close()
        raise
    return sock
