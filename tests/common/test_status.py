"""What the card is told about a light's dimming, and about its wall's outage."""

from unittest.mock import ANY

import pytest
from homeassistant.config_entries import ConfigEntryState

from custom_components.led_wall.protocols import presence
from tests.clock import CLOCK, HOUR, NOON
from tests.helpers import add_novastar, add_nuvoled, call, device_id, state, until
from tests.kinds.novastar.helpers import LIGHT, let_pass, lose_link, poll, set_all, wall

SIGN = "light.nuvoled_wall"
RELEASE = wall("release_link", "switch")


class Card:
    """A subscriber, which keeps every status that it is sent."""

    def __init__(self, client):
        self.client = client
        self.statuses = []

    async def ask(self, **message):
        """Send a command, and return its answer."""
        await self.client.send_json_auto_id(message)
        while (answer := await self.client.receive_json())["type"] == "event":
            self.statuses.append(answer["event"])
        return answer

    async def news(self):
        """Return the statuses that have come since the last look."""
        seen = len(self.statuses)
        await self.ask(type="ping")
        return self.statuses[seen:]

    async def latest(self):
        await self.news()
        return self.statuses[-1]


@pytest.fixture
def open_card(hass, hass_ws_client):
    async def open_card(entity_id, *token):
        card = Card(await hass_ws_client(hass, *token))
        card.answer = await card.ask(type="led_wall/status", entity_id=entity_id)
        return card

    return open_card


@pytest.fixture(params=["controlled", "pixel"])
def light(request):
    """The light of a loaded wall of each sort."""
    if request.param == "controlled":
        request.getfixturevalue("entry")
        return LIGHT
    request.getfixturevalue("pixel_entry")
    return SIGN


def status(dimming, by_hand_until=None, outage=None):
    return {"dimming": dimming, "by_hand_until": by_hand_until, "select": ANY, "outage": outage}


def outage(reason, address):
    return {"reason": reason, "details": {}, "address": address}


def around(moment):
    return pytest.approx(moment, abs=90, rel=0)


async def choose(hass, light, mode):
    select = light.replace("light.", "select.") + "_dimming"
    await call(hass, "select.select_option", select, option=mode)


async def test_the_mode_comes_at_once_and_then_only_when_it_changes(light, hass, open_card):
    card = await open_card(light)
    assert await card.news() == [status("manual")]
    await call(hass, "light.turn_on", light, brightness=100)
    assert await card.news() == []
    for mode in ("sun", "sensor", "manual"):
        await choose(hass, light, mode)
        assert await card.news() == [status(mode)]


async def test_a_darker_level_by_hand_lasts_until_dawn(light, hass, open_card):
    await choose(hass, light, "sun")
    card = await open_card(light)
    await call(hass, "light.turn_on", light, brightness=5)
    dawn = CLOCK.time() + CLOCK.seconds_until("06:35")
    assert await card.latest() == status("sun", around(dawn))
    await choose(hass, light, "sun")
    assert await card.news() == [status("sun")]


async def test_a_brighter_level_by_hand_ends_after_three_hours(light, hass, open_card):
    await choose(hass, light, "sun")
    card = await open_card(light)
    await call(hass, "light.turn_on", light, brightness=200)
    assert await card.latest() == status("sun", around(CLOCK.time() + 3 * HOUR))
    await let_pass(hass, 3 * HOUR - 120)
    assert await card.news() == []
    await let_pass(hass, 240)
    assert await card.news() == [status("sun")]


async def test_a_level_from_the_knob_is_by_hand(hass, sim, entry, open_card):
    CLOCK.set(NOON)
    await choose(hass, LIGHT, "sun")
    await let_pass(hass, 5)
    card = await open_card(LIGHT)
    set_all(sim, 50)
    await poll(hass)
    dusk = CLOCK.time() + CLOCK.seconds_until("16:26")
    assert await card.latest() == status("sun", around(dusk))


