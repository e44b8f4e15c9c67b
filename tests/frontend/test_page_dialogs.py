"""The dialogs for pages in Chromium, against a real Home Assistant and its frontend."""

import pytest
from PIL import Image
from playwright.async_api import expect

from scripts.hass.browser import logged_in_page
from scripts.hass.flow import add_entry
from simulators.nuvoled import Module, NuvoLedSimulator
from tests.helpers import until

from . import test_browser
from .test_browser import keep

site = test_browser.site


class Dialog:
    """The dialog of a page, on the integration's page."""

    def __init__(self, page):
        self.page = page
        self.form = page.locator("dialog-data-entry-flow")
        self.first_editor = self.form.locator(".cm-content").first

    async def press(self, name):
        await self.form.get_by_role("button", name=name).last.click()

    async def add(self, kind):
        await self.page.get_by_role("button", name="Add page").click()
        await self.form.get_by_text(kind, exact=True).click()

    async def edit(self, title):
        row = self.page.locator("ha-config-sub-entry-row", has_text=title)
        await row.get_by_role("button", name="Edit page").click()

    async def add_condition(self, name):
        await self.press("Add condition")
        chooser = self.page.locator("add-automation-element-dialog")
        await chooser.get_by_placeholder("Search").fill(name)
        results = chooser.locator("ha-automation-add-search")
        await results.get_by_text(name, exact=True).last.click()

    async def is_refused(self, reason):
        await self.press("Submit")
        await expect(self.form.locator("ha-alert")).to_contain_text(reason)

    async def save(self):
        await self.press("Submit")
        await self.form.locator("step-flow-create-entry, step-flow-abort").wait_for()
        await self.press("Close")
        await expect(self.form.get_by_role("dialog")).to_have_count(0)


async def check_a_text_with_conditions(dialog, sign):
    form = dialog.form
    await dialog.add("Text")
    await dialog.first_editor.fill("Open until {{ 4 +")
    await dialog.is_refused("This template has a mistake")
    await expect(dialog.first_editor).to_have_text("Open until {{ 4 +")
    await dialog.first_editor.fill("Open until {{ 4 + 4 }}")
    await dialog.add_condition("Time")
    await dialog.is_refused("A condition is incomplete")
    await form.get_by_role("heading", name="Time").click()
    await form.get_by_role("spinbutton", name="hh").first.fill("8")
    await dialog.page.keyboard.press("Tab")
    await dialog.add_condition("Template")
    template = form.locator("ha-selector-condition .cm-content")
    await template.fill("{{ false }}")
    await dialog.save()

    await dialog.edit("Open until")
    await expect(form.get_by_role("heading", name="after 8:00 AM")).to_be_visible()
    await keep(dialog.page, "page_conditions")
    await form.get_by_role("heading", name="If template").click()
    await expect(template).to_have_text("{{ false }}")
    assert not sign.visible.any()
    await template.fill("{{ true }}")
    # Without the hours, the page is due whenever the test runs.
    await (
        form.locator("ha-automation-condition-row")
        .first.get_by_role("button", name="Menu", exact=True)
        .click()
    )
    await dialog.page.get_by_role("menuitem", name="Delete").click()
    await dialog.save()
    await until(sign.visible.any)


async def check_a_folder(dialog, sign):
    await dialog.add("Picture, video or folder")
    await dialog.press("Pick media")
    browser = dialog.page.locator("dialog-media-player-browse")
    await browser.get_by_label("My media").click()
    await browser.get_by_text("offers").filter(visible=True).first.click()
    await browser.get_by_role("heading", name="offers").wait_for()
    await browser.get_by_role("button", name="Pick").first.click()
    await dialog.form.locator("ha-switch").last.click()
    await dialog.save()
    await until(lambda: sign.visible[..., 2].any() and not sign.visible[..., 0].any())

    await dialog.edit("offers")
    await dialog.first_editor.fill("red.png")
    await dialog.is_refused("exactly one")
    await keep(dialog.page, "page_picture")
    await dialog.press("Clear picture")
    await dialog.save()
    await until(lambda: sign.visible[..., 0].any() and not sign.visible[..., 2].any())


async def check_a_drawing(dialog):
    await dialog.add("Drawing")
    element = "- {type: text, value: '{{ 1 }}', x: 0, y: 0, color: COLOR}"
    await dialog.first_editor.fill(element.replace("COLOR", "redd"))
    await dialog.is_refused("Element 1 (text), key color: redd is not a colour")
    await keep(dialog.page, "page_drawing")
    await dialog.first_editor.fill(element.replace("COLOR", "red"))
    await dialog.save()
    await dialog.edit("Drawing")
    await expect(dialog.first_editor).to_contain_text("{{ 1 }}")
    await dialog.save()


@pytest.mark.timeout(600)
async def test_the_page_dialogs(site, tmp_path):
    (tmp_path / "media/offers").mkdir(parents=True)
    Image.new("RGB", (8, 8), "blue").save(tmp_path / "media/offers/1.png")
    Image.new("RGB", (8, 8), "red").save(tmp_path / "media/red.png")
    async with NuvoLedSimulator(Module(1), Module(2), port=0) as sign:
        form = {"interface": "lo", "advanced": {"port": sign.port}}
        await add_entry(site.client, "led_wall", {"next_step_id": "nuvoled"}, form)
        screen = {"width": 1100, "height": 760}
        page = await logged_in_page(site.browser, site.client, viewport=screen)
        await page.goto(f"{site.client.url}/config/integrations/integration/led_wall")
        dialog = Dialog(page)
        await check_a_text_with_conditions(dialog, sign)
        await check_a_folder(dialog, sign)
        await check_a_drawing(dialog)
        await keep(page, "pages")
        await site.server.stop()
