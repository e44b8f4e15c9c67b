"""When the auto brightness switch is written, and who hears of it."""

import pytest

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.novastar.auto_brightness import Curve
from custom_components.led_wall.protocols.novastar.cabinets import Cabinets
from custom_components.led_wall.protocols.novastar.client import Client
from custom_components.led_wall.protocols.novastar.codec import Kind, Target
from custom_components.led_wall.protocols.novastar.link import Link
from custom_components.led_wall.protocols.novastar.senders import Senders
from custom_components.led_wall.protocols.novastar.topology import Sender, Topology
from custom_components.led_wall.protocols.streams import TcpPort
from simulators.novastar import NovaStarSimulator

SENDER = Sender(Target(Kind.DIRECT), 0x0001, None, light_sensor=True)


@pytest.fixture
async def sim():
    async with NovaStarSimulator() as sim:
        yield sim


@pytest.fixture
async def controllers(sim, monkeypatch):
    monkeypatch.setattr("custom_components.led_wall.protocols.novastar.link.REPLY_TIMEOUT", 5)
    link = Link(TcpPort(sim.host, sim.port), ExchangeLog())
    await link.open()
    client, topology = Client(link), Topology((SENDER,), (), ())
    controllers = Senders(client, topology, Cabinets(client, topology))
    await controllers.set_curve(SENDER, Curve(1100, 100, 210, 10, 10))
    await controllers.set_auto_brightness(SENDER, on=True)
    yield controllers
    await link.close()


@pytest.mark.parametrize("keeps_curve", [True, False])
async def test_resuming_writes_only_the_switch_and_needs_a_curve(sim, controllers, keeps_curve):
    sim.senders[0].keeps_curve = keeps_curve
    sim.power_cycle(link=False)
    sim.requests.clear()
    await controllers.poll()
    assert not sim.writes

    assert await controllers.resume_auto_brightness() is keeps_curve
    assert controllers.automatic is keeps_curve
    assert not await controllers.resume_auto_brightness()
    assert [(w.address, w.data) for w in sim.writes] == [(0x0A000000, b"\x7d")] * keeps_curve


async def test_a_reset_is_announced_before_it_is_sent_and_only_then(sim, controllers):
    card, heard = sim.senders[0], []
    controllers.on_auto_brightness_set = lambda: heard.append(
        (controllers.automatic, card.factory_resets)
    )
    await controllers.set_auto_brightness(SENDER, on=True)
    card.model = 0x620C
    with pytest.raises(InputError):
        await controllers.factory_reset(SENDER)
    card.model = SENDER.model
    await controllers.factory_reset(SENDER)
    assert heard == [(True, 0), (False, 0)]
