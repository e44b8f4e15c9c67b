"""What the card is told."""

import base64
import io

import pytest
from PIL import Image

from simulators.novastar import NovaStarSimulator, SendingCard
from tests.helpers import add_novastar, call
from tests.kinds.novastar.helpers import long_outage, poll

LIGHT = "light.novastar_wall"


@pytest.fixture
def subscribe(hass, hass_ws_client):
    async def subscribe(entity_id, *token, **fields):
        client = await hass_ws_client(hass, *token)
        await client.send_json_auto_id({"type": "led_wall/card", "entity_id": entity_id} | fields)
        return client, await client.receive_json()

    return subscribe


async def cabinets(client):
    return (await client.receive_json())["event"]["cabinets"]


def silent_about_positions(sender):
    sender.layout = {}
    return sender


@pytest.mark.parametrize(
    ("senders", "corners"),
    [
        ([SendingCard([2, 1])], [[0, 0], [128, 0], [0, 128]]),
        ([SendingCard([70])], [[128 * n, 0] for n in range(70)]),
        ([SendingCard([2]), SendingCard([1])], [[0, 0], [128, 0], [256, 0]]),
        ([silent_about_positions(SendingCard([2, 1]))], [None] * 3),
    ],
)
async def test_positions_come_from_the_controller_if_it_tells(hass, subscribe, senders, corners):
    async with NovaStarSimulator(*senders, absent_delay=0) as sim:
        await add_novastar(hass, sim)
        client, _ = await subscribe(LIGHT)
        assert [cab["box"] and cab["box"][:2] for cab in await cabinets(client)] == corners


async def test_updates_keep_coming_through_a_reload_and_a_lost_link(hass, subscribe):
    async with NovaStarSimulator(SendingCard([3]), absent_delay=0) as sim:
        entry = await add_novastar(hass, sim)
        client, _ = await subscribe(LIGHT)
        await cabinets(client)
        sim.cabinets[1].temperature, sim.cabinets[2].online = 80, False
        await hass.config_entries.async_reload(entry.entry_id)
        assert [cab["status"] for cab in await cabinets(client)] == ["ok", "overheating", "offline"]
        await long_outage(hass, sim)
        assert {(cab["status"], cab["voltage"]) for cab in await cabinets(client)} == {
            ("unknown", None)
        }


async def test_a_card_that_merges_gets_only_what_has_changed(hass, subscribe):
    async with NovaStarSimulator(SendingCard([3]), absent_delay=0) as sim:
        await add_novastar(hass, sim)
        await poll(hass)
        client, _ = await subscribe(LIGHT, merges=True)
        assert len(await cabinets(client)) == 3
        await poll(hass)
        sim.cabinets[1].temperature = 44.5
        await poll(hass)
        assert (await client.receive_json())["event"] == {"changed": {"1": {"temperature": 44.5}}}
        sim.add_bit_errors(sim.cabinets[2], 7)
        await poll(hass)
        assert (await client.receive_json())["event"] == {"changed": {"2": {"bit_errors": 7}}}


async def test_only_a_wall_that_the_user_may_read(
    hass, subscribe, pixel_entry, hass_read_only_user, hass_read_only_access_token
):
    client, _ = await subscribe("light.nuvoled_wall")
    assert (await client.receive_json())["event"] == {"camera": "camera.nuvoled_wall_preview"}
    assert (await subscribe("light.kitchen"))[1]["error"]["translation_key"] == "not_a_wall"
    hass_read_only_user.mock_policy({})
    _, result = await subscribe("light.nuvoled_wall", hass_read_only_access_token)
    assert result["error"]["code"] == "unauthorized"


async def ask_for_picture(client, shown=""):
    request = {"type": "led_wall/picture", "entity_id": "camera.nuvoled_wall_preview"}
    await client.send_json_auto_id({**request, "shown": shown})


async def picture(client):
    news = (await client.receive_json())["result"]
    return news["tag"], Image.open(io.BytesIO(base64.b64decode(news["png"]))).getpixel((0, 0))


async def test_a_picture_comes_only_when_it_is_new(hass, hass_ws_client, pixel_entry):
    client = await hass_ws_client(hass)
    await ask_for_picture(client)
    tag, colour = await picture(client)
    assert colour == (0, 0, 0)
    await ask_for_picture(client, tag)
    assert (await client.receive_json())["result"] is None

    await hass.config_entries.async_reload(pixel_entry.entry_id)
    await call(hass, "light.turn_on", entity_id="light.nuvoled_wall", rgb_color=[255, 0, 0])
    await ask_for_picture(client, tag)
    assert (await picture(client))[1] == (255, 0, 0)


async def test_no_picture_for_a_user_who_may_not_read_the_camera(
    hass, hass_ws_client, pixel_entry, hass_read_only_user, hass_read_only_access_token
):
    hass_read_only_user.mock_policy({"entities": {"domains": {"light": True}}})
    client = await hass_ws_client(hass, hass_read_only_access_token)
    await ask_for_picture(client)
    assert (await client.receive_json())["error"]["code"] == "unauthorized"
