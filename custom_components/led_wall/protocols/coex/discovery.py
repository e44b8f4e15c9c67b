"""Find controllers by listening for their announcements. Nothing is sent."""

import json
from collections.abc import Sequence
from ipaddress import IPv4Address, IPv4Interface

from ..discovery import Found, is_mac, listen, udp_socket

PORT = 54622
SEARCH_TIME = 4.0
"""A controller announces itself every 3 s."""

_EVERYONE = "255.255.255.255"


def decode_announcement(host: str, data: bytes) -> Found | None:
    """Return the controller that sent an announcement."""
    try:
        row = json.loads(data)["data"][0]
        port, mac = int(str(row["apiPort"])), str(row.get("mac")).lower()
    except ValueError, LookupError, TypeError, RecursionError:
        return None
    return Found(host, port, mac if is_mac(mac) else None) if 0 < port <= 0xFFFF else None


async def find_controllers(interfaces: Sequence[IPv4Interface]) -> list[Found]:
    """Return the controllers that announce themselves in these subnets."""

    def decode(host: str, data: bytes) -> Found | None:
        nearby = any(IPv4Address(host) in each.network for each in interfaces)
        return decode_announcement(host, data) if nearby else None

    # Nobody has recorded which of the two broadcast addresses a controller uses.
    addresses = {str(each.network.broadcast_address) for each in interfaces}
    addresses |= {_EVERYONE for each in interfaces if not each.is_loopback}
    sockets = (udp_socket(address, PORT) for address in addresses)
    return await listen(filter(None, sockets), SEARCH_TIME, decode)
