"""The card's dimming line and outage notice in Chromium, against a real Home Assistant."""

import json
import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.async_api import expect

from scripts.hass.flow import add_entry
from simulators.novastar import NovaStarSimulator, SendingCard
from simulators.nuvoled import Module, NuvoLedSimulator
from tests.helpers import until
from tests.texts import SOURCE

from . import test_browser
from .test_browser import EVIL, PHONE, SIGN, STAGE, background, cell, keep

site = test_browser.site

SERVER_ZONE = "Asia/Kolkata"
BROWSER_ZONE = "America/Sao_Paulo"
DESKTOP = {"viewport": {"width": 1100, "height": 620}, "timezone_id": BROWSER_ZONE}
GERMAN_PHONE = PHONE | {"locale": "de", "color_scheme": "dark", "timezone_id": BROWSER_ZONE}
BOTH = ({"entity": STAGE}, {"entity": SIGN})
CARD = "led_wall/card"
STATUS = "led_wall/status"
RELEASE = "switch.novastar_wall_release_link"


@pytest.fixture
async def stage(site):
    sender = SendingCard([6] * 3, model=0x1101)
    sender.lux = 600
    async with NovaStarSimulator(sender, absent_delay=0.01) as sim:
        sim.entry_id = await site.add_novastar(sim)
        yield sim
        await site.server.stop()


@pytest.fixture
async def sign(site):
    async with NuvoLedSimulator(Module(1), Module(2), port=0) as sim:
        form = {"interface": "lo", "advanced": {"port": sim.port}}
        await add_entry(site.client, "led_wall", {"next_step_id": "nuvoled"}, form)
        yield sim
        await site.server.stop()


def message(language, key):
    texts = json.loads((SOURCE / f"translations/{language}.json").read_text())
    return texts["exceptions"][key]["message"]


def cards(page):
    """Return the cards of the controlled wall and of the pixel wall."""
    return page.locator("led-wall-card").first, page.locator("led-wall-card").last


async def choose(site, light, mode):
    select = light.replace("light.", "select.") + "_dimming"
    await site.client.call("select.select_option", entity_id=select, option=mode)


async def by_hand_until(site, light, zone):
    async with site.client.subscribe(STATUS, entity_id=light) as messages:
        status = json.loads(await anext(messages))["event"]
    return datetime.fromtimestamp(status["by_hand_until"], ZoneInfo(zone))


async def set_profile(site, **settings):
    await site.client.command("frontend/set_user_data", key="language", value=settings)


async def fits(page):
    return await page.locator("led-wall-card ha-card").evaluate_all(
        "cards => cards.every(card => card.scrollWidth <= card.clientWidth)"
    )


async def check_the_modes(site, page):
    for card, light in zip(cards(page), (STAGE, SIGN), strict=True):
        await expect(card.locator(".mode")).to_have_text("Dimming by hand")
        await choose(site, light, "sensor")
        await expect(card.locator(".mode")).to_have_text("Dimming by a light sensor")
        await choose(site, light, "sun")
        await expect(card.locator(".mode")).to_have_text("Dimming by the sun")
        await expect(card.locator(".by-hand")).to_be_hidden()
        # Darker than any planned level, whenever the test runs.
        await card.get_by_role("slider").press("Home")
        await card.get_by_role("button", name="Dim automatically again").click()
        await expect(card.locator(".by-hand")).to_be_hidden()
        # The slider ignores the wall for a moment after a touch.
        await expect(card.get_by_role("slider")).not_to_have_value("1")
        await card.get_by_role("slider").press("Home")
        await expect(card.locator(".by-hand")).to_be_visible()
    await keep(page, "by_hand")


