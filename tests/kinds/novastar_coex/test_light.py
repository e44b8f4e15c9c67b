import itertools

import pytest

from custom_components.led_wall.protocols.coex import api
from simulators.coex.wall import BLACK, FROZEN
from tests.helpers import attribute, call, refused, state, until
from tests.kinds.novastar.helpers import poll

from .helpers import LIGHT, VMP, polls, written

pytestmark = pytest.mark.usefixtures("entry")
FREEZE = "switch.foyer_freeze"


async def test_only_what_differs_is_written(hass, sim, screen):
    await call(hass, "light.turn_on", LIGHT, brightness=51)
    screen.set_brightness(0.5)
    await polls(hass, 3)
    assert (attribute(hass, LIGHT, "brightness"), sim.writes) == (128, [])
    await call(hass, "light.turn_off", LIGHT)
    await call(hass, "light.turn_on", LIGHT, brightness=20)
    assert written(sim) == ["displaymode", "brightness", "displaymode"]


async def test_a_fade_writes_twice_a_second_at_most_despite_lag_and_polls(
    hass, sim, screen, monkeypatch, entry
):
    monkeypatch.setattr(api, "LAG", 1.5)
    sim.lag = 0.2
    await call(hass, "light.turn_on", LIGHT, brightness=1, transition=2)
    while screen.levels != {1}:
        await entry.runtime_data.async_refresh()
    ratios = [write.body["brightness"] for write in sim.writes]
    assert ratios == sorted(set(ratios), reverse=True)
    assert len(ratios) > 1
    assert min(b.time - a.time for a, b in itertools.pairwise(sim.writes)) >= 0.499
    await until(lambda: attribute(hass, LIGHT, "brightness") == 1)


async def test_a_blackout_stays_if_the_lower_brightness_is_ignored(hass, sim, screen):
    await call(hass, "light.turn_off", LIGHT)
    sim.writes.clear()
    sim.ignores_writes = True
    with refused("not_obeyed"):
        await call(hass, "light.turn_on", LIGHT, brightness=5)
    assert set(written(sim)) == {"brightness"}


@pytest.mark.parametrize("stops_reads", [False, True])
async def test_the_lock_names_its_holder_and_only_dimming_waits(hass, sim, screen, stops_reads):
    sim.wall.locked_by, sim.lock_stops_reads = VMP, stops_reads
    for level in (20, 200):
        with refused("coex_locked_by") as caught:
            await call(hass, "light.turn_on", LIGHT, brightness=level)
        assert VMP in str(caught.value)
        await poll(hass)
    assert screen.levels == {51}
    sim.wall.locked_by = ""
    await polls(hass, 2)
    assert (screen.levels, attribute(hass, LIGHT, "brightness")) == ({20}, 20)


async def test_freeze_never_lights_a_dark_screen(hass, screen):
    await call(hass, "switch.turn_on", FREEZE)
    await call(hass, "light.turn_on", LIGHT, brightness=30)
    assert (screen.mode, screen.levels, state(hass, FREEZE)) == (FROZEN, {30}, "on")
    await call(hass, "light.turn_off", LIGHT)
    with refused("coex_freeze_while_off"):
        await call(hass, "switch.turn_on", FREEZE)
    await call(hass, "switch.turn_off", FREEZE)
    assert (screen.mode, state(hass, FREEZE)) == (BLACK, "off")


async def test_a_restart_between_two_polls_isnt_taken_for_the_knob(hass, sim, screen):
    for restart in (lambda: [each.power_cycle() for each in sim.cabinets], sim.power_cycle):
        restart()
        await poll(hass)
        # The screen's own brightness may never have changed, so the poll can end before this shows.
        await until(lambda: screen.levels == {51}, timeout=5)
        await poll(hass)


async def test_a_level_set_while_the_cabinets_are_off_waits_for_them(hass, sim, screen):
    sim.cabinets_off = True
    for cabinet in sim.cabinets:
        cabinet.online = False
    await poll(hass)
    await call(hass, "light.turn_on", LIGHT, brightness=20)
    await poll(hass)
    assert not sim.writes
    for cabinet in sim.cabinets:
        cabinet.online = True
        cabinet.power_cycle()
    await poll(hass)
    assert screen.levels == {20}


async def test_another_controller_at_the_address_is_left_alone(hass, sim, screen):
    sim.wall.mac = "54:b5:6c:00:00:02"
    sim.power_cycle()
    await poll(hass)
    await poll(hass, 31)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=5)
    assert (state(hass, LIGHT), sim.writes) == ("unavailable", [])


async def test_a_released_controller_is_asked_nothing(hass, sim):
    await call(hass, "switch.turn_on", "switch.foyer_release_link")
    sim.requests.clear()
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=5)
    await poll(hass)
    assert not sim.requests
