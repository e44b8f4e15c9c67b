import asyncio
import json
import socket
from ipaddress import IPv4Interface

import pytest
from hypothesis import given, settings, strategies as st

from custom_components.led_wall.protocols.coex import discovery as coex
from custom_components.led_wall.protocols.discovery import Found
from custom_components.led_wall.protocols.novastar import discovery as novastar
from tests.kinds.pwp.namespace import namespace

ANNOUNCEMENT = (
    b'{"data":[{"apiPort":"8001","mac":"54:B5:6C:00:00:01","authType":0,"workMode":0,'
    b'"https":"9001"}]}'
)
VALUES = st.recursive(
    st.none() | st.floats() | st.integers() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["data", "apiPort", "mac"]), inner)
    ),
    max_leaves=5,
)


def udp(address, port=0):
    each = socket.socket(type=socket.SOCK_DGRAM)
    each.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
    each.bind((address, port))
    return each


@pytest.mark.parametrize("data", [b"", b"\xff", b"[" * 4096, b'{"data":[]}', b'{"data":["x"]}'])
def test_other_datagrams_are_no_announcement(data):
    assert coex.decode_announcement("host", data) is None


@settings(max_examples=40)
@given(VALUES, VALUES, VALUES)
def test_any_announcement_gives_a_usable_port_or_nothing(whole, port, mac):
    for value in (whole, {"data": [{"apiPort": port, "mac": mac}]}):
        found = coex.decode_announcement("host", json.dumps(value).encode())
        assert found is None or (0 < found.port < 65536 and found.mac is None)


@pytest.fixture
def subnets():
    """Two subnets in a namespace. Only the first is searched."""
    with namespace() as ip:
        ip("address add 192.0.2.1/24 dev wall0")
        ip("address add 192.0.2.2/24 dev wall0")
        ip("address add 198.51.100.1/24 dev panels0")
        yield [IPv4Interface("192.0.2.1/24")]


@pytest.mark.parametrize("broadcast", ["192.0.2.255", "255.255.255.255"])
async def test_announcements_are_heard_from_the_chosen_subnet_only(subnets, broadcast):
    search = asyncio.create_task(coex.find_controllers(subnets))
    await asyncio.sleep(0)
    with udp("192.0.2.2") as near, udp("198.51.100.1") as far:
        near.sendto(ANNOUNCEMENT, (broadcast, coex.PORT))
        far.sendto(ANNOUNCEMENT, ("255.255.255.255", coex.PORT))
    assert await search == [Found("192.0.2.2", 8001, "54:b5:6c:00:00:01")]


async def test_the_probe_goes_to_the_subnet_even_if_another_adapter_is_gone(subnets):
    with udp("192.0.2.255", novastar.PORT) as controller:
        await novastar.find_controllers([IPv4Interface("203.0.113.1/24"), *subnets])
        controller.settimeout(10)
        assert controller.recvfrom(99) == (b"rqProMI:", ("192.0.2.1", novastar.PORT))
