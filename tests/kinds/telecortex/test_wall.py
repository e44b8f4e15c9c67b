import numpy as np
import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.led_wall.protocols.telecortex import client
from custom_components.led_wall.protocols.telecortex.codec import Code, Command
from simulators.telecortex import Firmware
from tests.helpers import (
    GREEN,
    RED,
    WHITE,
    call,
    device_id,
    noise,
    refused,
    set_options,
    show_pixels,
    state,
    until,
)

from .helpers import LIGHT, add_telecortex

BOTH = pytest.mark.parametrize("july", [False, True])


async def show(hass, sim, picture):
    """Show a picture, which must be exact by the time the action returns."""
    await show_pixels(hass, picture)
    assert np.array_equal(sim.visible, picture)


@BOTH
async def test_frames_are_exact_and_only_changes_are_sent(hass, sim, entry):
    await show(hass, sim, picture := noise(137, 8))
    picture[2, 40:44] ^= 255
    picture[7, 136] ^= 255
    before = sim.received
    await show(hass, sim, picture)
    assert sim.received - before < 200

    await call(hass, "light.turn_on", LIGHT, rgb_color=WHITE)
    assert (sim.firmware.leds.shown == (230, 255, 200)).all()
    await call(hass, "light.turn_off", LIGHT)
    assert not sim.firmware.leds.shown.any()
    assert not sim.firmware.eeprom_writes


async def test_one_action_reaches_walls_of_two_protocols(hass, sim, entry, nuvoled, pixel_entry):
    walls = [device_id(hass, light) for light in (LIGHT, "light.nuvoled_wall")]
    await call(hass, "led_wall.draw", device_id=walls, payload=[], background="red")
    await until(lambda: (sim.visible == RED).all() and (nuvoled.visible == RED).all())


@BOTH
@pytest.mark.parametrize(
    "fault",
    [
        {"lose": slice(30, 34)},
        {"lose": slice(200, 300)},
        {"lose": slice(252, 254)},
        {"lose": slice(250, 520)},
        {"overruns": True},
        {"noise": b"\xff;"},
    ],
)
async def test_a_frame_is_exact_in_spite_of_lost_bytes(hass, sim, entry, fault):
    await show(hass, sim, noise(137, 8))
    vars(sim).update(fault)
    await show(hass, sim, noise(137, 8, seed=2))


async def test_a_loss_that_the_firmware_keeps_quiet_about_is_mended(hass, sim, monkeypatch):
    monkeypatch.setattr(client, "HEARTBEAT", 1)
    await add_telecortex(hass, sim, {"shape": "grid"}, {"length": 137})
    await show(hass, sim, noise(137, 8))
    # The line keeps its first pixels and its end, and loses its checksum.
    picture = noise(137, 8, seed=2)
    sim.lose = slice(17, len(Command(Code.WRITE_RGB, 0, 0, picture[0, :59].tobytes()).encode()) - 1)
    await show_pixels(hass, picture)
    assert not np.array_equal(sim.visible, picture)
    await until(lambda: np.array_equal(sim.visible, picture))


async def test_half_a_line_from_an_earlier_program_does_no_harm(hass, sim, entry):
    await hass.config_entries.async_unload(entry.entry_id)
    sim.firmware.feed(b"M2600 Q1 S3 VAAAA *1")
    await hass.config_entries.async_setup(entry.entry_id)
    await show(hass, sim, noise(137, 8))


@BOTH
@pytest.mark.parametrize("usb", [False, True])
async def test_a_restart_ends_in_the_picture_and_not_the_rainbow(hass, sim, entry, usb):
    await show(hass, sim, picture := noise(137, 8))
    sim.power_cycle(usb=usb)
    await until(lambda: np.array_equal(sim.visible, picture))


async def test_unplugged_silent_and_swapped(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    sim.serial.unplug()
    await until(lambda: state(hass, LIGHT) == "unavailable")
    ours, sim.firmware = sim.firmware, Firmware(saved_id=7)
    sim.serial.plug()
    await until(lambda: entry.runtime_data.display.fault.key == "other_board")
    assert (state(hass, LIGHT), sim.firmware.leds.shows) == ("unavailable", 0)

    sim.firmware = ours
    await until(lambda: state(hass, LIGHT) == "on")
    sim.silent = True
    await call(hass, "light.turn_on", LIGHT, rgb_color=GREEN)
    await until(lambda: state(hass, LIGHT) == "unavailable")
    sim.silent = False
    await until(lambda: (sim.visible == GREEN).all())

    sim.firmware = Firmware((100, 100))
    await hass.config_entries.async_reload(entry.entry_id)
    assert (entry.state, entry.error_reason_translation_key) == (
        ConfigEntryState.SETUP_RETRY,
        "other_board",
    )


async def test_a_controller_that_is_silent_at_the_start_is_waited_for(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await hass.config_entries.async_unload(entry.entry_id)
    sim.power_cycle()
    sim.silent = True
    assert await hass.config_entries.async_setup(entry.entry_id)
    assert entry.runtime_data.display.fault.key == "telecortex_silent"
    sim.silent = False
    await until(lambda: (sim.visible == RED).all())


async def test_few_panels_get_the_limit_that_the_firmware_forgets(hass, sim):
    sim.firmware = Firmware((30, 0, 20))
    await add_telecortex(hass, sim)
    await call(hass, "light.turn_on", LIGHT, rgb_color=GREEN)
    assert set(sim.firmware.leds.light[:, 1]) == {85}


async def test_options(hass, sim, entry):
    await set_options(hass, entry, color_order="grb", baud_rate=230400)
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    assert (sim.visible == GREEN).all()
    assert sim.serial.client_baud == 230400


async def set_id(hass, entity_id=LIGHT, **more):
    await call(
        hass,
        "led_wall.set_controller_id",
        device_id=device_id(hass, entity_id),
        controller_id=42,
        **more,
    )


@BOTH
async def test_the_id_is_set_saved_and_expected_from_then_on(hass, sim, entry):
    await set_id(hass)
    assert (sim.firmware.saved_id, sim.firmware.eeprom_writes) == (42, 1)
    sim.power_cycle()
    await hass.config_entries.async_reload(entry.entry_id)
    await show(hass, sim, noise(137, 8))


async def test_an_id_that_cannot_be_set_changes_nothing(
    hass, hass_read_only_user, sim, entry, pixel_entry
):
    with pytest.raises(Unauthorized):
        await set_id(hass, context=Context(hass_read_only_user.id))
    with refused("not_telecortex"):
        await set_id(hass, "light.nuvoled_wall")
    sim.firmware.eeprom_broken = True
    with refused("command_failed"):
        await set_id(hass)
    sim.firmware.lacks = {"M500"}
    with refused("command_lacking"):
        await set_id(hass)
    assert sim.firmware.id == sim.firmware.saved_id == 0
    sim.serial.unplug()
    await until(lambda: state(hass, LIGHT) == "unavailable")
    with refused("telecortex_silent"):
        await set_id(hass)


async def test_diagnostics_list_the_panels(hass, hass_client, sim, entry):
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    assert report["data"]["panels"] == [316, 260, 260, 260]
