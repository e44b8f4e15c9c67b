"""The alerts that every kind of wall raises, each from its beginning to its end."""

import logging

import pytest

from custom_components.led_wall.base.errors import LinkError
from custom_components.led_wall.protocols import streams
from custom_components.led_wall.protocols.ddp import client as ddp
from custom_components.led_wall.protocols.novastar import link as novastar_link
from tests.alerts import (
    HOUR,
    MINUTE,
    check_repair,
    check_restart_changes_nothing,
    pass_in_steps,
    repairs,
    subscribe,
)
from tests.clock import CLOCK, EVENING, NOON
from tests.helpers import call, state, until
from tests.texts import ENGLISH

from .fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .novastar.helpers import let_pass
from .rig import ControllerRig, DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]


@pytest.fixture(autouse=True)
def _patience(rig, monkeypatch):
    """Neither a busy machine nor a jump of the clock may set off a timeout."""
    # After the rig, because a scan waits for silence on purpose.
    monkeypatch.setattr(novastar_link, "REPLY_TIMEOUT", 5)
    monkeypatch.setattr(streams, "CONNECT_TIMEOUT", HOUR)
    monkeypatch.setattr(ddp, "LOOK_UP_INTERVAL", 0.2)


async def notice(rig, condition):
    """Let the wall be checked, and wait for the result. In tests a pixel wall checks often."""
    if isinstance(rig, ControllerRig):
        await let_pass(rig.hass, 11)
    await until(condition, 30)
    await rig.hass.async_block_till_done(wait_background_tasks=True)


def shown_reason(hass):
    return repairs(hass)["unreachable"].translation_placeholders["reason"]


def lost_part_key(rig):
    """Return the key of the repair, which is also the name of the alarm's entity."""
    if isinstance(rig, DisplayRig):
        return "part_missing"
    return "cabinet_lost"


@pytest.fixture
def link(hass, rig, monkeypatch):
    """Return a function that cuts or restores the link, and waits until the light shows that."""
    resolve = ddp.resolve

    def unknown_name(_host):
        raise LinkError("host_unknown")

    async def link(*, up):
        if rig.answers:
            rig.link(up=up)
        elif up:
            monkeypatch.setattr(ddp, "resolve", resolve)
        else:
            # A wall that never replies is missed only if it has no address from the start.
            monkeypatch.setattr(ddp, "resolve", unknown_name)
            await hass.config_entries.async_reload(rig.entry.entry_id)
        if isinstance(rig, ControllerRig):
            await pass_in_steps(hass, 45)
        await notice(rig, lambda: (state(hass, rig.light) != "unavailable") == up)

    return link


@each_kind()
async def test_a_wall_that_doesnt_answer_for_five_minutes(hass, rig, link):
    phone = await subscribe(hass, rig.entry)
    await link(up=False)
    # Noticing took less than a minute.
    await let_pass(hass, 3 * MINUTE + 40)
    assert not repairs(hass)
    await let_pass(hass, MINUTE + 21)
    title = await check_repair(hass, "unreachable", rig.entry.title, rig.address)
    assert phone.messages == [title]

    await check_restart_changes_nothing(hass, rig.entry, phone, "unreachable")
    fault = "host_unknown"
    if rig.answers:
        fault = rig.fault
    reason = ENGLISH["exceptions"][fault]["message"]
    await notice(rig, lambda: reason.partition("{")[0] in shown_reason(hass))

    await link(up=True)
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]


@each_kind()
@pytest.mark.parametrize("alert_unreachable", [True, False])
async def test_an_outage_is_logged_once_and_alerts_only_with_the_option(
    hass, rig, link, caplog, alert_unreachable
):
    phone = await subscribe(hass, rig.entry, alert_unreachable=alert_unreachable)
    caplog.set_level(logging.INFO, "custom_components.led_wall")
    caplog.clear()
    await link(up=False)
    await pass_in_steps(hass, 10 * MINUTE, MINUTE)
    assert bool(repairs(hass)) == alert_unreachable
    await link(up=True)
    assert bool(phone.messages) == alert_unreachable

    ours = [each for each in caplog.records if each.name.startswith("custom_components.led_wall")]
    assert [record.levelname for record in ours] == ["ERROR", "INFO"]
    assert all(rig.entry.title in record.getMessage() for record in ours)
    assert rig.address in ours[0].getMessage()


@each_kind(having="part")
async def test_a_part_that_is_lost_for_a_minute(hass, rig):
    key = lost_part_key(rig)
    alarm = rig.entity("binary_sensor", key)
    phone = await subscribe(hass, rig.entry)
    rig.connect_part(up=False)
    await notice(rig, lambda: state(hass, alarm) == "on")
    await let_pass(hass, 40)
    assert not repairs(hass)
    await let_pass(hass, 21)
    title = await check_repair(hass, key, rig.entry.title, rig.part)
    assert phone.messages == [title]

    await check_restart_changes_nothing(hass, rig.entry, phone, key)

    rig.connect_part(up=True)
    await notice(rig, lambda: not repairs(hass))
    assert phone.messages == [title, f"Resolved: {title}"]


