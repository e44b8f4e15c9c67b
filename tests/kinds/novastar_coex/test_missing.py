"""A page or a key that is missing or broken costs only its own feature."""

import asyncio
import itertools
from functools import partial

import pytest

from custom_components.led_wall.protocols.coex import api
from simulators.coex.reads import READS
from simulators.coex.wall import BLACK, FROZEN, NORMAL
from tests.alerts import MINUTE, check_repair, jump, pass_in_steps, repairs
from tests.helpers import attribute, call, refused, state, until
from tests.kinds.novastar.helpers import poll

from .helpers import LIGHT, LOST, VMP, polls
from .rig import add_coex

CABINETS = "device/cabinet"
PICTURES = "screen/displayparams"
STATE = "screen/output/display/state"
MONITOR = "device/monitor/info"

TEMPERATURES = ("_8_1_1_temperature", "_8_1_2_temperature", "highest", "hottest")
VOLTAGES = ("_8_1_1_voltage", "_8_1_2_voltage", "lowest")
CARDS = (*TEMPERATURES, *VOLTAGES, "backup_port")
COSTS = {
    "device/hw": {},
    "screen": {
        "screens.screenID": ("input",),
        "screens.workingMode": ("input",),
        "screens.layersInWorkingMode": ("input",),
    },
    CABINETS: {},
    PICTURES: {},
    STATE: {"displayState": ("freeze",), "mappingState": ("numbers",)},
    "device/input/sources": {
        "id": ("input", "signal"),
        "groupId": ("input",),
        "name": ("input",),
        "sourceStatus": ("signal",),
    },
    "preset": {"screenPresets": ("preset",)},
    MONITOR: {
        "backupStatus": ("backup_state",),
        "mainBoardTemperature": ("mainboard_temperature",),
        "mainBoardVoltage": ("mainboard_voltage",),
        "fanInfos": ("fan",),
        "outputStatus": ("output_link",),
        "cabinets.rvCards.cabinetID": CARDS,
        "cabinets.rvCards.temperature": TEMPERATURES,
        "cabinets.rvCards.voltage": VOLTAGES,
        "cabinets.rvCards.backupStatus": ("backup_port",),
    },
}
"""For each page and key, parts of the ids of the entities that can't do without it."""
PAGE_FAULTS = (
    lambda path: {"lacks": {path}, "missing": "404"},
    lambda path: {"lacks": {path}, "missing": "empty"},
    lambda path: {"lacks": {path}, "missing": "code"},
    lambda path: {"replies": {path: b'{"code":0,"data":'}},
    lambda path: {"replies": {path: b'{"code":5,"message":"Busying"}'}},
    lambda path: {"drops": {path}},
)
REMOVED = object()


@pytest.fixture
def ports():
    return {"Main": [2]}


@pytest.fixture(autouse=True)
def _no_waits(sim, monkeypatch):
    sim.lag = 0
    sim.screens[0].active_preset = 1
    monkeypatch.setattr(api, "PROBE_TIMEOUT", 10)


def states(hass):
    return {each.entity_id: each.state for each in hass.states.async_all()}


def changes(hass, before, excused):
    """Return the entities whose state has changed, other than those that are excused."""
    now = states(hass)
    changed = {entity for entity in before if now[entity] != before[entity]}
    return {entity for entity in changed if not any(part in entity for part in excused)}


async def dims_and_blacks_out(hass, screen, level):
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: screen.levels == {0})
    assert state(hass, LIGHT) == "off"
    await call(hass, "light.turn_on", LIGHT, brightness=level)
    await until(lambda: screen.levels == {level})
    assert attribute(hass, LIGHT, "brightness") == level


def keys(value, above=()):
    """Yield the path of each key in a reply, but for the simulator's padding."""
    if isinstance(value, list):
        for item in value:
            yield from keys(item, above)
    elif isinstance(value, dict):
        for key, item in value.items():
            if not key.startswith("otherSetting"):
                yield (*above, key)
                yield from keys(item, (*above, key))


def spoiled(path, junk, value):
    """Return a reply with one key removed or replaced, in every row that has it."""
    if isinstance(value, list):
        return [spoiled(path, junk, item) for item in value]
    if not isinstance(value, dict) or path[0] not in value:
        return value
    if path[1:]:
        return value | {path[0]: spoiled(path[1:], junk, value[path[0]])}
    if junk is REMOVED:
        return {key: item for key, item in value.items() if key != path[0]}
    return value | {path[0]: junk}


def cost(page, path):
    """Return what may be lost with a key: what needs it, a key below it or a key above it."""
    parts = []
    for key, needing in COSTS[page].items():
        if all(a == b for a, b in zip(key.split("."), path, strict=False)):
            parts += needing
    return parts


@pytest.mark.parametrize("page", COSTS)
async def test_each_key_in_turn(hass, sim, screen, entry, page):
    before = states(hass)
    levels = itertools.cycle((20, 51))
    paths = dict.fromkeys(keys(READS[page](sim.wall)))
    for junk, path in itertools.product((REMOVED, [7]), paths):
        sim.edits = {page: partial(spoiled, path, junk)}
        await poll(hass)
        assert not changes(hass, before, cost(page, path)), path
        # No command reads the other pages.
        if page in ("screen", CABINETS, PICTURES, STATE):
            await dims_and_blacks_out(hass, screen, next(levels))
        else:
            assert entry.runtime_data.last_update_success, path
            assert ("GET", MONITOR) in sim.requests[-1:], path


