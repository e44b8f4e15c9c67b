import pytest
from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.helpers import entity_registry as er

from custom_components.led_wall.protocols.coex import discovery
from simulators.coex import CoexSimulator
from simulators.novastar import NovaStarSimulator
from simulators.novastar.discovery import BROADCAST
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
from tests.helpers import DOMAIN, add_novastar, start_flow, start_reconfigure, submit

from .rig import add_coex

MENU = "novastar_coex"
pytestmark = pytest.mark.usefixtures("two_addresses")


def announcing(**settings):
    sim = CoexSimulator(announce_to=(BROADCAST, discovery.PORT), **settings)
    # In every turn of the event loop, so that even the shortest search hears it.
    sim.announce_interval = 0
    return sim


def address(sim):
    return {"host": sim.host, "port": sim.port}


async def finish(hass, form, sim):
    result = await submit(hass, form, address(sim))
    while result["type"] == "form":
        assert not result["errors"]
        result = await submit(hass, result, {})
    await hass.async_block_till_done()
    return result


async def test_the_form_offers_controllers_that_are_not_set_up(hass):
    async with announcing() as first, announcing(host=ELSEWHERE, mac=OTHER_MAC) as second:
        form = await open_form(hass, MENU)
        assert offered(form) == [HERE, ELSEWHERE]
        assert suggested(form) == address(first)
        assert not first.requests

        entry = (await finish(hass, form, first))["result"]
        assert registered_macs(hass, entry) == {MAC}
        assert suggested(await open_form(hass, MENU)) == address(second)
        assert offered(await start_reconfigure(hass, entry)) == [HERE, ELSEWHERE]


async def test_a_discovered_controller_opens_the_coex_form(hass):
    async with announcing() as sim:
        form = await submit(hass, await dhcp(hass), {})
        assert (form["step_id"], suggested(form)) == (MENU, address(sim))
        assert not sim.requests
        assert (await finish(hass, form, sim))["result"].unique_id == MAC


async def test_the_user_names_the_kind_of_a_device_that_no_search_finds(hass):
    async with CoexSimulator() as sim:
        menu = await submit(hass, await dhcp(hass), {})
        assert set(menu["menu_options"]) == {MENU, "novastar_network"}
        form = await submit(hass, menu, {"next_step_id": MENU})
        assert suggested(form) == {"host": HERE}
        assert (await finish(hass, form, sim))["result"].state is ConfigEntryState.LOADED


@pytest.mark.parametrize("news", ["dhcp", "announcement", "typed"])
async def test_a_moved_controller_is_followed(hass, news):
    async with CoexSimulator() as sim:
        entry = await add_coex(hass, sim)
    entities = set(er.async_get(hass).entities)

    simulator = announcing if news == "announcement" else CoexSimulator
    async with simulator(host=ELSEWHERE, port=sim.port) as moved:
        if news == "dhcp":
            assert (await dhcp(hass, ELSEWHERE))["reason"] == "already_configured"
        elif news == "announcement":
            assert offered(await open_form(hass, MENU)) == []
        else:
            assert (await start_flow(hass, MENU, address(moved)))["reason"] == "already_configured"
        await hass.async_block_till_done()
        assert (entry.data["host"], entry.state) == (ELSEWHERE, ConfigEntryState.LOADED)
        assert moved.requests
    assert set(er.async_get(hass).entities) == entities


async def test_a_disabled_wall_is_followed_and_stays_disabled(hass):
    async with CoexSimulator() as sim:
        entry = await add_coex(hass, sim)
        await hass.config_entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    await dhcp(hass, ELSEWHERE)
    assert (entry.data["host"], entry.state) == (ELSEWHERE, ConfigEntryState.NOT_LOADED)


async def test_a_wall_can_be_given_a_replacement_but_not_another_walls_controller(hass):
    async with CoexSimulator() as old, CoexSimulator(mac=OTHER_MAC) as new:
        entry = await add_coex(hass, old)
        await ignore(hass, OTHER_MAC)
        await finish(hass, await start_reconfigure(hass, entry), new)
        assert entry.state is ConfigEntryState.LOADED
        assert registered_macs(hass, entry) == {OTHER_MAC}

        other = await add_coex(hass, old)
        await dhcp(hass, ELSEWHERE)
        result = await submit(hass, await start_reconfigure(hass, entry), address(old))
        await hass.async_block_till_done()
        assert result["reason"] == "already_configured"
        assert (other.data["host"], entry.unique_id) == (ELSEWHERE, OTHER_MAC)


async def test_a_wall_on_the_register_protocol_keeps_its_port(hass):
    """Some COEX controllers speak both protocols."""
    async with NovaStarSimulator(absent_delay=0) as registers, CoexSimulator() as sim:
        await dhcp(hass)
        entry = await add_novastar(hass, registers)
        assert (await start_flow(hass, MENU, address(sim)))["reason"] == "already_configured"
        assert entry.data["port"] == registers.port


async def test_a_serial_number_is_not_taken_for_a_mac_address(hass):
    async with CoexSimulator() as sim:
        sim.edits["device/hw"] = lambda data: data | {"mac": ""}
        entry = await add_coex(hass, sim)
        assert (await dhcp(hass))["reason"] == "already_configured"
        assert (entry.unique_id, registered_macs(hass, entry)) == (sim.wall.serial_number, set())
        assert hass.config_entries.async_entries(DOMAIN) == [entry]
