"""Finds a receiver's address, and refuses one that would reach more than one device."""

import socket
from contextlib import suppress
from ipaddress import IPv4Address

from ...base.errors import InputError, LinkError
from ..adapters import list_adapters

_POINT_TO_POINT = 31
"""A network with a prefix this long has no broadcast address."""


def resolve(host: str) -> str:
    """Return the IPv4 address of a name or an address. Blocks, and sends nothing to the host."""
    address = _look_up(host)
    # The reserved range includes 255.255.255.255.
    if address.is_multicast or address.is_reserved or address.is_unspecified:
        raise InputError("ddp_not_unicast", host=host, address=address)
    networks = (own.network for adapter in list_adapters() for own in adapter.addresses)
    if any(
        address in (network.broadcast_address, network.network_address)
        for network in networks
        if network.prefixlen < _POINT_TO_POINT
    ):
        raise InputError("ddp_not_unicast", host=host, address=address)
    return str(address)


def _look_up(host: str) -> IPv4Address:
    with suppress(ValueError):
        return IPv4Address(host)
    try:
        found = socket.getaddrinfo(host, None, socket.AF_INET, socket.SOCK_DGRAM)
    except OSError, ValueError:
        raise LinkError("host_unknown", host=host) from None
    return IPv4Address(found[0][4][0])
