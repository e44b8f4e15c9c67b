"""Only look-ups run here, with a stand-in name server and adapters. No socket is opened."""

import socket
from ipaddress import IPv4Interface

import pytest

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.protocols.adapters import Adapter
from custom_components.led_wall.protocols.ddp import address


@pytest.fixture(autouse=True)
def _network(monkeypatch):
    """Every name is an address followed by `.test`."""
    own = tuple(map(IPv4Interface, ("192.0.2.1/25", "198.51.100.1/23", "203.0.113.0/31")))
    monkeypatch.setattr(address, "list_adapters", lambda: [Adapter("eth0", own)])
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda host, *_: [(0, 0, 0, "", (host.removesuffix(".test"), 0))]
    )


@pytest.mark.parametrize("suffix", ["", ".test"])
def test_only_one_devices_address_is_taken(suffix):
    for host in ("255.255.255.255", "239.255.0.1", "0.0.0.0", "192.0.2.127", "192.0.2.0"):
        with pytest.raises(InputError, match="ddp_not_unicast"):
            address.resolve(host + suffix)
    for host in ("192.0.2.126", "198.51.100.255", "203.0.113.1"):
        assert address.resolve(host + suffix) == host
