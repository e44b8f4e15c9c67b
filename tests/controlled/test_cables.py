"""The alert about cables whose bit errors keep growing."""

import pytest

from custom_components.led_wall.controlled.cables import CableWatch
from simulators.novastar import SendingCard
from tests.alerts import (
    HOUR,
    MINUTE,
    check_repair,
    check_restart_changes_nothing,
    pass_in_steps,
    repairs,
    subscribe,
)
from tests.kinds.novastar.helpers import let_pass

KEY = "experimental_bit_errors"
NAME = "NovaStar wall"
FULL = 65535


def faults_after(history, step=MINUTE, known=()):
    """Return the faults after one cabinet has shown these counts."""
    watch = CableWatch(known)
    for turn, count in enumerate(history):
        watch.update({"1-1-1": count}, turn * step)
    return watch.faults


@pytest.mark.parametrize(
    ("history", "step", "grows"),
    [
        pytest.param([190, 191, 192, 193], MINUTE, True, id="three rises"),
        pytest.param([0, 1, None, 2, None, 3], MINUTE, True, id="with gaps"),
        pytest.param([0, 1, 2, 3], 15 * MINUTE, True, id="slowly"),
        pytest.param(range(20), 16 * MINUTE, False, id="a stray error now and then"),
        pytest.param([190] * 9, MINUTE, False, id="steady"),
        pytest.param([0, 900, 5000, 9000, 9001, 9001], 10, False, id="one long burst"),
        pytest.param([0, 2, 2, 5, 5, 5], MINUTE, False, id="unplugged and plugged in"),
        pytest.param([9, 7, 5, 3, 0], MINUTE, False, id="falling"),
        pytest.param([0, 5] * 5, MINUTE, False, id="up and down"),
        pytest.param([0, 1, 2, FULL, FULL], MINUTE, False, id="full"),
    ],
)
def test_when_a_count_keeps_growing(history, step, grows):
    assert bool(faults_after(history, step)) == grows


@pytest.mark.parametrize(
    ("history", "lasts"),
    [
        pytest.param([7] * 60, True, id="not yet an hour"),
        pytest.param([7] * 61, False, id="an hour"),
        pytest.param([7] * 30 + [0] * 31, False, id="cleared"),
        pytest.param([7] * 50 + [8] * 50, True, id="one more error"),
        pytest.param([7] + [FULL] * 99, True, id="full"),
        pytest.param([7] + [None] * 99 + [0] * 30, True, id="switched off for the night"),
    ],
)
def test_when_growth_has_stopped(history, lasts):
    assert bool(faults_after(history, known=["1-1-1"])) == lasts


def test_the_fault_is_at_the_first_cabinet_even_if_its_counter_is_read_later():
    watch = CableWatch()
    for turn in range(4):
        watch.update({"1-1-8": 0, "1-1-9": max(0, turn - 1), "1-1-10": turn}, turn * MINUTE)
    assert watch.faults == {"1-1-9"}


def test_only_lasting_growth_moves_a_fault_up_the_cable():
    watch = CableWatch(["1-1-2"])
    for turn, fault in enumerate(["1-1-2", "1-1-2", "1-1-2", "1-1-1"]):
        watch.update({"1-1-1": turn, "1-1-2": 9 * turn}, turn * MINUTE)
        assert watch.faults == {fault}


async def fail(hass, sim, *cabinets, polls):
    """Let the cables into these cabinets add errors before each poll."""
    for _ in range(polls):
        for cabinet in cabinets:
            sim.add_bit_errors(cabinet, 2)
        await let_pass(hass, 31)


async def test_one_alert_from_growth_until_an_hour_without(hass, sim, entry, hass_storage):
    phone = await subscribe(hass, entry)
    await pass_in_steps(hass, MINUTE)
    await fail(hass, sim, sim.cabinets[0], polls=1)
    await pass_in_steps(hass, 40 * MINUTE, 10 * MINUTE)
    assert not repairs(hass)

    await fail(hass, sim, sim.cabinets[1], polls=7)
    title = await check_repair(hass, KEY, NAME, "1-1-2")
    assert title == "NovaStar wall has growing bit errors from cabinet 1-1-2 (experimental)"
    await fail(hass, sim, sim.cabinets[1], sim.cabinets[3], polls=8)
    assert repairs(hass)[KEY].translation_placeholders["parts"] == "1-1-2, 1-2-1"

    stored = hass_storage[f"led_wall.{entry.entry_id}"]
    await fail(hass, sim, sim.cabinets[1], sim.cabinets[3], polls=3)
    assert hass_storage[f"led_wall.{entry.entry_id}"] is stored

    await check_restart_changes_nothing(hass, entry, phone, KEY)
    await pass_in_steps(hass, MINUTE)
    await pass_in_steps(hass, 50 * MINUTE, 10 * MINUTE)
    assert repairs(hass)[KEY].translation_placeholders["count"] == "2"
    await pass_in_steps(hass, 20 * MINUTE, 10 * MINUTE)
    assert not repairs(hass)
    assert phone.messages == [title, f"Resolved: {title}".replace("1-1-2", "1-1-2, 1-2-1")]


async def test_an_outage_is_no_all_clear(hass, sim, entry):
    await fail(hass, sim, sim.cabinets[1], polls=10)
    sim.unplug()
    await pass_in_steps(hass, 2 * HOUR, HOUR // 2)
    sim.plug()
    await pass_in_steps(hass, MINUTE)
    assert list(repairs(hass)) == [KEY]


@pytest.mark.parametrize("devices", [[SendingCard([20, 20])]])
async def test_the_first_message_names_the_right_cabinet_of_a_long_cable(hass, sim, entry):
    phone = await subscribe(hass, entry)
    for _ in range(50):
        await fail(hass, sim, sim.cabinets[23], polls=1)
        if phone.messages:
            break
    assert phone.messages == [f"{NAME} has growing bit errors from cabinet 1-2-4 (experimental)"]
