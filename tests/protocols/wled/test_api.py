import json

import aiohttp
import pytest

from custom_components.led_wall.base.errors import DeviceError, InputError
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.wled.api import Api, split_address
from custom_components.led_wall.protocols.wled.codec import problems
from simulators.wled import VERSIONS, Board, WledSimulator, pages


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("192.0.2.7", ("192.0.2.7", 80)),
        (" WLED-Sign.local:8080 ", ("wled-sign.local", 8080)),
        ("http://192.0.2.7/#Colors", ("192.0.2.7", 80)),
        ("HTTP://sign:81/settings/sync?x=1", ("sign", 81)),
        ("sign/", ("sign", 80)),
    ],
)
def test_an_address_as_people_enter_it(text, address):
    assert split_address(text) == address


@pytest.mark.parametrize("text", ["", "http://", "sign:0", "sign:70000", "[::1]", "::1", "my sign"])
def test_what_is_no_address(text):
    with pytest.raises(InputError, match="wled_address"):
        split_address(text)


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("is_matrix", [True, False])
async def test_a_main_segment_of_all_leds_is_no_problem(version, is_matrix):
    board = Board((8, 4), version, is_matrix, main_segment_only=True)
    async with WledSimulator(board) as sim, aiohttp.ClientSession() as session:
        api = Api(session, sim.host, sim.port, ExchangeLog())
        status = await api.status()
        assert (status.leds, status.matrix) == (32, (8, 4) if is_matrix else None)
        assert not problems(status, await api.settings(), 32)


async def test_a_reply_that_isnt_wleds_is_refused():
    def with_info(**fields):
        info = pages.info(Board(), "", "") | fields
        return json.dumps({"state": pages.state(Board()), "info": info}).encode()

    async with WledSimulator() as sim, aiohttp.ClientSession() as session:
        for reply in (
            b"",
            b"[]",
            b"[" * 100_000,
            b" " * 1_000_000 + with_info(),
            with_info(mac=None),
            with_info(leds={"count": 0}),
            with_info(leds={"count": 1, "matrix": {"w": 9999, "h": 9999}}),
        ):
            sim.replies["/json/si"] = reply
            with pytest.raises(DeviceError, match="wled_not_wled"):
                await Api(session, sim.host, sim.port, ExchangeLog()).status()
