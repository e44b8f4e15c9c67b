"""The card in Chromium, against a real Home Assistant and its frontend.

Set LED_WALL_SCREENSHOTS to a folder to keep pictures of it.
"""

import asyncio
import json
import os
import random
import re
from contextlib import AsyncExitStack
from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image
from playwright.async_api import expect

from scripts.hass.browser import chromium, logged_in_page
from scripts.hass.flow import add_entry
from scripts.hass.server import run_home_assistant
from simulators.novastar import NovaStarSimulator, SendingCard
from simulators.nuvoled import Module, NuvoLedSimulator
from tests.helpers import BLUE, GREEN, corners, encoded, near, program, until
from tests.texts import SOURCE

STAGE = "light.novastar_wall"
SIGN = "light.nuvoled_wall"
PHONE = {"viewport": {"width": 360, "height": 760}, "has_touch": True, "is_mobile": True}
EVIL = "<img src=x onerror=alert(1)>"


class Site:
    """One Home Assistant, and pages of a dashboard whose cards a test chooses."""

    def __init__(self, server, browser):
        self.server, self.client, self.browser = server, server.client, browser
        self.errors, self.requests = [], []
        # Core logs the call that a read-only user is refused.
        self.expected_in_log = [": Unauthorized$"]

    async def add_novastar(self, sim):
        form = {"host": sim.host, "port": sim.port}
        return await add_entry(self.client, "led_wall", {"next_step_id": "novastar_network"}, form)

    async def poll(self, entity_id=STAGE):
        await self.client.call("homeassistant.update_entity", entity_id=entity_id)

    async def set_cards(self, *cards):
        cards = [{"type": "custom:led-wall-card", **card} for card in cards]
        view = {"type": "sections", "sections": [{"type": "grid", "cards": [c]} for c in cards]}
        await self.client.save_dashboard("a-b", view)

    async def add_user(self, name, group):
        """Return a client that is logged in as a new user."""
        admin, login = self.client, {"username": name, "password": name}
        user = await admin.command("config/auth/create", name=name, group_ids=[group])
        await admin.command(
            "config/auth_provider/homeassistant/create", user_id=user["user"]["id"], **login
        )
        app = {"client_id": f"{admin.url}/"}
        start = app | {"handler": ["homeassistant", None], "redirect_uri": app["client_id"]}
        flow = await admin.request("POST", "/auth/login_flow", start)
        done = await admin.request("POST", f"/auth/login_flow/{flow['flow_id']}", app | login)
        grant = app | {"grant_type": "authorization_code", "code": done["result"]}
        async with admin.session.post(f"{admin.url}/auth/token", data=grant) as response:
            return replace(admin, token=(await response.json())["access_token"])

    def store_pages(self, entry_id, *titles):
        """Give a wall pages, while Home Assistant is stopped."""
        file = self.server.folder / ".storage/core.config_entries"
        stored = json.loads(file.read_text())
        entry = next(each for each in stored["data"]["entries"] if each["entry_id"] == entry_id)
        data = {"kind": "text", "message": "9 to 5", "duration": 600}
        page = {"subentry_type": "page", "unique_id": None, "data": data}
        entry["subentries"] = [
            page | {"subentry_id": str(index), "title": title} for index, title in enumerate(titles)
        ]
        file.write_text(json.dumps(stored))

    async def open(self, *cards, user=None, **device):
        await self.set_cards(*cards)
        page = await logged_in_page(self.browser, user or self.client, **device)
        page.on("pageerror", lambda error: self.errors.append(error))
        page.on("dialog", lambda dialog: self.errors.append(dialog))
        page.on("request", lambda request: self.requests.append(request.url))
        await page.goto(f"{self.client.url}/a-b/0")
        return page


@pytest.fixture
async def site(tmp_path):
    executable = program("chromium")
    expect.set_options(timeout=30_000)
    (tmp_path / "custom_components").symlink_to(SOURCE.parent)
    async with run_home_assistant(tmp_path) as server, chromium(executable) as browser:
        yield (site := Site(server, browser))
        assert not [
            error for error in site.errors if "led_wall" in getattr(error, "stack", "led_wall")
        ]
        expected = re.compile("|".join(site.expected_in_log))
        assert not [each for each in server.complaints() if not expected.search(each)]


async def keep(target, name):
    if folder := os.environ.get("LED_WALL_SCREENSHOTS"):
        await target.screenshot(path=Path(folder) / f"{name}.png")


def cell(page, name):
    return page.get_by_role("button", name=f"{name}:")


async def is_left_of(one, other):
    return (await one.bounding_box())["x"] < (await other.bounding_box())["x"]


async def background(locator):
    return await locator.evaluate("node => getComputedStyle(node).background")


