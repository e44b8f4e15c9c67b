"""Sharing the LEDs with WLED, and following its settings."""

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.helpers import issue_registry as ir

from custom_components.led_wall.protocols.wled import api
from simulators.wled.board import EFFECT, NEVER
from tests.helpers import BLACK, RED, call, near, noise, show_pixels, state, until
from tests.stored import load_stored_2
from tests.texts import ENGLISH, placeholders

from .rig import add_wled

LIGHT, PLAYER = "light.wled_matrix", "media_player.wled_matrix"


async def sees(sim, color, tolerance=0):
    await until(lambda: near(sim.board.light, color, tolerance))


async def checked(sim):
    """Wait until the client has read the board a few more times."""
    reads = sim.reads
    await until(lambda: sim.reads > reads + 4)


async def red(hass, sim):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=255)
    await sees(sim, RED)


async def test_a_wall_that_is_never_used_sends_nothing(hass, sim, entry):
    await hass.config_entries.async_reload(entry.entry_id)
    await checked(sim)
    assert state(hass, LIGHT) == "on"
    await hass.config_entries.async_unload(entry.entry_id)
    assert (sim.packets, sim.writes) == (0, [])


async def test_wled_gets_its_leds_back_with_nothing_to_show_and_on_unload(hass, sim, entry):
    sim.board.timeout = NEVER
    await red(hass, sim)
    await call(hass, "media_player.media_stop", PLAYER)
    await sees(sim, EFFECT)
    await red(hass, sim)
    await hass.config_entries.async_unload(entry.entry_id)
    assert near(sim.board.light, EFFECT, 0)
    assert sim.writes == [{"live": False}] * 2


@pytest.mark.parametrize("end", ["unload", "stop", "link"])
async def test_off_stays_dark_when_the_stream_ends(hass, sim, entry, end):
    await red(hass, sim)
    await call(hass, "light.turn_off", LIGHT)
    if end == "unload":
        await hass.config_entries.async_unload(entry.entry_id)
    elif end == "stop":
        hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    else:
        await checked(sim)
        sim.unplug()
        sim.board.timeout = 1
    await until(lambda: not sim.board.live)
    assert not sim.board.light.any()


async def test_a_board_that_restarts_at_night_is_switched_off_again(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not sim.board.on)
    sim.power_cycle()
    await until(lambda: not sim.board.on)
    await sees(sim, BLACK)


@pytest.mark.parametrize("was_on", [True, False])
async def test_on_leaves_wleds_switch_as_it_was_even_after_a_reload(hass, sim, entry, was_on):
    sim.board.on = was_on
    await call(hass, "light.turn_off", LIGHT)
    await hass.config_entries.async_reload(entry.entry_id)
    await until(lambda: sim.board.live)
    await call(hass, "light.turn_on", LIGHT)
    await until(lambda: not sim.board.live)
    assert near(sim.board.light, EFFECT if was_on else BLACK, 0)


async def test_off_and_on_lights_a_board_that_was_switched_off_in_mid_stream(hass, sim, entry):
    await red(hass, sim)
    sim.board.switch(on=False)
    await checked(sim)
    assert not sim.board.light.any()
    await call(hass, "light.turn_off", LIGHT)
    await red(hass, sim)
    assert not sim.board.on


async def test_gamma_is_applied_once_and_a_dim_wall_is_not_black(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, rgb_color=(255, 128, 0), brightness=255)
    await sees(sim, (255, 56, 0))
    sim.board.version, sim.board.corrects_gamma = "0.15", True
    await sees(sim, (255, 37, 0))
    await call(hass, "light.turn_on", LIGHT, brightness=1)
    await sees(sim, (1, 1, 0))


async def test_a_new_size_is_followed(hass, sim, entry):
    await red(hass, sim)
    sim.board.size = (32, 16)
    await sees(sim, RED)
    await until(lambda: entry.state is ConfigEntryState.LOADED)


async def test_another_board_at_the_address_is_left_alone(hass, sim, entry):
    await red(hass, sim)
    mac, sim.board.mac, sim.board.timeout = sim.board.mac, "a0b765000001", 7
    await until(lambda: state(hass, LIGHT) == "unavailable")
    await sees(sim, EFFECT)
    sim.board.mac = mac
    await sees(sim, RED)
    assert not sim.writes


async def test_each_setting_that_spoils_the_picture_is_a_repair_while_it_lasts(hass, sim, entry):
    issues = ir.async_get(hass).issues
    sim.board.main_segment = (8, 8)
    for field, value, key in (
        ("override", 2, "wled_override"),
        ("main_segment_only", True, "wled_main_segment"),
        ("offset", -2, "wled_offset"),
        ("dmx_address", 4, "wled_offset"),
        ("respects_layout", False, "wled_layout_ignored"),
        ("is_matrix", False, "wled_not_arranged"),
    ):
        normal = getattr(sim.board, field)
        setattr(sim.board, field, value)
        await until(lambda: issues)
        (issue,) = issues.values()
        assert issue.translation_key == key
        needed = placeholders(" ".join(ENGLISH["issues"][key].values()))
        assert needed == issue.translation_placeholders.keys()
        setattr(sim.board, field, normal)
        await until(lambda: not issues)
    await hass.async_block_till_done()


