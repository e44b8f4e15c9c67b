import asyncio

import pytest

from tests.helpers import attribute, call, set_options, state, until
from tests.kinds.novastar.helpers import (
    BLACKOUT,
    BRIGHTNESS,
    LIGHT,
    let_pass,
    levels,
    poll,
    written,
)


@pytest.fixture(autouse=True)
async def _at_200(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=200)
    sim.requests.clear()


def steps(sim):
    return [data[0] for data in written(sim, BRIGHTNESS)]


async def test_a_fade_moves_one_way_and_ends_exactly(hass, sim):
    await call(hass, "light.turn_on", LIGHT, brightness=10, transition=1)
    assert attribute(hass, LIGHT, "brightness") == 10
    await until(lambda: levels(sim) == {(10, False)})
    assert steps(sim) == sorted(set(steps(sim)), reverse=True)
    assert len(steps(sim)) == len(sim.writes) > 1


async def test_an_hour_takes_one_write_for_each_level(hass, sim):
    await call(hass, "light.turn_on", LIGHT, brightness=190, transition=3600)
    await asyncio.sleep(0.1)
    assert not sim.writes
    while levels(sim) != {(190, False)}:
        await poll(hass, 3600)
    assert steps(sim) == list(range(199, 189, -1))
    assert len(sim.writes) == 10


async def test_fading_off_and_on_returns_to_the_level(hass, sim):
    await call(hass, "light.turn_off", LIGHT, transition=0.3)
    assert state(hass, LIGHT) == "off"
    await until(lambda: levels(sim) == {(200, True)})
    assert [write.data for write in sim.writes][-2:] == [b"\xff", bytes([200])]

    sim.requests.clear()
    await call(hass, "light.turn_on", LIGHT, transition=0.3)
    assert [write.data for write in sim.writes][:2] == [b"\x01", b"\x00"]
    await until(lambda: levels(sim) == {(200, False)})


async def test_a_fade_in_or_out_that_is_cut_short_keeps_the_level(hass, sim):
    await call(hass, "light.turn_off", LIGHT, transition=20)
    await until(lambda: sim.cabinets[0].brightness < 200)
    await call(hass, "light.turn_off", LIGHT)
    await call(hass, "light.turn_on", LIGHT, transition=20)
    await call(hass, "light.turn_off", LIGHT)
    assert levels(sim) == {(200, True)}


async def test_a_newer_command_ends_a_fade(hass, sim):
    await call(hass, "light.turn_on", LIGHT, brightness=1, transition=0.5)
    await until(lambda: sim.writes)
    await call(hass, "light.turn_on", LIGHT, brightness=77)
    await asyncio.sleep(0.6)
    assert levels(sim) == {(77, False)}


async def test_another_tool_ends_a_fade(hass, sim):
    await call(hass, "light.turn_on", LIGHT, brightness=199, transition=3600)
    for cabinet in sim.cabinets:
        cabinet.brightness = 50
    await poll(hass)
    await poll(hass, 3600)
    assert levels(sim) == {(50, False)}


async def test_a_fade_goes_on_through_a_lost_link(hass, sim):
    await call(hass, "light.turn_on", LIGHT, brightness=10, transition=0.2)
    sim.unplug()
    await let_pass(hass, 1)
    sim.plug()
    await poll(hass)
    assert levels(sim) == {(10, False)}


@pytest.mark.parametrize(("start", "goal"), [(26, 204), (204, 26)])
@pytest.mark.parametrize("actions", [["turn_on"], ["turn_off", "turn_on"]])
async def test_switching_doesnt_end_a_fade(hass, sim, start, goal, actions):
    await call(hass, "light.turn_on", LIGHT, brightness=start)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=goal / 2.55, transition=1800)
    await let_pass(hass, 600)
    reached = levels(sim)
    assert 60 < sim.cabinets[0].brightness < 140
    for action in actions:
        await call(hass, f"light.{action}", LIGHT)
    assert abs(sim.cabinets[0].brightness - reached.pop()[0]) <= 1
    await let_pass(hass, 1200)
    assert levels(sim) == {(goal, False)}


@pytest.mark.parametrize(
    ("start", "goal", "at_once", "end"), [(200, 26, 51, 26), (26, 200, 26, 51), (200, 200, 51, 51)]
)
async def test_only_dim_keeps_a_fade_below_its_level(hass, sim, start, goal, at_once, end):
    await call(hass, "light.turn_on", LIGHT, brightness=start)
    await call(hass, "light.turn_on", LIGHT, brightness=goal, transition=1800)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=20, only_dim=True)
    assert levels(sim) == {(at_once, False)}
    await let_pass(hass, 1800)
    assert levels(sim) == {(end, False)}


@pytest.mark.parametrize("goal", [20, 255])
async def test_a_fade_is_stored_before_it_begins_and_not_at_each_step(
    hass, sim, entry, hass_storage, goal
):
    await call(hass, "light.turn_on", LIGHT, brightness=goal, transition=1800)
    stored = hass_storage.pop(f"led_wall.{entry.entry_id}")
    assert stored["data"]["screens"]["wall"]["wanted"]["goal"]["brightness"] == goal
    for _ in range(10):
        await let_pass(hass, 170)
    assert len(steps(sim)) >= 10
    assert f"led_wall.{entry.entry_id}" not in hass_storage


async def test_a_fade_out_checks_its_blackout(hass, sim, monkeypatch):
    obey = sim._apply  # noqa: SLF001

    def miss_the_first_blackout(request, cards):
        if request.address != BLACKOUT or len(written(sim, BLACKOUT)) > 1:
            obey(request, cards)

    monkeypatch.setattr(sim, "_apply", miss_the_first_blackout)
    await call(hass, "light.turn_off", LIGHT, transition=0.3)
    await until(lambda: levels(sim) == {(200, True)}, timeout=5)


async def test_a_held_fade_is_written_back(hass, sim, entry):
    await set_options(hass, entry, hold_level=True)
    await call(hass, "light.turn_on", LIGHT, brightness=199, transition=3600)
    sim.cabinets[2].power_cycle()
    await poll(hass)
    assert levels(sim) == {(200, False)}


@pytest.mark.parametrize(("goal", "left_at"), [(20, 20), (255, 200)])
async def test_stopping_never_leaves_the_wall_brighter_than_asked(hass, sim, entry, goal, left_at):
    await call(hass, "light.turn_on", LIGHT, brightness=goal, transition=3600)
    await hass.config_entries.async_unload(entry.entry_id)
    assert levels(sim) == {(left_at, False)}


async def test_a_short_fade_up_reaches_its_end_through_a_reload(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    await call(hass, "light.turn_on", LIGHT, brightness=240, transition=5)
    await hass.config_entries.async_reload(entry.entry_id)
    assert levels(sim) == {(240, False)}