async def check_the_map(site, page, sim):
    first, second, below = (cell(page, f"Cabinet {label}") for label in ("1-1-1", "1-1-2", "1-2-1"))
    await expect(page.locator(".wall .cell")).to_have_count(24)
    assert await is_left_of(first, second)
    assert (await below.bounding_box())["y"] > (await first.bounding_box())["y"]
    assert await background(first) != await background(second)

    site.expected_in_log += ["is overheating: cabinet 1-2-3", "cabinet 1-4-6"]
    sim.cabinets[8].temperature, sim.cabinets[23].online = 71, False
    await site.poll()
    await expect(cell(page, "Cabinet 1-2-3")).to_have_text("▲")
    await expect(cell(page, "Cabinet 1-4-6")).to_have_text("✕")
    await expect(page.locator(".legend")).to_contain_text("Offline: 1")
    await keep(page, "dashboard")

    await page.get_by_role("button", name="Voltage").click()
    await expect(first).to_have_accessible_name("Cabinet 1-1-1: 4.1 V, OK")
    await page.get_by_role("button", name="Rear view").click()
    assert await is_left_of(second, first)
    await page.get_by_role("button", name="Rear view").click()


async def check_the_keyboard(page, sim):
    await page.get_by_role("slider").first.focus()
    await page.keyboard.press("Home")
    await until(lambda: sim.cabinets[0].brightness == 3)
    for key in ("Tab", "ArrowRight", "ArrowDown", "ArrowRight", "Enter"):
        await page.keyboard.press(key)
    for fact in ("Cabinet 1-2-3", "Overheating", "71 °C", "A5s"):
        await expect(page.locator(".details")).to_contain_text(fact)
    await page.keyboard.press("Escape")
    await expect(page.locator(".details")).to_be_hidden()
    await page.keyboard.press("Tab")
    await expect(page.get_by_role("button", name="Temperature")).to_be_focused()


async def picture_turns(page, colour):
    wait_for_colour = """async (image, wanted) => {
        const canvas = new OffscreenCanvas(1, 1).getContext("2d");
        for (let tries = 0; tries < 900; tries++) {
            canvas.drawImage(image, 0, 0);
            if (String(canvas.getImageData(0, 0, 1, 1).data) === wanted) return true;
            await new Promise((resume) => setTimeout(resume, 100));
        }
    }"""
    picture = page.get_by_role("img", name="What the wall is showing")
    return await picture.evaluate(wait_for_colour, "{},{},{},255".format(*colour))


async def check_the_picture(site, page, sign, colour):
    await site.client.call("light.turn_on", entity_id="light.nuvoled_wall", rgb_color=colour)
    assert await picture_turns(page, colour)
    await page.get_by_role("switch").last.click()
    await until(lambda: not sign.visible.any())
    assert await picture_turns(page, [0, 0, 0])


async def check_a_phone(site, entry):
    await site.client.command(
        "config/device_registry/update",
        device_id=next(e for e in await site.client.entities(entry) if "1_1_2" in e["entity_id"])[
            "device_id"
        ],
        name_by_user=EVIL,
    )
    grid = {"entity": STAGE, "name": EVIL, "columns": 8, "wiring": "rows_serpentine"}
    page = await site.open(grid, color_scheme="dark", locale="de", **PHONE)
    await cell(page, EVIL).tap()
    await expect(page.locator(".details h3")).to_have_text(EVIL)
    await expect(page.locator(".details")).to_contain_text("4,1 V")
    await expect(page.locator("led-wall-card img")).to_have_count(0)
    await expect(page.locator(".details h3")).to_have_css("color", "rgb(225, 225, 225)")
    # The ninth cabinet starts the second row, from the right.
    assert await is_left_of(cell(page, "Cabinet 1-2-4"), cell(page, "Cabinet 1-2-3"))
    assert await page.locator("led-wall-card ha-card").evaluate(
        "n => n.scrollWidth <= n.clientWidth"
    )
    await keep(page, "phone")
    await page.close()


async def upload(page, button, name, data):
    async with page.expect_file_chooser() as chooser:
        await page.get_by_role("button", name=button, exact=True).press("Enter")
    await (await chooser.value).set_files({"name": name, "mimeType": "image/png", "buffer": data})


async def check_sending(site, sign):
    """A user who is no administrator, with a keyboard."""
    await site.client.call("light.turn_on", entity_id=SIGN, brightness=255)
    user = await site.add_user("clerk", "system-users")
    page = await site.open({"entity": SIGN}, {"entity": SIGN, "hide_send": True}, user=user)
    field, problem = page.get_by_label("Text for the wall"), page.locator(".problem")
    await expect(page.locator("led-wall-card img")).to_have_count(2)
    await expect(field).to_have_count(1)

    await page.get_by_label("Text colour").fill("#ff0000")
    await field.press_sequentially("Sale")
    await field.press("Enter")
    await until(lambda: sign.visible[..., 0].any() and not sign.visible[..., 1:].any())

    # Unshrunk, this one would be too large for the WebSocket.
    noise = Image.frombytes("L", (3000, 1500), random.Random(1).randbytes(4_500_000))
    photo = Image.merge("RGB", [noise.point(lambda _: 0), noise, noise.point(lambda _: 0)])
    await upload(page, "Picture", "photo.png", encoded(photo))
    await until(lambda: near(corners(sign.visible), (0, 128, 0), 30))
    await upload(page, "Picture", "broken.png", bytes(2_000_000))
    await expect(problem).to_contain_text("can't read that file")
    await upload(page, "Picture", "small.png", encoded(Image.new("RGB", (64, 32), BLUE)))
    await until(lambda: near(corners(sign.visible), BLUE))
    await expect(problem).to_be_empty()

    await expect(page.locator(".page")).to_have_text("No page is showing")
    for button, title in (("Clear", "Hours"), ("Next page", EVIL), ("Previous page", "Hours")):
        await page.get_by_role("button", name=button).press("Enter")
        await expect(page.locator(".page")).to_have_text(title)
    await keep(page, "sending")

    Image.new("RGB", (64, 32), GREEN).save(site.server.folder / "media/green.png")
    await page.locator("led-wall-card").get_by_role("button", name="Media").press("Enter")
    await page.locator(".child", has_text="My media").click()
    await page.locator(".child", has_text="green.png").click()
    await until(lambda: near(corners(sign.visible), GREEN))
    await page.close()
    return user