async def test_a_wall_that_is_woken_at_night_goes_dark_if_the_stream_breaks(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not sim.board.on)
    await call(hass, "led_wall.show_text", PLAYER, message="Door", duration=60, wake=True)
    await until(lambda: sim.board.light.max() == 255)
    sim.unplug()
    sim.board.timeout = 1
    await until(lambda: not sim.board.live)
    assert not sim.board.light.any()


async def test_the_owners_last_use_of_wleds_switch_counts(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not sim.board.on)
    await red(hass, sim)
    for on in (True, False):
        await checked(sim)
        sim.board.switch(on=on)
    await call(hass, "media_player.media_stop", PLAYER)
    await until(lambda: not sim.board.live)
    assert not sim.board.light.any()


async def test_a_wall_that_takes_no_commands_is_dark_until_it_does(hass, sim, entry):
    await red(hass, sim)
    sim.replies["/json/si"] = b""
    await until(lambda: state(hass, LIGHT) == "unavailable")
    await sees(sim, BLACK)
    sim.replies.clear()
    await sees(sim, RED)


async def test_a_slow_board_is_switched_off_before_the_stream_ends(hass, sim, entry):
    await red(hass, sim)
    sim.reply_delay, sim.board.timeout = 1.6, 28
    await call(hass, "light.turn_off", LIGHT)
    unload = hass.async_create_task(hass.config_entries.async_unload(entry.entry_id))
    await until(lambda: not (sim.board.live and sim.board.on), 20)
    assert not sim.board.on
    sim.reply_delay = 0
    await unload
    assert not sim.board.light.any()


async def reload_unplugged(hass, sim, entry):
    """Load the entry again while the board is away, and return the client."""
    await hass.config_entries.async_unload(entry.entry_id)
    sim.unplug()
    sim.power_cycle()
    assert await hass.config_entries.async_setup(entry.entry_id)
    return entry.runtime_data.display


async def test_a_board_that_is_booting_is_waited_for(hass, sim, entry, monkeypatch):
    await red(hass, sim)
    display = await reload_unplugged(hass, sim, entry)
    sim.replies["/json/si"] = b"{"
    sim.plug()
    await until(lambda: display.fault.key == "wled_not_wled")
    assert await hass.config_entries.async_reload(entry.entry_id)

    with monkeypatch.context() as patch:
        patch.setattr(api, "REPLY_TIMEOUT", 0.3)
        sim.busy = 1000
        assert await hass.config_entries.async_reload(entry.entry_id)
        assert entry.runtime_data.display.fault.key == "wled_no_answer"
    sim.replies.clear()
    sim.busy = 0
    await sees(sim, RED)


async def test_another_board_at_the_start_is_an_error_of_the_entry(hass, sim, entry):
    display = await reload_unplugged(hass, sim, entry)
    sim.board.mac = "a0b765000001"
    sim.plug()
    await until(lambda: display.fault.key == "wled_other_board")
    await hass.config_entries.async_reload(entry.entry_id)
    assert entry.error_reason_translation_key == "wled_other_board"
    assert (sim.packets, sim.writes) == (0, [])


async def test_the_last_size_is_kept_beside_who_switched_the_board_off(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not sim.board.on)
    sim.board.is_matrix = False
    await until(lambda: ir.async_get(hass).issues)
    await hass.async_block_till_done()
    display = await reload_unplugged(hass, sim, entry)
    assert (display.size, display.model) == ((128, 1), "LED strip")
    assert display.kept["switched_off"]


async def test_a_strip_that_answers_late_keeps_its_arrangement(hass, sim):
    sim.board.is_matrix = False
    entry = await add_wled(hass, sim, {"shape": "grid"}, {"length": 16, "serpentine": True})
    await show_pixels(hass, picture := noise(16, 8) // 128 * 255)
    display = await reload_unplugged(hass, sim, entry)
    sim.plug()
    picture[1::2] = picture[1::2, ::-1].copy()
    await sees(sim, picture)
    assert not display.resized
    await hass.config_entries.async_unload(entry.entry_id)


async def test_an_entry_without_a_kept_size_is_reloaded_once_the_board_answers(
    hass, hass_storage, sim
):
    # The board takes packets, but doesn't say what it is.
    sim.replies["/json/si"] = b""
    entry = await load_stored_2(hass, hass_storage, "wled", sim)
    guessing = entry.runtime_data.display
    await checked(sim)
    assert (guessing.size, sim.packets) == ((16, 16), 0)

    sim.replies.clear()
    await sees(sim, (51, 0, 0))
    await hass.async_block_till_done()
    assert entry.runtime_data.display.size == (16, 8)
    assert guessing.diagnostics()["frames_sent"] == 0
    await hass.config_entries.async_unload(entry.entry_id)
