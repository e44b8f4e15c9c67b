"""Adding a WLED by hand and by zeroconf. No test starts zeroconf itself."""

import json
from ipaddress import ip_address

import pytest
from homeassistant.helpers import device_registry as dr, entity_registry as er, intent
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.led_wall.kinds import KINDS
from simulators.wled import WledSimulator
from tests.alerts import MINUTE, let_pass
from tests.discovery import ELSEWHERE, ignore
from tests.helpers import (
    DOMAIN,
    RED,
    call,
    near,
    noise,
    set_options,
    show_pixels,
    start_flow,
    start_reconfigure,
    submit,
    submit_last,
    until,
)
from tests.texts import SOURCE, check_step

from .helpers import LIGHT, STATUS
from .rig import add_wled, wled_form


async def announce(hass, sim):
    addresses = [ip_address("::1"), ip_address(sim.host)]
    info = ZeroconfServiceInfo(
        ip_address=addresses[0],
        ip_addresses=addresses,
        port=sim.port,
        hostname="wled-c0ffee.local.",
        type="_wled._tcp.local.",
        name="wled-c0ffee._wled._tcp.local.",
        properties={"mac": sim.board.mac},
    )
    flows = hass.config_entries.flow
    return check_step(await flows.async_init(DOMAIN, context={"source": "zeroconf"}, data=info))


def test_the_manifest_asks_for_each_kinds_announcements():
    services = [kind.announcement.service for kind in KINDS.values() if kind.announcement]
    assert json.loads((SOURCE / "manifest.json").read_text())["zeroconf"] == services


async def test_each_error_is_named_and_then_a_pasted_url_works(hass, sim):
    result = await start_flow(hass, "wled", {"host": "wled:eighty"})
    assert result["errors"] == {"base": "wled_address"}
    form = {"host": f" http://{sim.host}:{sim.port}/settings#Colors "}
    sim.unplug()
    assert (await submit(hass, result, form))["errors"] == {"base": "wled_no_answer"}
    sim.plug()
    sim.replies["/json/si"] = b"<html>A printer</html>"
    assert (await submit(hass, result, form))["errors"] == {"base": "wled_not_wled"}
    sim.replies, sim.busy = {}, 1
    entry = (await submit_last(hass, result, form))["result"]
    assert (entry.title, entry.unique_id) == ("WLED matrix wall", "a0:b7:65:c0:ff:ee")
    assert entry.data["ddp_port"] == 4048
    assert (await start_flow(hass, "wled", form))["reason"] == "already_configured"


