"""The host's network adapters."""

import socket
from dataclasses import dataclass
from ipaddress import IPv4Interface

import psutil

from ..base.errors import LinkError


@dataclass(frozen=True, slots=True)
class Adapter:
    """A network adapter and its IPv4 addresses, which may be none."""

    name: str
    addresses: tuple[IPv4Interface, ...]


def list_adapters() -> list[Adapter]:
    """Return every adapter. Blocks."""
    addresses: dict[str, list[IPv4Interface]] = {}
    for name, entries in psutil.net_if_addrs().items():
        # An address added with a label, such as eth0:1, is listed as an adapter of its own.
        addresses.setdefault(name.partition(":")[0], []).extend(
            IPv4Interface(f"{entry.address}/{entry.netmask or 32}")
            for entry in entries
            if entry.family == socket.AF_INET
        )
    return [Adapter(name, tuple(found)) for name, found in addresses.items()]


def find_adapter(name: str) -> Adapter:
    """Return the adapter of this name. Blocks."""
    for adapter in list_adapters():
        if adapter.name == name:
            return adapter
    raise LinkError("adapter_missing", interface=name)
