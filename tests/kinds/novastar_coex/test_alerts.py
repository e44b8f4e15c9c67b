"""The alerts that only a COEX controller has, and a very large wall."""

import json

import pytest

from simulators.coex.reads import READS
from tests.alerts import (
    MINUTE,
    check_repair,
    check_restart_changes_nothing,
    pass_in_steps,
    repairs,
    subscribe,
)
from tests.helpers import call, refused
from tests.kinds.novastar.helpers import let_pass

from .helpers import LIGHT, VMP

MONITOR = "device/monitor/info"


@pytest.fixture
async def phone(hass, entry):
    return await subscribe(hass, entry)


def stop_fan(sim, *, broken):
    sim.wall.fans["FPGA Fan"] = 2900
    if broken:
        sim.wall.fans["FPGA Fan"] = 0


def pull_cable_with_backup(sim, *, broken):
    """Take the second output's link away, while its cabinets go on through a backup cable."""
    sim.replies = {}
    if broken:
        page = READS[MONITOR](sim.wall)
        page["outputStatus"][1]["linkStatus"] = False
        sim.replies = {MONITOR: json.dumps({"code": 0, "data": page}).encode()}


FAULTS = {"controller_fault": stop_fan, "port_down": pull_cable_with_backup}


@pytest.mark.parametrize("key", FAULTS)
async def test_a_fault_that_lasts_a_minute(hass, sim, entry, phone, key):
    FAULTS[key](sim, broken=True)
    await let_pass(hass, 11)
    await let_pass(hass, 40)
    assert not repairs(hass)
    await let_pass(hass, 21)
    title = await check_repair(hass, key, "Foyer")
    await check_restart_changes_nothing(hass, entry, phone, key)

    FAULTS[key](sim, broken=False)
    await let_pass(hass, 11)
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]


async def test_a_monitor_page_that_cant_be_read_ends_no_alert(hass, sim, phone):
    sim.cabinets[0].temperature = 80
    stop_fan(sim, broken=True)
    pull_cable_with_backup(sim, broken=True)
    await pass_in_steps(hass, 2 * MINUTE, 20)
    sim.replies = {MONITOR: b""}
    await let_pass(hass, 11)
    assert repairs(hass).keys() == {*FAULTS, "overheating"}
    assert len(phone.messages) == 3


async def test_a_controller_fault_counts_while_the_cabinets_are_switched_off(hass, sim, entry):
    await subscribe(hass, entry, alert_unreachable=False)
    for cabinet in sim.cabinets:
        cabinet.online = False
    stop_fan(sim, broken=True)
    await pass_in_steps(hass, 2 * MINUTE, 20)
    assert list(repairs(hass)) == ["controller_fault"]


@pytest.mark.parametrize("ports", [{"Main": [72] * 20}])
async def test_1440_lost_cabinets_are_one_short_message(hass, sim, phone):
    for cabinet in sim.cabinets:
        cabinet.online = False
    await let_pass(hass, 11)
    await let_pass(hass, MINUTE + 1)
    await check_repair(hass, "cabinet_lost", "Foyer", "1440")
    assert phone.messages == ["Foyer has lost cabinet 8-1-1, 8-1-2, 8-1-3, 8-1-4, 8-1-5 … (+1435)"]


@pytest.mark.parametrize("stops_reads", [False, True])
async def test_a_locked_controller_while_a_darker_level_waits(hass, sim, entry, phone, stops_reads):
    key = "locked_while_dimming"
    sim.wall.locked_by = VMP
    sim.lock_stops_reads = stops_reads
    with refused("coex_locked_by"):
        await call(hass, "light.turn_on", LIGHT, brightness=20)
    title = await check_repair(hass, key, "Foyer")
    await pass_in_steps(hass, MINUTE)
    await check_restart_changes_nothing(hass, entry, phone, key)

    sim.wall.locked_by = ""
    await pass_in_steps(hass, 30)
    assert sim.screens[0].levels == {20}
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}"]


@pytest.mark.parametrize("stops_reads", [False, True])
async def test_a_brighter_level_that_the_lock_refuses_is_no_alert(hass, sim, phone, stops_reads):
    sim.wall.locked_by = VMP
    sim.lock_stops_reads = stops_reads
    with refused("coex_locked_by"):
        await call(hass, "light.turn_on", LIGHT, brightness=200)
    await pass_in_steps(hass, MINUTE)
    assert not phone.messages