async def check_errors_on_a_phone(site, user):
    page = await site.open({"entity": SIGN}, user=user, color_scheme="dark", locale="de", **PHONE)
    await page.get_by_role("button", name="Leeren").tap()
    await upload(page, "Bild", "notes.png", b"Not a picture")
    texts = json.loads((SOURCE / "translations/de.json").read_text())
    await expect(page.locator(".problem")).to_have_text(
        texts["exceptions"]["unknown_format"]["message"]
    )
    card = page.locator("led-wall-card ha-card")
    assert await card.evaluate("n => n.scrollWidth <= n.clientWidth")
    await keep(page, "sending_phone")
    await page.close()

    page = await site.open({"entity": SIGN}, user=await site.add_user("guest", "system-read-only"))
    await page.get_by_role("button", name="Clear").click()
    await expect(page.locator(".problem")).to_contain_text("aren't allowed")
    await page.close()


async def check_the_editor(site):
    page = await site.open({"entity": "light.absent"}, viewport={"width": 1280, "height": 900})
    await expect(page.get_by_text("Choose the light of an LED wall.")).to_be_visible()
    await page.goto(f"{site.client.url}/a-b/0?edit=1")
    await page.get_by_role("button", name="Add card").first.click()
    await page.get_by_role("tab", name="By card").click()
    await page.get_by_placeholder("Search cards").fill("LED Wall")
    await (
        page.locator("hui-card-picker .card", has_text="LED Wall").first.locator(".overlay").click()
    )
    editor = page.locator("hui-dialog-edit-card")
    await editor.get_by_text("Cabinet map (NovaStar)").click()
    await expect(editor.get_by_text("If no cabinet reports bit errors")).to_be_visible()
    await editor.get_by_role("spinbutton").fill("12")
    await editor.get_by_role("textbox", name="Name").fill("Stage")
    await expect(editor.get_by_role("button", name="Stage")).to_be_visible()
    await keep(page, "editor")
    await editor.get_by_role("button", name="Save").click()
    await expect(editor.get_by_role("button", name="Save")).to_be_hidden()
    saved = await site.client.command("lovelace/config", url_path="a-b")
    card = saved["views"][0]["sections"][0]["cards"][-1]
    assert card.items() >= {"entity": STAGE, "name": "Stage", "columns": 12}.items()


@pytest.mark.timeout(600)
async def test_the_card(site):
    async with AsyncExitStack() as stack:
        sim = NovaStarSimulator(SendingCard([6] * 4, model=0x1101), absent_delay=0.01)
        sign = NuvoLedSimulator(Module(1), Module(2), port=0)
        for each in (sim, sign):
            await stack.enter_async_context(each)
        for index, cabinet in enumerate(sim.cabinets):
            cabinet.temperature = 50 - index // 6 * 4 + index * 5 % 6 * 1.5
        entry = await site.add_novastar(sim)
        form = {"interface": "lo", "advanced": {"port": sign.port}}
        sign_entry = await add_entry(site.client, "led_wall", {"next_step_id": "nuvoled"}, form)

        page = await site.open({"entity": STAGE}, {"entity": "light.nuvoled_wall"})
        await check_the_map(site, page, sim)
        await check_the_keyboard(page, sim)
        await check_the_picture(site, page, sign, [0, 0, 255])
        await expect(page.get_by_role("group", name="Pages")).to_be_hidden()

        # The card outlives a restart.
        await site.server.stop()
        sim.cabinets[0].voltage = 3.3
        site.store_pages(sign_entry, "Hours", EVIL)
        await site.server.start()
        # Once it has reconnected, the dashboard may build its cards anew, which shows temperatures.
        async with asyncio.timeout(90):
            while await cell(page, "Cabinet 1-1-1").get_attribute("data-reading") != "3.3":
                await page.get_by_role("button", name="Voltage").click()
                await asyncio.sleep(0.5)
        await check_the_picture(site, page, sign, [0, 255, 0])
        # A camera's token is stale after a restart, and using it then counts as a failed login.
        assert not [url for url in site.requests if "camera_proxy" in url]
        await page.close()

        user = await check_sending(site, sign)
        await check_errors_on_a_phone(site, user)
        await check_a_phone(site, entry)
        await check_the_editor(site)
        await site.server.stop()
