import asyncio
import errno
import socket

import numpy as np
import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.led_wall.protocols import presence
from simulators.pwp import Panel
from tests.helpers import (
    BLUE,
    GREEN,
    RED,
    add_wall,
    call,
    noise,
    set_options,
    show_pixels,
    start_flow,
    start_reconfigure,
    state,
    submit,
    until,
)
from tests.stored import load_stored

FORM = {"interface": "wall0"}
LIGHT = "light.pron_wall"
BAR = {"type": "line", "x_start": 0, "x_end": 40}


@pytest.fixture
async def entry(hass, sim, monkeypatch):
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 0.1)
    return await add_wall(hass, "pwp", FORM)


async def shows(sim, picture):
    await until(lambda: (sim.visible == picture).all())


async def test_panels_and_subpanels_form_one_picture_that_stays(hass, sim, entry):
    await show_pixels(hass, picture := noise(96, 32))
    await shows(sim, picture)
    sim.acknowledges = False
    await asyncio.sleep(1.6)
    assert (sim.visible == picture).all()
    assert (sim.panels[0].kinds, state(hass, LIGHT)) == ({1, 2, 3}, "on")

    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=40)
    await shows(sim, (40, 0, 0))
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not sim.panels[0].eyes.any())


@pytest.mark.parametrize("panels", [[Panel(1, rgb=False), Panel(2, [(2, 3)])]])
async def test_grey_beside_colour_and_a_frame_that_needs_padding(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, rgb_color=(20, 0, 200))
    await until(
        lambda: (
            (sim.panels[0].visible == 100).all() and (sim.panels[1].visible == (20, 0, 200)).all()
        )
    )
    assert sim.panels[0].kinds == {0}


async def test_options(hass, sim, entry):
    await set_options(hass, entry, color_order="rbg")
    await call(hass, "light.turn_on", LIGHT, rgb_color=GREEN)
    await shows(sim, BLUE)

    await set_options(hass, entry, stereo=True)
    await show_pixels(hass, picture := noise(192, 32))
    await shows(sim, picture[:, :96])
    await until(lambda: (sim.panels[1].eyes[1] == picture[:, 160:]).all())
    assert sim.panels[0].kinds >= {0x81, 0x82, 0x83, 0xC1, 0xC2, 0xC3}

    for action, data in (("show_text", {"message": "HI"}), ("draw", {"payload": [BAR]})):
        await call(hass, "led_wall.clear", "all")
        await until(lambda: not sim.panels[0].eyes.any())
        await call(hass, f"led_wall.{action}", "all", **data)
        await hass.config_entries.async_reload(entry.entry_id)
        await until(lambda: sim.panels[0].eyes.any() and np.array_equal(*sim.panels[0].eyes))


async def test_two_masters_become_one(hass, sim, entry):
    def masters():
        return [panel.is_master for panel in sim.panels]

    await until(lambda: masters() == [True, False])
    sim.claim_master(sim.panels[1])
    await until(lambda: sum(masters()) == 1)
    sim.power_cycle()
    await until(lambda: sum(masters()) == 1)

    # Unheard, as during a break of the link.
    for panel in sim.panels:
        panel.is_master = True
    await until(lambda: sum(masters()) == 1)


async def test_a_short_break_of_the_link_does_not_wait_for_a_roll_call(hass, sim, ip, monkeypatch):
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 3600)
    await add_wall(hass, "pwp", FORM)
    ip("link set wall0 down")
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    ip("link set wall0 up")
    await shows(sim, RED)


async def test_an_adapter_that_appears_after_the_start_is_used(hass, sim, entry, ip):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=20)
    await hass.config_entries.async_unload(entry.entry_id)
    ip("link delete wall0")
    sim.power_cycle()
    assert await hass.config_entries.async_setup(entry.entry_id)
    display = entry.runtime_data.display
    assert display.fault.key == "adapter_missing"

    sim.silent = True
    ip("link add wall0 type veth peer name panels0")
    for name in ("wall0", "panels0"):
        ip(f"link set {name} up")
    sim.reconnect()
    await until(lambda: display.fault.key == "wall_silent")
    sim.silent = False
    await shows(sim, (20, 0, 0))
    await until(lambda: state(hass, LIGHT) == "on")


async def test_lost_packets_are_made_up_for(hass, sim, entry):
    sim.drop_rate = 0.3
    await show_pixels(hass, picture := noise(96, 32))
    await shows(sim, picture)


async def test_the_layout_can_be_changed_while_the_panels_show_their_numbers(hass, sim, entry):
    result = await submit(hass, await start_reconfigure(hass, entry), FORM)
    await until(lambda: all(panel.visible.any() for panel in sim.panels))
    result = await submit(hass, result, {"by_hand": True, "rotation": "180"})
    size = {"width": 1, "height": 1}
    result = await submit(hass, result, {"tiles": [{"id": "ff", "x": 0, "y": 0, **size}]})
    assert result["errors"] == {"base": "panel_unknown"}
    tiles = [{"id": f"02:23:42:00:00:0{n}", "x": x, "y": 0, **size} for n, x in ((1, 32), (2, 0))]
    await submit(hass, result, {"tiles": tiles})
    await hass.async_block_till_done()

    await show_pixels(hass, picture := noise(96, 32))
    await shows(sim, np.roll(picture[::-1, ::-1], -32, axis=1))


async def test_the_flow_says_what_is_wrong(hass, sim, ip, monkeypatch):
    async def error(form=FORM):
        result = await start_flow(hass, "pwp", form)
        return result["errors"]["base"], result["description_placeholders"]

    assert (await error({"interface": "gone0"}))[0] == "adapter_missing"
    sim.silent = True
    assert (await error())[0] == "no_panels"
    sim.silent, sim.panels[1] = False, Panel(2, [(32, 32), (48, 32)])
    details = {
        "panel": "022342000002",
        "number": "1",
        "size": "48 \N{MULTIPLICATION SIGN} 32",
        "limit": "1487",
    }
    assert await error() == ("subpanel_too_large", details)

    for name in ("wall0", "panels0"):
        ip(f"link set {name} mtu 1600")
    entry = await add_wall(hass, "pwp", FORM)
    ip("link set wall0 mtu 1500")
    await hass.config_entries.async_reload(entry.entry_id)
    assert entry.error_reason_translation_key == "subpanel_too_large"

    def deny(*_):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(socket.socket, "__init__", deny)
    assert (await error({"interface": "lo"}))[0] == "raw_socket_denied"
    await hass.config_entries.async_reload(entry.entry_id)
    assert entry.error_reason_translation_key == "raw_socket_denied"
    monkeypatch.undo()


async def test_diagnostics_give_the_size(hass, hass_client, sim, entry):
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    assert report["wall"]["size"] == [96, 32]


@pytest.mark.parametrize("panels", [[Panel(1)]])
async def test_what_the_first_release_stored_still_opens(hass, hass_storage, sim):
    await load_stored(hass, hass_storage, "pwp")
    await shows(sim, (51, 0, 0))
