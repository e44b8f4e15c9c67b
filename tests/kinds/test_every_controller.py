"""What every kind of controlled wall must do."""

import pytest

from tests.alerts import read_repair, repairs
from tests.helpers import attribute, call, refused, state, until

from .fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .novastar.helpers import let_pass, poll
from .rig import ControllerRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]

pytestmark = each_kind(ControllerRig)


@pytest.fixture(autouse=True)
async def _dim(hass, rig):
    await call(hass, "light.turn_on", rig.light, brightness=51)


async def polls_until(hass, condition):
    """Allow a few polls: one may only find that the link is gone."""
    for _ in range(5):
        await poll(hass)
        if condition():
            return
    pytest.fail("The condition never came true")


async def test_a_command_is_done_when_it_returns_and_off_keeps_the_level(hass, rig):
    for level in (255, 1, 128, 40):
        await call(hass, "light.turn_on", rig.light, brightness=level)
        assert (rig.levels(), attribute(hass, rig.light, "brightness")) == ({level}, level)
    await call(hass, "light.turn_off", rig.light)
    assert (rig.levels(), state(hass, rig.light)) == ({0}, "off")
    await call(hass, "light.turn_on", rig.light)
    assert rig.levels() == {40}


@pytest.mark.parametrize("level", [20, 200])
async def test_a_level_from_another_tool_is_adopted(hass, rig, level):
    rig.turn_knob(level)
    await polls_until(hass, lambda: attribute(hass, rig.light, "brightness") == level)
    assert rig.levels() == {level}


async def test_the_level_is_back_after_a_power_cut(hass, rig):
    rig.link(up=False)
    await poll(hass)
    rig.power_cycle()
    assert rig.levels() == {255}
    rig.link(up=True)
    await polls_until(hass, lambda: rig.levels() == {51})


async def test_a_wall_that_brightened_while_the_entry_was_unloaded_is_dimmed(hass, rig):
    await hass.config_entries.async_unload(rig.entry.entry_id)
    rig.turn_knob(255)
    await hass.config_entries.async_setup(rig.entry.entry_id)
    assert rig.levels() == {51}


async def test_a_level_set_while_the_link_is_cut_is_sent_later(hass, rig):
    rig.link(up=False)
    await poll(hass)
    await poll(hass, 31)
    assert state(hass, rig.light) == "unavailable"
    await call(hass, "led_wall.set_brightness", rig.light, brightness_pct=10)
    rig.link(up=True)
    await polls_until(hass, lambda: (rig.levels(), state(hass, rig.light)) == ({26}, "on"))


async def test_a_lost_cabinet_is_named_and_gets_the_level_on_its_return(hass, rig):
    alarm, online = (
        rig.entity("binary_sensor", "cabinet lost"),
        rig.entity("sensor", "cabinets online"),
    )
    rig.connect_part(up=False)
    await polls_until(hass, lambda: state(hass, alarm) == "on")
    assert (attribute(hass, alarm, "cabinets"), state(hass, online)) == ([rig.part], "1")

    await call(hass, "light.turn_on", rig.light, brightness=20)
    rig.connect_part(up=True)
    await polls_until(hass, lambda: state(hass, alarm) == "off")
    assert state(hass, online) == "2"
    # A write can take a moment to show. This ends before the next poll, which mustn't be needed.
    await until(lambda: rig.levels() == {20}, timeout=5)


async def test_a_hot_cabinet_is_named(hass, rig):
    alarm = rig.entity("binary_sensor", "overheating")
    assert state(hass, alarm) == "off"
    rig.heat_part(70)
    await polls_until(hass, lambda: state(hass, alarm) == "on")
    assert attribute(hass, alarm, "cabinets") == [rig.part]
    assert float(state(hass, rig.entity("sensor", "highest temperature"))) == 70


@pytest.mark.parametrize(
    ("action", "fields", "later"), [("turn_off", {}, 0), ("turn_on", {"brightness": 9}, 9)]
)
async def test_the_light_never_reports_what_failed_to_reach_the_wall(
    hass, rig, action, fields, later
):
    rig.ignore_writes(ignore=True)
    with refused("not_obeyed"):
        await call(hass, f"light.{action}", rig.light, **fields)
    for _ in range(2):
        assert (rig.levels(), attribute(hass, rig.light, "brightness")) == ({51}, 51)
        await poll(hass)
    rig.ignore_writes(ignore=False)
    await polls_until(hass, lambda: (attribute(hass, rig.light, "brightness") or 0) == later)
    assert rig.levels() == {later}


async def test_the_light_reports_a_restarted_wall_that_cannot_be_dimmed(hass, rig):
    rig.link(up=False)
    await poll(hass)
    rig.power_cycle()
    rig.ignore_writes(ignore=True)
    rig.link(up=True)
    await polls_until(hass, lambda: attribute(hass, rig.light, "brightness") == 255)
    rig.ignore_writes(ignore=False)
    await polls_until(hass, lambda: attribute(hass, rig.light, "brightness") == 51)
    assert rig.levels() == {51}


async def test_growing_bit_errors_name_the_first_cabinet_that_has_them(hass, rig):
    for _ in range(8):
        rig.sim.cabinets[1].bit_errors += 3
        await let_pass(hass, 31)
    (key,) = repairs(hass)
    assert f"growing bit errors from cabinet {rig.part}" in (await read_repair(hass, key))[0]
