"""The alert of a broken page, across restarts and edits."""

from types import MappingProxyType

import pytest
from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState

from custom_components.led_wall.playback import rotation
from tests.alerts import (
    check_repair,
    check_restart_changes_nothing,
    ignore,
    repairs,
    subscribe,
    switched_off,
)
from tests.helpers import attribute, until

from .helpers import PLAYER

KEY = "page_broken"


@pytest.fixture
async def phone(hass, pixel_entry, monkeypatch):
    for name in ("CHECK_INTERVAL", "RETRY_INTERVAL"):
        monkeypatch.setattr(rotation, name, 0.05)
    return await subscribe(hass, pixel_entry)


def add_page(hass, entry, title, **fields):
    data = MappingProxyType({"kind": "text", "message": title} | fields)
    page = ConfigSubentry(data=data, subentry_type="page", title=title, unique_id=None)
    hass.config_entries.async_add_subentry(entry, page)
    return page


async def add_broken_page(hass, entry):
    page = add_page(hass, entry, "Menu", conditions=[{"condition": "nonsense"}])
    await until(lambda: repairs(hass))
    return page


async def test_a_page_that_is_deleted_while_the_wall_isnt_loaded(hass, pixel_entry, phone):
    page = await add_broken_page(hass, pixel_entry)
    title = await check_repair(hass, KEY, "NuvoLED wall", "Menu")
    await check_restart_changes_nothing(hass, pixel_entry, phone, KEY)
    async with switched_off(hass, pixel_entry):
        hass.config_entries.async_remove_subentry(pixel_entry, page.subentry_id)
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]


async def test_adding_a_page_leaves_anothers_alert_as_it_is(hass, pixel_entry, phone):
    await add_broken_page(hass, pixel_entry)
    ignore(hass, KEY)
    add_page(hass, pixel_entry, "Welcome")
    await until(lambda: attribute(hass, PLAYER, "page") == "Welcome")
    await hass.async_block_till_done(wait_background_tasks=True)
    assert repairs(hass)[KEY].dismissed_version
    assert len(phone.messages) == 1


async def test_no_page_is_broken_until_home_assistant_has_started(hass, pixel_entry, phone):
    async with switched_off(hass, pixel_entry):
        hass.set_state(CoreState.starting)
        add_page(hass, pixel_entry, "Door", kind="camera", source="camera.loads_late")
        add_page(hass, pixel_entry, "Welcome")
    await until(lambda: attribute(hass, PLAYER, "page") == "Welcome")
    assert not repairs(hass)

    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await until(lambda: repairs(hass))
    await check_repair(hass, KEY, "NuvoLED wall", "Door", "camera.loads_late")
