import pytest

from simulators.coex import CoexSimulator, Screen
from tests.helpers import call, start_flow, start_reconfigure, state, submit

from .helpers import LIGHT, VMP
from .rig import LAG, add_coex


def form(sim):
    return {"host": sim.host, "port": sim.port}


async def test_adding_writes_nothing_and_expects_absent_cabinets(hass, sim):
    sim.cabinets[4].online = False
    entry = await add_coex(hass, sim, {"hold_level": True})
    assert (entry.unique_id, entry.options) == (sim.wall.mac, {"hold_level": True})
    assert (state(hass, "binary_sensor.foyer_cabinet_lost"), sim.writes) == ("on", [])


async def test_each_obstacle_has_its_message_and_the_form_can_be_sent_again(hass, sim):
    sim.unplug()
    result = await start_flow(hass, "novastar_coex", form(sim))
    assert result["errors"] == {"base": "coex_standby"}
    sim.plug()
    sim.wall.locked_by = VMP
    for key, faults in (
        ("coex_login", {"needs_login": True}),
        ("coex_old_firmware", {"old_firmware": True, "missing": "404"}),
        ("coex_old_firmware", {"old_firmware": True, "missing": "empty"}),
        ("coex_old_firmware", {"old_firmware": True, "missing": "code"}),
        ("coex_not_coex", {"lacks": {"screen", "device/cabinet"}}),
        ("coex_bad_reply", {"replies": {"screen": b"<html>"}}),
        ("coex_no_screen", {"edits": {"screen": lambda _: {"screens": None}}}),
        ("coex_locked_by", {"lock_stops_reads": True}),
    ):
        with pytest.MonkeyPatch.context() as patch:
            for name, value in faults.items():
                patch.setattr(sim, name, value)
            result = await submit(hass, result, form(sim))
        assert result["errors"] == {"base": key}
    for host in ("http://127.0.0.1/", "127.0.0.1:8001", " "):
        result = await submit(hass, result, form(sim) | {"host": host})
        assert result["errors"] == {"base": "host_unknown"}
    assert (await submit(hass, result, form(sim)))["step_id"] == "novastar_coex_confirm"


async def test_a_controller_without_the_identity_page_can_be_added(hass, sim):
    sim.lacks = {"device/hw"}
    assert (await add_coex(hass, sim)).unique_id is None
    assert state(hass, "light.coex") == "on"


async def test_the_same_controller_at_a_new_address_updates_its_entry(hass, entry):
    async with CoexSimulator(Screen([3, 2])) as moved:
        result = await start_flow(hass, "novastar_coex", form(moved))
        await hass.async_block_till_done()
        assert (result["reason"], entry.data["port"]) == ("already_configured", moved.port)


async def test_a_replacement_keeps_the_entities_and_gets_the_level(hass, entry):
    before, screen = set(hass.states.async_entity_ids()), Screen([3, 2])
    screen.id = "{another}"
    async with CoexSimulator(screen, mac="54:b5:6c:00:00:02", lag=LAG) as spare:
        result = await submit(hass, await start_reconfigure(hass, entry), form(spare))
        assert (await submit(hass, result, {}))["reason"] == "reconfigure_successful"
        await hass.async_block_till_done()
        assert (entry.unique_id, screen.levels) == (spare.wall.mac, {51})
        assert set(hass.states.async_entity_ids()) == before
        await call(hass, "light.turn_off", LIGHT)
        assert screen.levels == {0}
