import socket

import pytest
from homeassistant.components.network.network import async_get_network
from homeassistant.config_entries import ConfigEntryState
from homeassistant.loader import async_get_dhcp

from custom_components.led_wall.kinds.novastar import flow
from custom_components.led_wall.protocols.novastar import discovery
from scripts.hass.process import free_port
from simulators.novastar import NovaStarSimulator
from simulators.novastar.discovery import H_SERIES, ProbeResponder
from tests.discovery import (
    ELSEWHERE,
    HERE,
    MAC,
    OTHER_MAC,
    dhcp,
    ignore,
    offered,
    open_form,
    registered_macs,
    suggested,
)
from tests.helpers import (
    DOMAIN,
    add_novastar,
    add_wall,
    call,
    start_flow,
    start_reconfigure,
    submit,
)
from tests.stored import load_stored

MENU = "novastar_network"
pytestmark = pytest.mark.usefixtures("two_addresses")


@pytest.fixture
async def responder():
    async with ProbeResponder(discovery.PORT) as responder:
        yield responder


async def finish(hass, form, sim, host=HERE):
    result = await submit(hass, form, {"host": host, "port": sim.port})
    while result["type"] == "form":
        assert not result["errors"]
        result = await submit(hass, result, {})
    await hass.async_block_till_done()
    return result


async def reconfigure_form(hass, entry):
    return await submit(hass, await start_reconfigure(hass, entry), {"next_step_id": MENU})


async def test_the_form_offers_what_answers_and_connects_to_nothing(hass, sim, responder):
    async with (
        ProbeResponder(discovery.PORT, "127.0.0.10"),
        ProbeResponder(discovery.PORT, ELSEWHERE),
        ProbeResponder(discovery.PORT, "127.0.0.3", b"\xff not a controller"),
    ):
        form = await open_form(hass, MENU)
    assert offered(form) == [HERE, ELSEWHERE, "127.0.0.10"]
    assert suggested(form) == {"host": HERE, "port": 5200}
    assert responder.probes == [(HERE, discovery.PORT)]
    assert not sim.requests

    entry = (await finish(hass, form, sim, "localhost"))["result"]
    assert entry.state is ConfigEntryState.LOADED
    assert len(responder.probes) == 1

    assert offered(await open_form(hass, MENU)) == []
    assert offered(await reconfigure_form(hass, entry)) == [HERE]


async def test_an_adapter_that_is_not_enabled_is_left_alone(hass, responder):
    (await async_get_network(hass)).adapters[0]["enabled"] = False
    assert offered(await open_form(hass, MENU)) == []
    assert not responder.probes


async def test_another_program_on_the_probes_port_does_not_stop_the_form(hass, sim, responder):
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind((HERE, discovery.PORT))
        form = await open_form(hass, MENU)
    assert len(responder.probes) == 1
    assert (await finish(hass, form, sim))["type"] == "create_entry"


async def test_an_h_series_is_named_and_not_offered(hass, responder):
    async with ProbeResponder(discovery.PORT, ELSEWHERE, H_SERIES):
        form = await open_form(hass, MENU)
        card = await submit(hass, await dhcp(hass, ELSEWHERE), {})
    assert offered(form) == [HERE]
    assert card["step_id"] == "discovered"
    for result in (form, card):
        assert result["errors"] == {"base": "h_series"}
        assert result["description_placeholders"]["host"] == ELSEWHERE


async def test_a_discovered_controller_is_left_alone_until_the_user_agrees(hass, sim, responder):
    assert {"domain": DOMAIN, "macaddress": "54B56C*"} in await async_get_dhcp(hass)
    card = await dhcp(hass, ELSEWHERE)
    assert (await dhcp(hass))["reason"] == "already_in_progress"
    assert not responder.probes

    form = await submit(hass, card, {})
    assert (form["step_id"], suggested(form)) == (MENU, {"host": HERE})
    assert not sim.requests

    entry = (await finish(hass, form, sim))["result"]
    assert entry.unique_id == MAC
    assert registered_macs(hass, entry) == {MAC}
    assert (await dhcp(hass))["reason"] == "already_configured"