async def check_the_time(site, page):
    pill = cards(page)[0].locator(".by-hand")
    here = await by_hand_until(site, STAGE, BROWSER_ZONE)
    await expect(pill).to_have_text(f"By hand until {here:%-I:%M %p}")
    await set_profile(site, language="en", time_format="24", time_zone="local")
    await expect(pill).to_have_text(f"By hand until {here:%H:%M}")
    await set_profile(site, language="en", time_format="12", time_zone="server")
    there = await by_hand_until(site, STAGE, SERVER_ZONE)
    await expect(pill).to_have_text(f"By hand until {there:%-I:%M %p}")

    await set_profile(site, language="de", time_format="language", time_zone="local")
    phone = await site.open(*BOTH, **GERMAN_PHONE)
    card = cards(phone)[0]
    await expect(card.locator(".mode")).to_have_text("Dimmen nach der Sonne")
    await expect(card.locator(".by-hand")).to_have_text(
        re.compile(f"Von Hand bis 0?{here:%-H:%M}\\b")
    )
    assert await fits(phone)
    await keep(phone, "by_hand_phone")
    await phone.close()
    await set_profile(site, language="en", time_format="language", time_zone="local")


async def check_auto_brightness(site, page):
    card = cards(page)[0]
    light = await site.client.command("config/entity_registry/get", entity_id=STAGE)
    curve = {"min_lux": 100, "max_lux": 1100, "min_brightness": 10, "max_brightness": 210}
    await site.client.call(
        "led_wall.set_auto_brightness_curve", device_id=light["device_id"], **curve
    )
    await site.client.call("switch.turn_on", entity_id="switch.novastar_wall_auto_brightness")
    await expect(card.locator(".mode")).to_have_text("Controller's auto brightness")
    await expect(card.locator(".by-hand")).to_be_hidden()
    await keep(page, "auto_brightness")


@pytest.mark.timeout(600)
async def test_the_dimming_line(site, stage, sign):
    # At the pole, no twilight ends a level set by hand in the middle of the test.
    await site.client.command("config/core/update", time_zone=SERVER_ZONE, latitude=90)
    page = await site.open(*BOTH, **DESKTOP)
    await check_the_modes(site, page)
    await check_the_time(site, page)
    await check_auto_brightness(site, page)


async def check_a_released_link(site, page):
    """Return the notice's background."""
    card = cards(page)[0]
    await expect(card.get_by_text("Offline: 0")).to_be_visible()
    await expect(card.get_by_role("status")).to_be_hidden()
    await site.client.call("switch.turn_on", entity_id=RELEASE)
    await expect(card.locator(".level")).to_have_text("Link released")
    await expect(card.get_by_role("status")).to_contain_text("free for another program")
    await expect(card.get_by_text("Offline: 0")).to_be_hidden()
    await keep(page, "released")
    look = await background(card.get_by_role("status"))
    await site.client.call("switch.turn_off", entity_id=RELEASE)
    await expect(card.get_by_role("status")).to_be_hidden()
    return look


async def check_dead_walls(page, stage, language, label):
    reasons = ("cannot_connect", "wall_silent")
    addresses = (f"{stage.host}:{stage.port}", "lo")
    for card, reason, address in zip(cards(page), reasons, addresses, strict=True):
        await expect(card.get_by_role("status")).to_be_visible(timeout=90_000)
        await expect(card.locator(".reason")).to_have_text(message(language, reason))
        await expect(card.locator(".address")).to_have_text(f"{label}: {address}")
        await expect(card.locator(".dimming")).to_be_hidden()
    await expect(page.get_by_text("Offline: 0")).to_be_hidden()
    assert await fits(page)


@pytest.mark.timeout(600)
async def test_the_outage_notice(site, stage, sign):
    site.expected_in_log += [
        "can't be reached",
        "link to the controller was closed",
        "is unavailable",
    ]
    page = await site.open(*BOTH, **DESKTOP)
    released_look = await check_a_released_link(site, page)

    stage.unplug()
    sign.silent = True
    await check_dead_walls(page, stage, "en", "Connection")
    await expect(page.locator("led-wall-card .level")).to_have_text(["Unavailable"] * 2)
    assert await background(cards(page)[0].get_by_role("status")) != released_look
    await keep(page, "dead")
    phone = await site.open(*BOTH, **GERMAN_PHONE)
    await check_dead_walls(phone, stage, "de", "Verbindung")
    await keep(phone, "dead_phone")

    await site.client.call("switch.turn_on", entity_id=RELEASE)
    await expect(cards(phone)[0].locator(".level")).to_have_text("Freigegeben")
    await keep(phone, "released_phone")
    await phone.close()

    stage.plug()
    sign.silent = False
    await site.client.call("switch.turn_off", entity_id=RELEASE)
    for card in cards(page):
        await expect(card.get_by_role("status")).to_be_hidden()
        await expect(card.get_by_role("slider")).to_be_enabled()
    await expect(page.get_by_text("Offline: 0")).to_be_visible()


