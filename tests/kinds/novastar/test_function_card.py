import pytest

from simulators.novastar import FunctionCard, Mth300, Ns048c, SendingCard
from tests.helpers import add_novastar, call, refused, state

from .helpers import LIGHT, poll

ALONE, BEHIND = "novastar_function_card", "novastar_wall_function_card_1_2_1"


@pytest.fixture
def card():
    return FunctionCard({0: Mth300(21.4, 55), 3: Ns048c(1234)})


@pytest.fixture(params=[ALONE, BEHIND])
async def name(request, hass, sim, card):
    if request.param == ALONE:
        sim.devices[:] = [card]
    else:
        sim.senders[0].function_cards[1] = [card]
    await add_novastar(hass, sim)
    return request.param


async def test_relays(hass, card, name):
    for relay in range(8):
        await call(hass, "switch.turn_on", f"switch.{name}_relay_{relay + 1}")
        assert card.relays == tuple(each == relay for each in range(8))
        assert state(hass, f"switch.{name}_relay_{relay + 1}") == "on"
        await call(hass, "switch.turn_off", f"switch.{name}_relay_{relay + 1}")

    card.set_relay(4, on=True)
    await poll(hass)
    assert state(hass, f"switch.{name}_relay_5") == "on"


async def test_a_relay_that_stays_put_is_an_error(hass, card, name):
    card.write = lambda *_: None
    with refused("relay_not_switched"):
        await call(hass, "switch.turn_on", f"switch.{name}_relay_1")


async def test_sensors(hass, card, name):
    def readings():
        kinds = ("1_temperature", "1_humidity", "4_illuminance")
        return [state(hass, f"sensor.{name}_sensor_{kind}") for kind in kinds]

    assert readings() == ["21.4", "55", "1234"]
    card.sensors[0].temperature = -5
    del card.sensors[3]
    await poll(hass)
    assert readings() == ["unknown", "55", "unknown"]


@pytest.mark.parametrize("name", [BEHIND], indirect=True)
async def test_a_lost_card_leaves_the_wall_working(hass, card, name):
    card.online = False
    await poll(hass)
    assert (state(hass, f"switch.{name}_relay_1"), state(hass, LIGHT)) == ("unavailable", "on")


@pytest.mark.parametrize("name", [ALONE], indirect=True)
async def test_no_write_reaches_a_sending_card_that_took_its_place(hass, sim, name):
    sim.devices[:] = [SendingCard()]
    sim.requests.clear()
    with refused("not_a_function_card"):
        await call(hass, "switch.turn_on", f"switch.{name}_relay_1")
    await poll(hass)
    await poll(hass, 31)
    assert state(hass, f"switch.{name}_relay_1") == "unavailable"
    assert not sim.writes
