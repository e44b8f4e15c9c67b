"""The alerts that only a wall on NovaStar's register protocol has."""

import pytest

from simulators.novastar import MonitorCard, SendingCard
from tests.alerts import (
    MINUTE,
    check_repair,
    check_restart_changes_nothing,
    pass_in_steps,
    repairs,
    subscribe,
)
from tests.helpers import call, device_id

from .helpers import LIGHT, let_pass, visit, wall

NAME = "NovaStar wall"
AUTO = wall("auto_brightness", "switch")


@pytest.fixture
def devices():
    sender = SendingCard([2])
    sender.lux = 0
    sender.cabinets[1].monitor = MonitorCard()
    return [sender]


@pytest.fixture
async def phone(hass, entry):
    return await subscribe(hass, entry)


async def test_smoke_at_once_and_until_the_cabinet_says_that_it_is_gone(hass, sim, entry, phone):
    cabinet = sim.cabinets[1]
    cabinet.monitor.smoke = True
    await let_pass(hass, 11)
    title = await check_repair(hass, "smoke", NAME, "1-1-2")
    assert repairs(hass)["smoke"].severity == "critical"

    cabinet.online = False
    await let_pass(hass, 11)
    await check_restart_changes_nothing(hass, entry, phone, "smoke")
    assert phone.messages == [title]

    cabinet.online = True
    cabinet.monitor.smoke = False
    await let_pass(hass, 11)
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]


@pytest.mark.parametrize("remedy", ["switch", "dimming"])
async def test_auto_brightness_that_was_left_off(hass, sim, entry, phone, remedy):
    key = "auto_brightness_off"
    curve = {"min_lux": 100, "max_lux": 1100, "min_brightness": 10, "max_brightness": 210}
    device = device_id(hass, LIGHT)
    await call(hass, "led_wall.set_auto_brightness_curve", device_id=device, **curve)
    await call(hass, "switch.turn_on", AUTO)
    await call(hass, "switch.turn_off", AUTO)
    await let_pass(hass, 11)
    assert not repairs(hass)

    await call(hass, "switch.turn_on", AUTO)
    await let_pass(hass, 11)
    sim.senders[0].auto_brightness = False
    await let_pass(hass, 11)
    title = await check_repair(hass, key, NAME)
    await check_restart_changes_nothing(hass, entry, phone, key)

    if remedy == "switch":
        await call(hass, "switch.turn_on", AUTO)
    else:
        await call(hass, "select.select_option", wall("dimming", "select"), option="sun")
    await hass.async_block_till_done(wait_background_tasks=True)
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]


async def test_a_contested_link_must_hold_for_two_minutes_after_a_restart(hass, sim, entry, phone):
    for _ in range(3):
        await visit(hass, sim)
    title = await check_repair(hass, "link_contested", NAME)
    await check_restart_changes_nothing(hass, entry, phone, "link_contested")
    await pass_in_steps(hass, 2 * MINUTE, 20)
    assert phone.messages == [title, f"Resolved: {title}"]