async def test_a_strip_is_not_offered_but_can_be_added_and_arranged(hass, sim):
    sim.board.is_matrix = False
    assert (await announce(hass, sim))["reason"] == "not_a_wall"
    await add_wled(hass, sim, {"shape": "grid"}, {"length": 16, "serpentine": True})
    await show_pixels(hass, picture := noise(16, 8) // 128 * 255)
    wired = picture.copy()
    wired[1::2] = picture[1::2, ::-1]
    await until(lambda: near(sim.board.light, wired, 0))


async def test_a_matrix_is_offered_once(hass, sim):
    result = await announce(hass, sim)
    assert result["description_placeholders"]["width"] == "16"
    assert (await announce(hass, sim))["reason"] == "already_in_progress"
    assert (await submit_last(hass, result, {}))["title"] == "WLED matrix wall"
    assert (await announce(hass, sim))["reason"] == "already_configured"
    assert (sim.packets, sim.writes) == (0, [])


async def test_a_new_address_is_followed(hass, sim, entry, two_addresses):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    sim.unplug()
    async with WledSimulator(host=ELSEWHERE, ddp_port=sim.ddp_port) as moved:
        assert (await announce(hass, moved))["reason"] == "already_configured"
        await until(lambda: near(moved.board.light, RED, 0))
        await hass.async_block_till_done()


async def test_a_replaced_board_keeps_the_walls_entities(hass, sim, entry):
    async with WledSimulator() as new:
        new.board.mac = "a0b765000001"
        result = await submit(hass, await start_reconfigure(hass, entry), wled_form(new))
        assert result["reason"] == "reconfigure_successful"
        await hass.async_block_till_done()
        await set_options(hass, entry, frame_rate=10)
        await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
        await until(lambda: near(new.board.light, RED, 0))
    assert entry.unique_id == "a0:b7:65:00:00:01"
    assert entry.runtime_data.display.frame_interval == 0.1


async def test_a_strip_is_offered_once_it_has_its_2d_setup(hass, sim):
    flows = hass.config_entries.flow
    sim.board.is_matrix = False
    await announce(hass, sim)
    await announce(hass, sim)
    await let_pass(hass, 2 * MINUTE + 1)
    assert (sim.requests[STATUS], flows.async_progress()) == (3, [])
    sim.unplug()
    await let_pass(hass, 2 * MINUTE + 1)

    sim.board.is_matrix = True
    sim.plug()
    await let_pass(hass, 2 * MINUTE + 1)
    (flow,) = flows.async_progress()
    assert flow["step_id"] == "wled_confirm"
    assert (sim.packets, sim.writes) == (0, [])


@pytest.mark.parametrize("why", ["ignored", "not WLED"])
async def test_a_strip_is_no_longer_watched(hass, sim, why):
    sim.board.is_matrix = False
    await announce(hass, sim)
    if why == "ignored":
        await ignore(hass, dr.format_mac(sim.board.mac))
    else:
        sim.replies[STATUS] = b"<html>A printer</html>"
        await let_pass(hass, 2 * MINUTE + 1)
    sim.requests.clear()
    await let_pass(hass, 2 * MINUTE + 1)
    assert not sim.requests


async def test_watching_a_strip_doesnt_move_its_wall_back_to_an_old_address(hass, sim):
    sim.board.is_matrix = False
    await announce(hass, sim)
    async with WledSimulator(sim.board) as moved:
        entry = await add_wled(hass, moved)
        await let_pass(hass, 2 * MINUTE + 1)
        assert entry.data["port"] == moved.port
        await hass.config_entries.async_unload(entry.entry_id)


def add_cores_wled(hass, name):
    """Stand in for the device and the light that core's integration makes."""
    entry = MockConfigEntry(domain="wled")
    entry.add_to_hass(hass)
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id, identifiers={("wled", "a0b765c0ffee")}, name=name
    )
    hass.states.async_set("light.cores", "on", {"friendly_name": name})


def lights_called(hass, name):
    """Return what Assist finds under a name."""
    found = intent.async_match_targets(
        hass, intent.MatchTargetsConstraints(name=name, domains=["light"])
    )
    return [each.entity_id for each in found.states if found.is_match]


@pytest.mark.parametrize(
    ("name", "ours"), [("Kitchen", "Kitchen wall"), ("LED Wall", "LED Wall display")]
)
async def test_a_new_wall_has_another_name_than_cores_device(hass, sim, name, ours):
    sim.board.name = name
    entry = await add_wled(hass, sim)
    add_cores_wled(hass, name)
    assert lights_called(hass, name) == ["light.cores"]
    assert len(lights_called(hass, ours)) == 1
    await hass.config_entries.async_unload(entry.entry_id)


async def test_an_older_wall_is_renamed_only_beside_cores_and_keeps_its_entity_ids(
    hass, sim, entry
):
    hass.config_entries.async_update_entry(entry, title="Kitchen")
    await hass.config_entries.async_reload(entry.entry_id)
    assert lights_called(hass, "Kitchen") == [LIGHT]
    entity_ids = set(er.async_get(hass).entities)

    add_cores_wled(hass, "Kitchen")
    for _ in range(2):
        await hass.config_entries.async_reload(entry.entry_id)
        assert lights_called(hass, "Kitchen") == ["light.cores"]
        assert lights_called(hass, "Kitchen wall") == [LIGHT]
    assert set(er.async_get(hass).entities) == entity_ids
