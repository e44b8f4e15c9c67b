"""Reading the counters of bit errors on the register protocol."""

import pytest

from simulators.novastar import SendingCard
from tests.helpers import add_novastar, state

from .helpers import poll, wall

COUNTER = 0x0200014A
FEATURES = 0x02000220
LIGHT = "light.novastar_wall"


@pytest.fixture
def counts(hass, hass_ws_client):
    """Return the counts that a card shows after some polls."""

    async def counts(polls):
        for _ in range(polls):
            await poll(hass)
        client = await hass_ws_client(hass)
        await client.send_json_auto_id({"type": "led_wall/card", "entity_id": LIGHT})
        await client.receive_json()
        event = (await client.receive_json())["event"]
        await client.close()
        assert event["experimental_bit_errors"]
        return [cabinet["bit_errors"] for cabinet in event["cabinets"]]

    return counts


def reads(sim, *addresses):
    return [request for request in sim.requests if request.address in addresses]


@pytest.mark.parametrize("devices", [[SendingCard([8])]])
async def test_only_a_valid_counter_gives_a_count(hass, sim, counts):
    for cabinet in sim.cabinets:
        cabinet.bit_errors = 300
    sim.cabinets[1].has_counter = False
    sim.cabinets[1].counter_junk = b"\x05\x09\x00"
    sim.cabinets[2].counting = False
    sim.cabinets[3].counter_junk = b"\xd7\x56\x00"
    sim.cabinets[4].bit_errors = 70_000
    # This one repeats the reply before, in which 43 % humidity looks like the feature's bit.
    sim.cabinets[6].has_features = False
    sim.cabinets[6].has_counter = False
    sim.cabinets[6].humidity = 43
    await add_novastar(hass, sim)
    assert await counts(10) == [300, None, None, None, 65535, 300, None, 300]
    assert len(reads(sim, FEATURES)) == 8


async def test_a_cabinet_that_was_lost_may_be_another_card(sim, entry, counts):
    assert await counts(4) == [0] * 5
    sim.cabinets[2].online = False
    assert await counts(1) == [0, 0, None, 0, 0]
    sim.cabinets[2].online = True
    sim.cabinets[2].has_counter = False
    sim.cabinets[2].counter_junk = b"\x05\x09\x00"
    assert await counts(4) == [0, 0, None, 0, 0]


async def test_a_counter_that_times_out_loses_no_cabinet_and_is_left_alone_for_a_while(
    hass, sim, entry, counts
):
    assert await counts(4) == [0] * 5
    sim.falsely_absent = lambda request: request.address == COUNTER
    sim.timeouts = 0
    assert None in await counts(1)
    assert state(hass, wall("cabinets_online")) == "5"
    await counts(5)
    assert sim.timeouts == 2

    sim.falsely_absent = lambda _request: False
    sim.add_bit_errors(sim.cabinets[0], 4)
    assert await counts(28) == [4, 4, 4, 0, 0]


@pytest.mark.parametrize("devices", [[SendingCard([12, 12])]])
async def test_a_poll_reads_few_counters_and_turns_to_a_cable_with_new_errors(
    hass, sim, entry, counts
):
    for _ in range(14):
        sim.requests.clear()
        await poll(hass)
        assert sum(40 + read.length for read in reads(sim, COUNTER, FEATURES)) < 350
    assert await counts(0) == [0] * 24
    # Each of these takes fewer polls than a round of the wall, wherever that round has got to.
    for errors in (1, 2, 3):
        sim.add_bit_errors(sim.cabinets[14], 1)
        assert await counts(5) == [0] * 14 + [errors] * 10