class Socket:
    """Relays the page's WebSocket, and knows what the card is subscribed to."""

    def __init__(self):
        self.subscriptions = {}

    def relay(self, page_side):
        self.page_side = page_side
        self.subscriptions = {}
        server = page_side.connect_to_server()

        def forward(text):
            sent = json.loads(text)
            if sent["type"] in (CARD, STATUS):
                self.subscriptions[sent["id"]] = (sent["type"], sent["entity_id"])
            if sent["type"] == "unsubscribe_events":
                self.subscriptions.pop(sent["subscription"], None)
            server.send(text)

        page_side.on_message(forward)

    async def follows(self, light):
        expected = [(CARD, light), (STATUS, light)]
        await until(lambda: sorted(self.subscriptions.values()) == expected, 30)

    def send(self, command, event):
        """Send the card an event that no simulator can bring about."""
        (number,) = (key for key, (each, _) in self.subscriptions.items() if each == command)
        self.page_side.send(json.dumps({"id": number, "type": "event", "event": event}))


async def check_an_unread_cabinet(page, socket):
    socket.send(CARD, {"changed": {0: {"status": "unknown"}, 1: {"status": "offline"}}})
    await expect(page.get_by_text("Offline: 1")).to_be_visible()
    await expect(page.get_by_text("Overheating: 0")).to_be_hidden()


async def check_an_unloaded_entry(site, page, stage):
    await expect(page.get_by_text("Offline: 0")).to_be_visible()
    await site.client.command("config_entries/disable", entry_id=stage.entry_id, disabled_by="user")
    await expect(cell(page, "Cabinet 1-1-1")).to_have_accessible_name("Cabinet 1-1-1: –, Unknown")  # noqa: RUF001
    await expect(page.get_by_text("Offline: 0")).to_be_hidden()
    await expect(page.locator(".dimming")).to_be_hidden()
    await site.client.command("config_entries/disable", entry_id=stage.entry_id, disabled_by=None)
    await expect(page.get_by_text("Offline: 0")).to_be_visible()
    await choose(site, STAGE, "sun")
    await expect(page.locator(".mode")).to_have_text("Dimming by the sun")


async def check_odd_outages(page, socket):
    status = {"dimming": "manual", "by_hand_until": None}
    missing = {"reason": "adapter_missing", "details": {"interface": EVIL}, "address": EVIL}
    socket.send(STATUS, status | {"outage": missing})
    await expect(page.locator(".reason")).to_have_text(f"There is no network adapter named {EVIL}.")
    await expect(page.locator(".address")).to_have_text(f"Connection: {EVIL}")
    await expect(page.locator(".outage img")).to_have_count(0)
    socket.send(STATUS, status | {"outage": missing | {"reason": "from_a_later_release"}})
    await expect(page.locator(".reason")).to_have_text("The wall can't be reached.")


@pytest.mark.timeout(600)
async def test_the_subscription(site, stage, sign):
    page = await site.open({"entity": STAGE})
    socket = Socket()
    await page.route_web_socket("**/api/websocket", socket.relay)
    await page.reload()
    card = page.locator("led-wall-card")
    await socket.follows(STAGE)
    await check_an_unloaded_entry(site, page, stage)
    await check_an_unread_cabinet(page, socket)

    await socket.page_side.close()
    await choose(site, STAGE, "sensor")
    await expect(card.locator(".mode")).to_have_text("Dimming by a light sensor")
    await socket.follows(STAGE)

    await card.evaluate("(card, entity) => card.setConfig({ entity })", SIGN)
    await expect(card.locator(".mode")).to_have_text("Dimming by hand")
    await socket.follows(SIGN)
    await check_odd_outages(page, socket)

    await card.evaluate("card => card.remove()")
    await until(lambda: not socket.subscriptions)
