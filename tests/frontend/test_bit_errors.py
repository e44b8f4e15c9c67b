"""Bit errors on the card in Chromium, against a real Home Assistant."""

import pytest
from playwright.async_api import expect

from simulators.novastar import NovaStarSimulator, SendingCard

from . import test_browser
from .test_browser import PHONE, STAGE, background, cell, keep

site = test_browser.site

CARD = {"entity": STAGE, "metric": "bit_errors"}


@pytest.mark.timeout(300)
async def test_bit_errors_on_the_card(site):
    async with NovaStarSimulator(SendingCard([2, 2]), absent_delay=0.01) as sim:
        sim.cabinets[1].bit_errors = 12345
        sim.cabinets[2].has_counter = False
        sim.cabinets[3].bit_errors = 70_000
        await site.add_novastar(sim)
        page = await site.open(CARD)
        for label, reading in (("1-1-1", "0"), ("1-1-2", "12345"), ("1-2-2", "full")):
            name = f"Cabinet {label}"
            await expect(cell(page, name)).to_have_accessible_name(f"{name}: {reading}, OK")
        chip = page.get_by_role("button", name="Bit errors (experimental)")
        await expect(chip).to_have_attribute("aria-pressed", "true")
        without_errors = await background(cell(page, "Cabinet 1-1-1"))
        assert await background(cell(page, "Cabinet 1-1-2")) != without_errors

        details = page.locator(".details")
        await cell(page, "Cabinet 1-2-1").click()
        await expect(details.get_by_text("Bit errors")).to_be_hidden()
        await cell(page, "Cabinet 1-1-2").click()
        await expect(details.get_by_text("12345")).to_be_visible()
        await keep(page, "bit_errors")
        await page.close()

        page = await site.open(CARD, color_scheme="dark", locale="de", **PHONE)
        await cell(page, "Cabinet 1-2-2").tap()
        await expect(page.locator(".details")).to_contain_text("Bitfehler (experimentell)voll")
        card = page.locator("led-wall-card ha-card")
        assert await card.evaluate("n => n.scrollWidth <= n.clientWidth")
        await keep(page, "bit_errors_phone")

        # Without any count, the card falls back on temperatures.
        await site.client.call("switch.turn_on", entity_id="switch.novastar_wall_release_link")
        await expect(page.get_by_role("button", name="Bitfehler")).to_be_hidden()
        chip = page.get_by_role("button", name="Temperatur")
        await expect(chip).to_have_attribute("aria-pressed", "true")
        await site.server.stop()
