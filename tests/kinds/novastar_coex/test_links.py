"""Which output links count as lost."""

import pytest
from homeassistant.helpers import device_registry as dr

from custom_components.led_wall import async_remove_config_entry_device
from tests.alerts import MINUTE, check_repair, pass_in_steps, repairs, restart, subscribe
from tests.helpers import attribute, call, device_id, state
from tests.kinds.novastar.helpers import poll

from .rig import add_coex

LINK = "binary_sensor.foyer_output_link_lost"
RESCAN = "button.foyer_rescan"
BACKUP_PORT = 2052


def lost(hass):
    ports = attribute(hass, LINK, "ports")
    assert (state(hass, LINK), bool(ports)) in (("on", True), ("off", False))
    return ports


async def test_a_wall_fed_by_fibre_has_an_alarm_only_for_a_lost_fibre(hass, sim):
    sim.wall.fibres = {5: True, 1: True}
    await add_coex(hass, sim)
    assert lost(hass) == []
    sim.wall.fibres[5] = False
    await poll(hass)
    assert lost(hass) == ["8-1 (type 5)"]
    sim.wall.fibres[5] = True
    await poll(hass)
    assert lost(hass) == []


async def test_a_lost_backup_cable_is_an_alert_until_rescan(hass, sim, entry):
    sim.wall.backup_cables[BACKUP_PORT] = True
    await pass_in_steps(hass, 15)
    sim.wall.backup_cables[BACKUP_PORT] = False
    await restart(hass, entry)
    await pass_in_steps(hass, 2 * MINUTE, 40)
    await check_repair(hass, "port_down", "Foyer", "8-5")
    await call(hass, "button.press", RESCAN)
    assert (lost(hass), repairs(hass)) == ([], {})
    await restart(hass, entry)
    assert (lost(hass), sim.writes) == ([], [])


async def test_a_dead_port_with_cabinets_counts_though_it_was_never_seen_up(hass, sim):
    sim.cabinets[3].online = False
    await add_coex(hass, sim)
    await call(hass, "button.press", RESCAN)
    assert lost(hass) == ["8-2"]


@pytest.mark.parametrize("ports", [{"Main": [3, 1]}])
async def test_a_port_is_forgotten_with_its_last_cabinet(hass, sim, entry):
    sim.cabinets[3].online = False
    await poll(hass)
    entity = next(each for each in hass.states.async_entity_ids() if "8_2_1" in each)
    device = dr.async_get(hass).async_get(device_id(hass, entity))
    assert await async_remove_config_entry_device(hass, entry, device)
    await poll(hass)
    assert lost(hass) == []


async def test_cabinets_switched_off_for_the_night_take_their_backup_link_along(hass, sim, entry):
    sim.wall.backup_cables[BACKUP_PORT] = True
    await subscribe(hass, entry, alert_unreachable=False)
    for cabinet in sim.cabinets:
        cabinet.online = False
    await pass_in_steps(hass, 2 * MINUTE, 40)
    assert (lost(hass), repairs(hass)) == (["8-1", "8-2", "8-5"], {})