@pytest.mark.parametrize("page", COSTS)
async def test_each_page_in_turn(hass, sim, screen, entry, page):
    before = states(hass)
    excused = cost(page, ())
    if page == MONITOR:
        excused.append("controller_fault")
    for level, fault in enumerate(PAGE_FAULTS, 20):
        with pytest.MonkeyPatch.context() as patch:
            for name, value in fault(page).items():
                patch.setattr(sim, name, value)
            await poll(hass)
            assert not changes(hass, before, excused), fault(page)
            await dims_and_blacks_out(hass, screen, level)
    await poll(hass)
    assert not changes(hass, before, ())

    # The page may also be missing from the start, and after a power cut.
    sim.lacks = {page}
    data = entry.data
    sim.power_cycle()
    assert await hass.config_entries.async_reload(entry.entry_id)
    await until(lambda: screen.levels == {level})
    await polls(hass, 2)
    assert not changes(hass, before, excused)
    await dims_and_blacks_out(hass, screen, 9)
    assert entry.data == data


@pytest.mark.parametrize("page", sorted(COSTS.keys() - {"screen"}))
async def test_a_wall_can_be_added_without_a_page(hass, sim, screen, page):
    sim.lacks = {page}
    await add_coex(hass, sim)
    assert not sim.writes
    await call(hass, "light.turn_on", "all", brightness=9)
    assert screen.levels == {9}


@pytest.mark.parametrize("page", [PICTURES, MONITOR])
async def test_a_page_that_never_answers_is_left_alone_for_a_while(hass, sim, screen, entry, page):
    sim.stalls = {page}
    sim.requests.clear()
    refresh = asyncio.create_task(entry.runtime_data.async_refresh())
    await until(lambda: ("GET", page) in sim.requests)
    await jump(hass, api.REPLY_TIMEOUT + 1)
    await refresh
    assert entry.runtime_data.controller.connected
    await dims_and_blacks_out(hass, screen, 20)
    assert sim.requests.count(("GET", page)) == 1
    sim.stalls = set()
    await pass_in_steps(hass, MINUTE, 30)
    assert sim.requests.count(("GET", page)) > 1


@pytest.mark.parametrize("path", ["screen/brightness", "screen/output/displaymode"])
async def test_a_missing_write_has_another_path(hass, sim, screen, entry, path):
    sim.lacks = {path}
    await dims_and_blacks_out(hass, screen, 20)
    await polls(hass, 2)
    await dims_and_blacks_out(hass, screen, 51)


async def test_a_fade_and_the_knob_work_without_the_screens_own_brightness(
    hass, sim, screen, entry
):
    sim.wall.flat_display_parameters = True
    screen.set_brightness(0.4)
    await poll(hass)
    assert attribute(hass, LIGHT, "brightness") == 102
    await call(hass, "light.turn_on", LIGHT, brightness=5, transition=0.6)
    await until(lambda: screen.levels == {5})


async def test_a_blackout_that_cant_be_read_back_outlasts_a_restart(hass, sim, screen, entry):
    sim.lacks = {STATE}
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: screen.mode == BLACK)
    sim.writes.clear()
    await poll(hass)
    assert (state(hass, LIGHT), sim.writes) == ("off", [])
    sim.power_cycle()
    screen.set_brightness(0.2)
    await poll(hass)
    await until(lambda: screen.mode == BLACK)
    screen.mode = NORMAL
    assert await hass.config_entries.async_reload(entry.entry_id)
    await until(lambda: screen.mode == BLACK)


async def test_without_the_mode_on_is_always_sent_but_ends_no_freeze(hass, sim, screen, entry):
    sim.lacks = {STATE}
    screen.mode = BLACK
    await call(hass, "light.turn_on", LIGHT)
    await until(lambda: screen.mode == NORMAL)
    with refused("coex_missing"):
        await call(hass, "switch.turn_on", "switch.foyer_freeze")
    sim.lacks = set()
    await call(hass, "switch.turn_on", "switch.foyer_freeze")
    sim.lacks = {STATE}
    await call(hass, "light.turn_on", LIGHT, brightness=20)
    await poll(hass)
    assert (screen.mode, screen.levels) == (FROZEN, {20})


async def test_the_owner_is_told_while_lost_cabinets_cant_be_noticed(hass, sim, entry):
    sim.cabinets[1].online = False
    await poll(hass)
    sim.lacks = {CABINETS}
    await poll(hass)
    assert attribute(hass, LOST, "cabinets") == ["8-1-2"]
    sim.lacks = set()
    sim.cabinets[1].online = True
    await poll(hass)
    sim.lacks = {CABINETS}
    await pass_in_steps(hass, 7 * MINUTE, MINUTE)
    await check_repair(hass, "cabinets_unwatched", "Foyer")
    sim.lacks = set()
    await pass_in_steps(hass, 15)
    assert not repairs(hass)


async def test_a_preset_is_loaded_without_its_state_or_the_screen_page(hass, sim, screen, entry):
    sim.edits = {"preset": partial(spoiled, ("screenPresets", "presets", "state"), REMOVED)}
    sim.lacks = {"screen"}
    await call(hass, "select.select_option", "select.foyer_preset", option="Evening")
    assert screen.active_preset == 2


async def test_one_broken_row_costs_no_other(hass, sim, entry):
    def with_junk(rows):
        return [7, {}, *rows]

    before = states(hass)
    sim.edits = {
        "device/input/sources": with_junk,
        "preset": lambda data: {"screenPresets": with_junk(data["screenPresets"])},
        STATE: lambda data: {key: with_junk(rows) for key, rows in data.items()},
        MONITOR: lambda data: data | {"cabinets": with_junk(data["cabinets"])},
    }
    await poll(hass)
    assert not changes(hass, before, ())


async def test_the_lock_is_reported_even_if_its_page_fails(hass, sim, entry):
    sim.wall.locked_by = VMP
    sim.drops = {"device/hw/lock"}
    with refused("coex_locked"):
        await call(hass, "light.turn_on", LIGHT, brightness=20)
