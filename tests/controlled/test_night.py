"""A wall that was dimmed stays dim."""

import pytest
from homeassistant.config_entries import ConfigEntryState

from simulators.novastar import SendingCard
from tests.helpers import attribute, call, set_options, state
from tests.kinds.novastar.helpers import LIGHT, levels, lose_link, poll, set_all, wall


@pytest.fixture(autouse=True)
async def _dimmed(hass, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=20)


@pytest.mark.parametrize("devices", [[SendingCard([3, 2])], [SendingCard([1]), SendingCard([2])]])
async def test_a_power_cut_of_the_whole_wall(hass, sim):
    sim.needs_numbering = True
    await call(hass, "light.turn_off", LIGHT)
    sim.power_cycle()
    await poll(hass)
    await poll(hass)
    assert levels(sim) == {(20, True)}
    assert state(hass, wall("cabinet_lost", "binary_sensor")) == "off"
    assert not sim.flash_writes


@pytest.mark.parametrize("lost", [[0], [2], [0, 3]])
async def test_cabinets_that_return(hass, sim, lost):
    for index in lost:
        sim.cabinets[index].online = False
    await poll(hass)
    await call(hass, "light.turn_on", LIGHT, brightness=9)
    for index in lost:
        sim.cabinets[index].power_cycle()
        sim.cabinets[index].online = True
    await poll(hass)
    assert levels(sim) == {(9, False)}
    assert attribute(hass, LIGHT, "brightness") == 9


async def test_a_silent_controller_that_returns(hass, sim):
    sim.silent = True
    await poll(hass)
    set_all(sim, 255)
    sim.silent = False
    await poll(hass)
    assert levels(sim) == {(20, False)}


async def test_another_tools_change_is_adopted(hass, sim):
    set_all(sim, 90)
    await poll(hass)
    assert attribute(hass, LIGHT, "brightness") == 90
    sim.power_cycle()
    await poll(hass)
    await poll(hass)
    assert levels(sim) == {(90, False)}


async def test_one_cabinets_unnoticed_power_cut_is_not_adopted(hass, sim):
    sim.cabinets[0].power_cycle()
    await poll(hass)
    assert levels(sim) == {(20, False)}


async def test_holding_covers_cuts_too_short_to_notice(hass, sim, entry):
    await set_options(hass, entry, hold_level=True)
    sim.cabinets[2].power_cycle()
    await poll(hass)
    assert levels(sim) == {(20, False)}

    set_all(sim, 255)
    await poll(hass)
    assert levels(sim) == {(20, False)}


async def test_holding_covers_a_cut_that_takes_down_both(hass, sim, entry, hass_storage):
    await set_options(hass, entry, hold_level=True)
    await call(hass, "light.turn_off", LIGHT)
    await poll(hass)
    stored = hass_storage[f"led_wall.{entry.entry_id}"]
    assert stored["version"] == 3
    assert stored["data"]["screens"]["wall"]["wanted"]["goal"] == {
        "brightness": 20,
        "blackout": True,
    }

    await hass.config_entries.async_unload(entry.entry_id)
    sim.power_cycle()
    sim.unplug()
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.LOADED
    sim.plug()
    await poll(hass, 2)
    assert levels(sim) == {(20, True)}

    await hass.config_entries.async_remove(entry.entry_id)
    assert f"led_wall.{entry.entry_id}" not in hass_storage


@pytest.mark.parametrize("devices", [[SendingCard([1]), SendingCard([2])]])
async def test_a_cascaded_cards_power_cut_between_two_polls(hass, sim):
    sim.needs_numbering = True
    sim.power_cycle(link=False)
    sim.cabinets[0].brightness = 20
    await poll(hass)
    assert levels(sim) == {(20, False)}


@pytest.mark.parametrize("keep", [0, 1])
@pytest.mark.parametrize("devices", [[SendingCard([3, 0])]])
async def test_cabinets_on_the_backup_port(hass, sim, keep):
    sim.senders[0].fail_over(0, 1, keep=keep)
    await poll(hass)
    sim.cabinets[-1].power_cycle()
    await poll(hass)
    assert levels(sim) == {(20, False)}


async def test_a_reload_during_an_outage(hass, sim, entry):
    await lose_link(hass, sim)
    sim.power_cycle()
    await hass.config_entries.async_reload(entry.entry_id)
    assert levels(sim) == {(20, False)}


async def test_a_save_just_after_one_cabinets_power_cut(hass, sim):
    await call(hass, "light.turn_off", LIGHT)
    sim.cabinets[0].power_cycle()
    await call(hass, "button.press", wall("save_to_cabinets", "button"))
    assert levels(sim) == {(20, True)}


@pytest.mark.parametrize("devices", [[SendingCard([3, 2])], [SendingCard([5])]])
async def test_cabinets_that_restart_one_after_another(hass, sim):
    for cabinet in sim.cabinets:
        cabinet.power_cycle()
    sim.cabinets[1].online = False
    await poll(hass)
    assert sim.cabinets[0].brightness == 20
    sim.cabinets[1].online = True
    await poll(hass)
    assert levels(sim) == {(20, False)}


async def test_a_reload_during_an_outage_keeps_the_short_retries(hass, sim, entry):
    sim.power_cycle()
    await lose_link(hass, sim)
    await hass.config_entries.async_reload(entry.entry_id)
    for _ in range(8):
        await poll(hass, 700)
    sim.plug()
    await poll(hass, 5)
    assert levels(sim) == {(20, False)}
