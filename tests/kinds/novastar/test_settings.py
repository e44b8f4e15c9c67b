import asyncio

import pytest
from homeassistant.helpers.entity_component import async_update_entity

from simulators.novastar import Cabinet, SendingCard
from tests.helpers import add_novastar, attribute, call, refused, state, until

from .helpers import LIGHT, levels, poll, wall, written

PATTERN = wall("test_pattern", "select")
GAMMA = wall("gamma", "number")
SAVE = wall("save_to_cabinets", "button")


def values(sim, name):
    return {getattr(cabinet, name) for cabinet in sim.cabinets}


async def test_every_pattern_and_off(hass, sim, entry):
    options = attribute(hass, PATTERN, "options")
    for option, value in zip([*options[1:], "off"], [*range(2, 11), 0], strict=True):
        await call(hass, "select.select_option", PATTERN, option=option)
        assert (values(sim, "pattern"), state(hass, PATTERN)) == ({value}, option)

    for value, shown in ((1, "off"), (0x20, "unknown")):
        sim.cabinets[0].pattern = value
        await poll(hass)
        assert state(hass, PATTERN) == shown


async def test_freeze_calibration_and_gains(hass, sim, entry):
    await call(hass, "switch.turn_on", wall("freeze", "switch"))
    assert (values(sim, "frozen"), state(hass, wall("freeze", "switch"))) == ({True}, "on")
    await call(hass, "switch.turn_off", wall("freeze", "switch"))
    assert values(sim, "frozen") == {False}

    for option, value in (("brightness", 3), ("color", 1), ("off", 0)):
        await call(hass, "select.select_option", wall("calibration", "select"), option=option)
        assert values(sim, "calibration") == {value}

    gains = {"red": 10, "green": 20, "blue": 0, "virtual_red": 40}
    for name, value in gains.items():
        await call(hass, "number.set_value", wall(f"{name}_gain", "number"), value=value)
    assert {name: values(sim, name).pop() for name in gains} == gains
    assert levels(sim) == {(255, False)}


async def test_a_setting_that_no_cabinet_takes_is_an_error(hass, sim, entry):
    sim.cabinets[0].online = sim.cabinets[3].online = False
    with refused("not_obeyed"):
        await call(hass, "select.select_option", PATTERN, option="red")
    assert state(hass, PATTERN) == "unknown"


@pytest.mark.parametrize("depths", [(16, 16), (14, 14), (16, 13)])
async def test_gamma_tables_keep_their_depth(hass, sim, depths):
    sim.senders[0].ports = [[Cabinet(0x4500 + bits, bits) for bits in depths]]
    await add_novastar(hass, sim)
    assert state(hass, GAMMA) == "2.8"
    await call(hass, "number.set_value", GAMMA, value=2.2)

    assert (values(sim, "gamma"), state(hass, GAMMA)) == ({22}, "2.2")
    for cabinet, bits in zip(sim.cabinets, depths, strict=True):
        expected = tuple(round((2**bits - 1) * (x / 255) ** 2.2) for x in range(256))
        assert cabinet.gamma_tables == [expected] * 3


async def test_gamma_leaves_a_card_without_such_tables_alone(hass, sim, entry):
    del sim.cabinets[3].settings[0x05000200]
    sim.requests.clear()
    with refused("gamma_table_unknown"):
        await call(hass, "number.set_value", GAMMA, value=2.2)
    assert not sim.writes


@pytest.mark.parametrize("devices", [[SendingCard([3, 2])], [SendingCard([1]), SendingCard([2])]])
async def test_saving_stores_the_level_but_no_blackout_pattern_or_freeze(hass, sim, entry):
    sim.answers_all_senders = False
    await call(hass, "light.turn_on", LIGHT, brightness=30)
    await call(hass, "light.turn_off", LIGHT)
    await call(hass, "select.select_option", PATTERN, option="white")
    await call(hass, "switch.turn_on", wall("freeze", "switch"))
    assert not sim.flash_writes

    await call(hass, "button.press", SAVE)
    assert sim.flash_writes == 1
    assert (levels(sim), values(sim, "pattern")) == ({(30, True)}, {5})
    sim.power_cycle()
    assert (levels(sim), values(sim, "shows_video")) == ({(30, False)}, {True})


async def test_nothing_is_sent_during_a_save(hass, sim, entry):
    saving = asyncio.create_task(call(hass, "button.press", SAVE))
    await until(lambda: sim.saving)
    await asyncio.gather(
        saving,
        call(hass, "button.press", SAVE),
        call(hass, "light.turn_on", LIGHT, brightness=8),
        async_update_entity(hass, LIGHT),
    )
    assert not sim.hazards
    assert (sim.flash_writes, levels(sim)) == (1, {(8, False)})


async def test_a_reload_waits_for_a_save(hass, sim, entry):
    saving = asyncio.create_task(call(hass, "button.press", SAVE))
    await until(lambda: sim.saving)
    saving.cancel()
    await hass.config_entries.async_reload(entry.entry_id)
    assert not sim.hazards
    assert state(hass, LIGHT) == "on"


async def test_a_blackout_returns_after_a_save_that_lost_the_controller(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    saving = asyncio.create_task(call(hass, "button.press", SAVE))
    await until(lambda: sim.saving)
    sim.silent = True
    with refused("no_answer"):
        await saving
    sim.silent = False
    await poll(hass)
    assert levels(sim) == {(255, True)}
    assert len(written(sim, 0x01000011)) == 1


@pytest.mark.parametrize(
    ("fault", "error"),
    [
        ({"blackout": True, "ignores_broadcasts": True}, "save_not_cleared"),
        ({"brightness": 0}, "save_dark"),
        ({"online": False}, "no_cabinets"),
    ],
)
async def test_a_dark_wall_is_never_saved(hass, sim, entry, fault, error):
    for cabinet in sim.cabinets[0 if error != "save_not_cleared" else 4 :]:
        for name, value in fault.items():
            setattr(cabinet, name, value)
    await poll(hass)
    with refused(error):
        await call(hass, "button.press", SAVE)
    assert not sim.flash_writes


@pytest.mark.parametrize("devices", [[SendingCard([1]), SendingCard([2])]])
@pytest.mark.parametrize("noticed", [False, True])
async def test_nothing_is_saved_while_a_cabinet_is_lost(hass, sim, entry, noticed):
    await call(hass, "light.turn_off", LIGHT)
    sim.cabinets[1].online = False
    if noticed:
        await poll(hass)
    with refused("save_cabinet_lost"):
        await call(hass, "button.press", wall("save_to_cabinets", "button"))
    assert not any(cabinet.flash_writes for cabinet in sim.cabinets)
    assert sim.cabinets[0].blackout