async def test_the_plan_rests_for_the_controllers_auto_brightness(hass, sim, open_card):
    sim.senders[0].lux = 600
    await add_novastar(hass, sim)
    await choose(hass, LIGHT, "sun")
    await call(hass, "light.turn_on", LIGHT, brightness=5)
    card = await open_card(LIGHT)
    curve = {"min_lux": 100, "max_lux": 1100, "min_brightness": 10, "max_brightness": 210}
    device = device_id(hass, LIGHT)
    await call(hass, "led_wall.set_auto_brightness_curve", device_id=device, **curve)
    await call(hass, "switch.turn_on", wall("auto_brightness", "switch"))
    await hass.async_block_till_done()
    assert await card.latest() == status("controller")
    await call(hass, "switch.turn_off", wall("auto_brightness", "switch"))
    await hass.async_block_till_done()
    assert await card.latest() == status("sun", ANY)


async def test_the_outage_of_a_pixel_wall(hass, nuvoled, open_card, monkeypatch):
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 0.1)
    await add_nuvoled(hass, nuvoled)
    card = await open_card(SIGN)
    await card.news()
    nuvoled.silent = True
    await until(lambda: state(hass, SIGN) == "unavailable")
    assert await card.news() == [status("manual", outage=outage("wall_silent", "lo"))]
    nuvoled.silent = False
    await until(lambda: state(hass, SIGN) != "unavailable")
    assert await card.news() == [status("manual")]


async def test_the_outage_of_a_controlled_wall_begins_after_the_grace(hass, sim, entry, open_card):
    card = await open_card(LIGHT)
    await lose_link(hass, sim)
    assert await card.news() == [status("manual")]
    await poll(hass, 31)
    dead = outage("cannot_connect", f"{sim.host}:{sim.port}")
    assert await card.latest() == status("manual", outage=dead)
    sim.plug()
    await poll(hass)
    assert await card.news() == [status("manual")]


async def test_a_released_link_has_a_reason_of_its_own(hass, sim, entry, open_card):
    card = await open_card(LIGHT)
    await card.news()
    await call(hass, "switch.turn_on", RELEASE)
    released = outage("link_released", f"{sim.host}:{sim.port}")
    assert await card.news() == [status("manual", outage=released)]
    await call(hass, "switch.turn_off", RELEASE)
    assert await card.news() == [status("manual")]


async def test_an_entry_in_setup_retry_keeps_its_reason_through_each_attempt(
    hass, sim, entry, open_card, hass_storage
):
    await hass.config_entries.async_unload(entry.entry_id)
    # Only a wall that remembers nothing is left to Home Assistant's retries.
    del hass_storage[f"led_wall.{entry.entry_id}"]
    sim.unplug()
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.SETUP_RETRY
    card = await open_card(LIGHT)
    dead = outage("cannot_connect", f"{sim.host}:{sim.port}")
    assert await card.news() == [status(None, outage=dead)]

    await poll(hass)
    assert await card.news() == []
    sim.plug()
    await poll(hass, 31)
    assert await card.news() == [status("manual")]


async def test_the_subscription_outlasts_a_reload(light, hass, open_card):
    await choose(hass, light, "sun")
    await call(hass, "light.turn_on", light, brightness=5)
    card = await open_card(light)
    before = await card.latest()
    (entry,) = hass.config_entries.async_entries("led_wall")
    await hass.config_entries.async_reload(entry.entry_id)
    assert await card.news() == [status(None), before]
    await choose(hass, light, "manual")
    assert await card.news() == [status("manual")]


async def test_nothing_comes_after_unsubscribing(hass, entry, open_card):
    card = await open_card(LIGHT)
    await card.ask(type="unsubscribe_events", subscription=card.answer["id"])
    await choose(hass, LIGHT, "sun")
    await hass.config_entries.async_reload(entry.entry_id)
    assert await card.news() == []


async def test_only_a_wall_that_the_user_may_read(
    hass, pixel_entry, open_card, hass_read_only_user, hass_read_only_access_token
):
    card = await open_card(SIGN, hass_read_only_access_token)
    assert await card.news() == [status("manual")]
    hass_read_only_user.mock_policy({})
    card = await open_card(SIGN, hass_read_only_access_token)
    assert card.answer["error"]["code"] == "unauthorized"
    assert await card.news() == []
    card = await open_card("light.kitchen")
    assert card.answer["error"]["translation_key"] == "not_a_wall"
