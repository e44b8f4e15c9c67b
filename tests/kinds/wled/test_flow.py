"""Adding a WLED by hand and by zeroconf. No test starts zeroconf itself."""

import json
from ipaddress import ip_address

from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from custom_components.led_wall.kinds import KINDS
from simulators.wled import WledSimulator
from tests.discovery import ELSEWHERE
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
    assert (entry.title, entry.unique_id) == ("WLED matrix", "a0:b7:65:c0:ff:ee")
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
    assert (await submit_last(hass, result, {}))["title"] == "WLED matrix"
    assert (await announce(hass, sim))["reason"] == "already_configured"
    assert (sim.packets, sim.writes) == (0, [])


async def test_a_new_address_is_followed(hass, sim, entry, two_addresses):
    await call(hass, "light.turn_on", "light.wled_matrix", rgb_color=RED)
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
        await call(hass, "light.turn_on", "light.wled_matrix", rgb_color=RED)
        await until(lambda: near(new.board.light, RED, 0))
    assert entry.unique_id == "a0:b7:65:00:00:01"
    assert entry.runtime_data.display.frame_interval == 0.1
