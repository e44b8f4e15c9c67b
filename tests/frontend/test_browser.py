"""The card in Chromium, against a real Home Assistant and its frontend.

Set LED_WALL_SCREENSHOTS to a folder to keep pictures of it.
"""

import os
from contextlib import AsyncExitStack
from pathlib import Path

import pytest
from playwright.async_api import expect

from scripts.hass.browser import chromium, logged_in_page
from scripts.hass.flow import add_entry
from scripts.hass.server import run_home_assistant
from simulators.novastar import NovaStarSimulator, SendingCard
from simulators.nuvoled import Module, NuvoLedSimulator
from tests.helpers import program, until
from tests.texts import SOURCE

STAGE = "light.novastar_wall"
EVIL = "<img src=x onerror=alert(1)>"


class Site:
    """One Home Assistant, and pages of a dashboard whose cards a test chooses."""

    def __init__(self, server, browser):
        self.server, self.client, self.browser = server, server.client, browser
        self.errors, self.requests = [], []

    async def add_novastar(self, sim):
        form = {"host": sim.host, "port": sim.port}
        return await add_entry(self.client, "led_wall", {"next_step_id": "novastar_network"}, form)

    async def poll(self, entity_id=STAGE):
        await self.client.call("homeassistant.update_entity", entity_id=entity_id)

    async def set_cards(self, *cards):
        cards = [{"type": "custom:led-wall-card", **card} for card in cards]
        view = {"type": "sections", "sections": [{"type": "grid", "cards": [c]} for c in cards]}
        await self.client.save_dashboard("a-b", view)

    async def open(self, *cards, **device):
        await self.set_cards(*cards)
        page = await logged_in_page(self.browser, self.client, **device)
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
        assert not server.complaints()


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
    phone = {"viewport": {"width": 360, "height": 760}, "has_touch": True, "is_mobile": True}
    grid = {"entity": STAGE, "name": EVIL, "columns": 8, "wiring": "rows_serpentine"}
    page = await site.open(grid, color_scheme="dark", locale="de", **phone)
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
        await add_entry(site.client, "led_wall", {"next_step_id": "nuvoled"}, form)

        page = await site.open({"entity": STAGE}, {"entity": "light.nuvoled_wall"})
        await check_the_map(site, page, sim)
        await check_the_keyboard(page, sim)
        await check_the_picture(site, page, sign, [0, 0, 255])

        # The card outlives a restart.
        await site.server.stop()
        sim.cabinets[0].voltage = 3.3
        await site.server.start()
        await page.get_by_role("button", name="Voltage").click()
        await expect(cell(page, "Cabinet 1-1-1")).to_have_attribute(
            "data-reading", "3.3", timeout=90_000
        )
        await check_the_picture(site, page, sign, [0, 255, 0])
        # A camera's token is stale after a restart, and using it then counts as a failed login.
        assert not [url for url in site.requests if "camera_proxy" in url]
        await page.close()

        await check_a_phone(site, entry)
        await check_the_editor(site)
        await site.server.stop()