async def test_another_makers_device_is_not_offered(hass):
    assert (await dhcp(hass, mac="02:00:00:00:00:01"))["reason"] == "not_a_wall"


async def test_a_wall_of_release_1_learns_its_mac_and_is_followed(hass, hass_storage, sim):
    await load_stored(hass, hass_storage, "novastar", host=ELSEWHERE, port=sim.port)
    (entry,) = hass.config_entries.async_entries(DOMAIN)
    assert (await dhcp(hass, ELSEWHERE))["reason"] == "already_configured"
    assert registered_macs(hass, entry) == {MAC}
    assert not sim.requests

    # Another controller that gets the old address isn't the wall.
    await dhcp(hass, ELSEWHERE, OTHER_MAC)
    assert (await dhcp(hass, HERE))["reason"] == "already_configured"
    assert (entry.unique_id, entry.data["host"]) == (MAC, HERE)
    assert entry.state is ConfigEntryState.LOADED
    assert sim.requests


async def test_a_host_name_is_recognised_and_kept(hass, sim):
    entry = await add_wall(hass, MENU, {"host": "localhost", "port": sim.port})
    for host in (HERE, ELSEWHERE):
        assert (await dhcp(hass, host))["reason"] == "already_configured"
    assert (entry.unique_id, entry.data["host"]) == (MAC, "localhost")


async def test_adding_it_by_hand_takes_its_card_away(hass, sim):
    await dhcp(hass)
    entry = await add_novastar(hass, sim)
    assert entry.unique_id == MAC
    assert not hass.config_entries.flow.async_progress()


async def test_an_ignored_device_stays_away_and_can_be_added_by_hand(hass, sim):
    await dhcp(hass)
    await ignore(hass)
    assert (await dhcp(hass))["reason"] == "already_configured"
    entry = await add_novastar(hass, sim)
    assert hass.config_entries.async_entries(DOMAIN) == [entry]

    await ignore(hass, OTHER_MAC)
    await call(hass, "led_wall.set_brightness", "light.novastar_wall", brightness_pct=20)
    assert sim.cabinets[0].brightness == 51


async def test_the_old_controller_does_not_take_a_reconfigured_wall_back(hass, sim):
    await dhcp(hass)
    entry = await add_novastar(hass, sim)
    await finish(hass, await reconfigure_form(hass, entry), sim)
    assert entry.unique_id == MAC

    await finish(hass, await reconfigure_form(hass, entry), sim, "localhost")
    assert (entry.unique_id, registered_macs(hass, entry)) == (None, set())
    assert (await dhcp(hass, ELSEWHERE))["step_id"] == "discovered"


async def test_a_replacement_at_the_same_address_is_taken_on_by_reconfiguring(hass, sim):
    await dhcp(hass)
    entry = await add_novastar(hass, sim)
    await ignore(hass, OTHER_MAC)
    await dhcp(hass, HERE, OTHER_MAC)
    await finish(hass, await reconfigure_form(hass, entry), sim)
    assert (entry.unique_id, registered_macs(hass, entry)) == (OTHER_MAC, {OTHER_MAC})
    assert hass.config_entries.async_entries(DOMAIN) == [entry]


@pytest.mark.parametrize("order", [1, -1])
async def test_a_vx_pro_is_found_on_its_other_port(hass, sim, monkeypatch, order):
    form = {"host": HERE, "port": free_port()}
    monkeypatch.setattr(flow, "TCP_PORTS", (form["port"], sim.port)[::order])
    entry = await add_wall(hass, MENU, form)
    assert entry.data["port"] == sim.port
    # Trying the other port again would throw the wall's own entry off.
    assert (await start_flow(hass, MENU, form))["reason"] == "already_configured"


async def test_a_silent_port_is_the_fault_to_report(hass, sim, monkeypatch):
    sim.silent, closed = True, free_port()
    monkeypatch.setattr(flow, "TCP_PORTS", (closed, sim.port))
    result = await start_flow(hass, MENU, {"host": HERE, "port": closed})
    assert result["errors"] == {"base": "no_answer"}

    async with NovaStarSimulator(port=closed, absent_delay=0):
        result = await submit(hass, result, {"host": HERE, "port": sim.port})
    assert result["step_id"] == "novastar_confirm"