@each_kind(having="part")
async def test_an_outage_doesnt_end_the_alert_of_a_lost_part(hass, rig, link):
    key = lost_part_key(rig)
    phone = await subscribe(hass, rig.entry)
    rig.connect_part(up=False)
    await notice(rig, lambda: state(hass, rig.entity("binary_sensor", key)) == "on")
    await let_pass(hass, MINUTE + 1)
    await link(up=False)
    await check_restart_changes_nothing(hass, rig.entry, phone, key)
    assert len(phone.messages) == 1


@each_kind(ControllerRig)
async def test_overheating_at_once(hass, rig, caplog):
    phone = await subscribe(hass, rig.entry)
    rig.heat_part(64)
    await let_pass(hass, 11)
    assert not repairs(hass)
    rig.heat_part(65)
    await let_pass(hass, 11)
    title = await check_repair(hass, "overheating", rig.entry.title, rig.part)

    # It lasts until the cabinet is 2 °C below the threshold.
    rig.heat_part(64)
    await let_pass(hass, 11)
    await check_restart_changes_nothing(hass, rig.entry, phone, "overheating")
    assert state(hass, rig.entity("binary_sensor", "overheating")) == "on"

    rig.heat_part(63)
    await let_pass(hass, 11)
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]
    assert caplog.text.count(f"{title}\n") == 1


@each_kind(ControllerRig)
async def test_raising_the_threshold_ends_overheating(hass, rig):
    rig.heat_part(66)
    await let_pass(hass, 11)
    assert repairs(hass)
    await call(hass, "number.set_value", rig.entity("number", "overheating threshold"), value=67)
    assert not repairs(hass)


@each_kind(ControllerRig)
async def test_a_hot_cabinet_that_goes_silent_gets_no_all_clear(hass, rig):
    phone = await subscribe(hass, rig.entry)
    rig.heat_part(80)
    await let_pass(hass, 11)
    rig.connect_part(up=False)
    await let_pass(hass, 11)
    await check_restart_changes_nothing(hass, rig.entry, phone, "overheating")
    assert len(phone.messages) == 1

    rig.heat_part(30)
    rig.connect_part(up=True)
    await let_pass(hass, 11)
    assert not repairs(hass)


@each_kind(ControllerRig)
async def test_cabinets_that_are_switched_off_each_night(hass, rig):
    await subscribe(hass, rig.entry, alert_unreachable=False)
    for cabinet in rig.sim.cabinets:
        cabinet.online = False
    await pass_in_steps(hass, 2 * MINUTE, 20)
    assert not repairs(hass)

    rig.sim.cabinets[0].online = True
    await pass_in_steps(hass, 2 * MINUTE, 20)
    assert list(repairs(hass)) == ["cabinet_lost"]


@each_kind(ControllerRig)
async def test_a_released_link_while_a_darker_level_waits(hass, rig):
    key = "released_while_dimming"
    release = rig.entity("switch", "release link")
    phone = await subscribe(hass, rig.entry)
    await call(hass, "light.turn_on", rig.light, brightness=102)
    await call(hass, "switch.turn_on", release)
    await call(hass, "led_wall.set_brightness", rig.light, brightness_pct=80)
    await pass_in_steps(hass, 6 * MINUTE, MINUTE)
    assert not repairs(hass)

    await call(hass, "led_wall.set_brightness", rig.light, brightness_pct=20)
    title = await check_repair(hass, key, rig.entry.title)
    await check_restart_changes_nothing(hass, rig.entry, phone, key)

    await call(hass, "switch.turn_off", release)
    await notice(rig, lambda: rig.levels() == {51})
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]


@each_kind(ControllerRig)
async def test_a_controller_that_ignores_the_night_level(hass, rig):
    rig.ignore_writes(ignore=True)
    await call(hass, "select.select_option", rig.entity("select", "dimming"), option="sun")
    await pass_in_steps(hass, 30)
    assert not repairs(hass)
    await pass_in_steps(hass, MINUTE)
    await check_repair(hass, "dimming_refused", rig.entry.title)

    rig.ignore_writes(ignore=False)
    await notice(rig, lambda: rig.levels() == {26})
    assert not repairs(hass)


@each_kind(ControllerRig)
async def test_a_link_that_is_still_released_at_nightfall(hass, rig):
    CLOCK.set(NOON)
    await call(hass, "select.select_option", rig.entity("select", "dimming"), option="sun")
    await pass_in_steps(hass, MINUTE)
    await call(hass, "switch.turn_on", rig.entity("switch", "release link"))
    await let_pass(hass, MINUTE)
    assert not repairs(hass)
    CLOCK.set(EVENING)
    await let_pass(hass, 6)
    assert list(repairs(hass)) == ["released_while_dimming"]
