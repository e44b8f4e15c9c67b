"""Find controllers by UDP. Unlike a TCP connection, this doesn't throw off their client."""

import socket
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import IPv4Interface

from ..discovery import Found, listen, udp_socket

PORT = 3800
SEARCH_TIME = 1.0
"""A controller answers in about 12 ms."""

_PROBE = b"rqProMI:"
_REPLY = b"rpProMI:"
_H_SERIES = b"H_SUB_CARD"


def decode_reply(host: str, data: bytes) -> Found | None:
    """Return the device that sent a reply. It names neither its model nor its MAC address."""
    if not data.startswith(_REPLY):
        return None
    return Found(host, unsupported="h_series" if _H_SERIES in data else None)


async def find_controllers(interfaces: Sequence[IPv4Interface]) -> list[Found]:
    """Broadcast the probe into each of these subnets, and return who answers."""
    return await listen(filter(None, map(_probe, interfaces)), SEARCH_TIME, decode_reply)


def _probe(interface: IPv4Interface) -> socket.socket | None:
    # Nobody knows whether a controller answers to another port than 3800, so that comes first.
    if udp := udp_socket(str(interface.ip), PORT) or udp_socket(str(interface.ip), 0):
        with suppress(OSError):
            udp.sendto(_PROBE, (str(interface.network.broadcast_address), PORT))
    return udp
