"""What the notify entities get. The alert here is overheating, which has no delay."""

import asyncio

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.alerts import (
    HOUR,
    MINUTE,
    add_phone,
    jump,
    pass_in_steps,
    repairs,
    restart,
    subscribe,
    switched_off,
)
from tests.helpers import set_options, until
from tests.kinds.novastar.helpers import kill, let_pass, start

HOT = "NovaStar wall is overheating: cabinet 1-1-2"
COOL = f"Resolved: {HOT}"


@pytest.fixture
async def phone(hass, entry):
    return await subscribe(hass, entry)


async def heat(hass, sim, celsius):
    sim.cabinets[1].temperature = celsius
    await let_pass(hass, 11)


async def fail():
    raise HomeAssistantError("No internet")


async def crash():
    raise KeyError("token")


async def test_an_alert_that_ends_while_home_assistant_is_off(hass, sim, entry, phone):
    await heat(hass, sim, 80)
    async with switched_off(hass, entry):
        sim.cabinets[1].temperature = 30
    assert not repairs(hass)
    await restart(hass, entry)
    assert phone.messages == [HOT, COOL]


async def test_a_power_cut_repeats_no_message(hass, hass_storage, sim, phone):
    await heat(hass, sim, 80)
    await let_pass(hass, 0.1)
    await kill(hass, sim, hass_storage)
    await start(hass, sim)
    await let_pass(hass, 11)
    assert phone.messages == [HOT]


async def test_a_phone_that_is_added_later_is_told_what_is_still_wrong(hass, sim, entry, phone):
    await heat(hass, sim, 80)
    tablet = await add_phone(hass, "tablet")
    await set_options(hass, entry, notify=[phone.entity_id, tablet.entity_id])
    await heat(hass, sim, 30)
    assert phone.messages == tablet.messages == [HOT, COOL]


async def test_a_flapping_cabinet_doesnt_flood_a_phone(hass, sim, entry, phone):
    lost = "NovaStar wall has lost cabinet 1-2-2"
    for minutes_back in (1, 1, 5, 20, 1, 100, 1):
        sim.cabinets[4].online = False
        await let_pass(hass, 11)
        await let_pass(hass, MINUTE + 1)
        assert repairs(hass)
        sim.cabinets[4].online = True
        await let_pass(hass, 11)
        assert not repairs(hass)
        await restart(hass, entry)
        await let_pass(hass, minutes_back * MINUTE)
    assert phone.messages == [lost, f"Resolved: {lost}", lost]
    await let_pass(hass, 2 * HOUR)
    assert phone.messages == [lost, f"Resolved: {lost}"] * 2


async def test_the_second_end_waits_ten_minutes_and_a_calm_day_forgives(hass, sim, phone):
    for celsius in (80, 30, 80, 30):
        await heat(hass, sim, celsius)
    await let_pass(hass, 9 * MINUTE)
    assert phone.messages == [HOT, COOL, HOT]
    await let_pass(hass, 2 * MINUTE)
    assert phone.messages == [HOT, COOL] * 2

    await let_pass(hass, 5 * HOUR)
    await heat(hass, sim, 80)
    await heat(hass, sim, 30)
    assert phone.messages == [HOT, COOL] * 3


async def test_a_missing_phone_is_told_once_it_is_there(hass, sim, entry, phone):
    await set_options(hass, entry, notify=["notify.late", phone.entity_id])
    await heat(hass, sim, 80)
    assert repairs(hass)
    assert phone.messages == [HOT]
    await restart(hass, entry)
    await pass_in_steps(hass, 6 * HOUR, HOUR)

    late = await add_phone(hass, "late")
    await let_pass(hass, MINUTE)
    assert late.messages == [HOT]


async def test_an_end_waits_for_an_unavailable_phone_across_a_restart(hass, sim, entry, phone):
    await heat(hass, sim, 80)
    phone.set_available(available=False)
    await heat(hass, sim, 30)
    await restart(hass, entry)
    await let_pass(hass, 6 * HOUR)

    phone.set_available(available=True)
    await let_pass(hass, MINUTE)
    assert phone.messages == [HOT, COOL]


@pytest.mark.parametrize("fault", [fail, crash])
async def test_a_message_outlasts_half_an_hour_without_internet(hass, sim, entry, phone, fault):
    tablet = await add_phone(hass, "tablet")
    await set_options(hass, entry, notify=[phone.entity_id, tablet.entity_id])
    phone.fault = fault
    await heat(hass, sim, 80)
    assert repairs(hass)
    assert tablet.messages == [HOT]
    await pass_in_steps(hass, 30 * MINUTE, 2 * MINUTE)

    phone.fault = None
    await let_pass(hass, HOUR)
    assert phone.messages == tablet.messages == [HOT]


async def test_a_notifier_that_always_fails_is_tried_five_times(hass, sim, entry, phone, caplog):
    phone.fault = fail
    await heat(hass, sim, 80)
    await restart(hass, entry)
    assert phone.attempts == 1
    await pass_in_steps(hass, 8 * HOUR, HOUR)
    assert phone.attempts == 5
    assert "notify.phone didn't take the message" in caplog.text


async def test_a_message_that_failed_holds_up_no_later_one(hass, sim, phone):
    phone.fault = fail
    sim.cabinets[4].online = False
    await pass_in_steps(hass, 5 * MINUTE, 30)
    assert phone.attempts == 2
    phone.fault = None
    await heat(hass, sim, 80)
    assert phone.messages == [HOT]


async def test_a_phone_that_hangs_holds_up_nothing(hass, sim, entry, phone):
    tablet = await add_phone(hass, "tablet")
    await set_options(hass, entry, notify=[phone.entity_id, tablet.entity_id])
    phone.fault = asyncio.Event().wait
    sim.cabinets[1].temperature = 80
    await jump(hass, 11)
    await until(lambda: tablet.messages and phone.attempts)
    assert repairs(hass)

    phone.fault = None
    await jump(hass, 31)
    await let_pass(hass, 2 * MINUTE)
    assert phone.messages == tablet.messages == [HOT]


async def test_a_message_that_a_reload_cuts_off_is_sent_after_it(hass, sim, entry, phone):
    phone.fault = asyncio.Event().wait
    sim.cabinets[1].temperature = 80
    await jump(hass, 11)
    await until(lambda: phone.attempts)
    phone.fault = None
    async with asyncio.timeout(20):
        assert await hass.config_entries.async_reload(entry.entry_id)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert phone.messages == [HOT]
