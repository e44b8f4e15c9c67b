"""What a search of the network finds, and the sockets that it listens on."""

import asyncio
import re
import socket
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from dataclasses import dataclass

MOST_DEVICES = 256
_LARGEST_DATAGRAM = 4096


@dataclass(frozen=True, slots=True)
class Found:
    """A device on the network."""

    host: str
    port: int | None = None
    mac: str | None = None
    unsupported: str | None = None
    """For a device that can't be used, the key of the error that says so."""


def is_mac(text: str) -> bool:
    """Return whether this is a MAC address, in lower case and with colons."""
    return re.fullmatch(r"[0-9a-f]{2}(:[0-9a-f]{2}){5}", text) is not None


def udp_socket(address: str, port: int) -> socket.socket | None:
    """Return a socket that shares its port with other programs, or None if it can't be bound."""
    udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        udp.setblocking(False)  # noqa: FBT003
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        udp.bind((address, port))
    except OSError:
        udp.close()
        return None
    return udp


async def listen(
    sockets: Iterable[socket.socket], seconds: float, decode: Callable[[str, bytes], Found | None]
) -> list[Found]:
    """Return the devices heard in that time, by address, and close the sockets.

    `decode` takes a datagram's sender and its data.
    """
    loop = asyncio.get_running_loop()
    found: dict[str, Found] = {}

    def receive(udp: socket.socket) -> None:
        with suppress(OSError):
            for _ in range(MOST_DEVICES):
                data, (host, _port) = udp.recvfrom(_LARGEST_DATAGRAM)
                if len(found) < MOST_DEVICES and (device := decode(host, data)):
                    found[host] = device

    with ExitStack() as stack:
        for udp in sockets:
            stack.enter_context(udp)
            # A last look, for what arrived while the event loop was busy.
            stack.callback(receive, udp)
            loop.add_reader(udp, receive, udp)
            stack.callback(loop.remove_reader, udp)
        await asyncio.sleep(seconds)
    return [found[host] for host in sorted(found, key=socket.inet_aton)]
