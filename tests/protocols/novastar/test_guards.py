"""Requests that could harm a controller can't be built."""

import pytest

from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.novastar import registers
from custom_components.led_wall.protocols.novastar.client import Client
from custom_components.led_wall.protocols.novastar.codec import Kind, Target
from custom_components.led_wall.protocols.novastar.link import Link
from custom_components.led_wall.protocols.streams import TcpPort
from simulators.novastar import NovaStarSimulator


@pytest.mark.parametrize(
    ("register", "data", "complaint"),
    [
        (registers.RENUMBER, bytes(3), "takes 1 bytes"),
        (registers.GAMMA_TABLES[0][0], bytes(256), "something else"),
        (registers.BRIGHTNESS, b"\1", "something else"),
    ],
)
async def test_a_write_cannot_overrun_or_go_to_the_wrong_kind_of_card(register, data, complaint):
    async with NovaStarSimulator() as sim:
        link = Link(TcpPort(sim.host, sim.port), ExchangeLog())
        await link.open()
        with pytest.raises(ValueError, match=complaint):
            await Client(link).write(register, Target(Kind.DIRECT), data)
        await link.close()
        assert not sim.requests
