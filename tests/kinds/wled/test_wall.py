"""Sharing the LEDs with WLED, and following its settings."""

import time
from itertools import pairwise

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir

from custom_components.led_wall.protocols.wled import api, client
from simulators.wled.board import EFFECT, NEVER
from tests.alerts import MINUTE, let_pass, repairs
from tests.helpers import RED, call, near, noise, show_pixels, state, until
from tests.stored import load_stored_2
from tests.texts import ENGLISH, placeholders

from .helpers import LIGHT, PLAYER, checked, red, sees
from .rig import add_wled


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
    assert [write["live"] for write in sim.writes] == [False, False]


async def test_gamma_is_applied_once_and_a_dim_wall_is_not_black(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, rgb_color=(255, 128, 0), brightness=255)
    await sees(sim, (255, 56, 0))
    sim.board.corrects_gamma = True
    sim.power_cycle()
    await sees(sim, (255, 37, 0))
    await call(hass, "light.turn_on", LIGHT, brightness=1)
    await sees(sim, (1, 1, 0))


async def test_a_still_is_repeated_within_a_short_timeout(hass, sim, entry, monkeypatch):
    sim.board.timeout = 4
    await red(hass, sim)
    await checked(sim)
    # A busy machine can delay any one repeat, so look for one gap that is short enough.
    arrivals = []
    monkeypatch.setattr(sim.board, "receive", lambda _packet: arrivals.append(time.monotonic()))
    await until(lambda: any(late - early < 0.3 for early, late in pairwise(arrivals)))
    assert not repairs(hass)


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


@pytest.mark.parametrize(
    ("settings", "key"),
    [
        ({"override": 2}, "wled_override"),
        ({"main_segment_only": True, "main_segment": (8, 8)}, "wled_main_segment"),
        ({"main_segment_only": True, "expand_1d": 1}, "wled_main_segment"),
        ({"main_segment_only": True, "respects_layout": False}, "wled_layout_ignored"),
        ({"offset": -2}, "wled_offset"),
        ({"dmx_address": 4}, "wled_offset"),
        ({"respects_layout": False}, "wled_layout_ignored"),
        ({"timeout": 2}, "wled_timeout"),
        ({"is_matrix": False}, "wled_not_arranged"),
    ],
)
async def test_a_setting_that_spoils_the_picture_is_a_repair_while_it_lasts(
    hass, sim, entry, monkeypatch, settings, key
):
    monkeypatch.setattr(client, "SETTINGS_RETRY", 0.05)
    normal = {name: getattr(sim.board, name) for name in settings}
    vars(sim.board).update(settings)
    await show_pixels(hass, noise(16, 8))
    await until(lambda: list(repairs(hass)) == [key])
    needed = placeholders(" ".join(ENGLISH["issues"][key].values()))
    assert needed == repairs(hass)[key].translation_placeholders.keys()
    await hass.async_block_till_done()
    vars(sim.board).update(normal)
    await until(lambda: not repairs(hass))
    await hass.async_block_till_done()


@pytest.mark.parametrize("version", ["16"])
async def test_from_version_16_expanding_1d_effects_spoils_nothing(hass, sim, entry):
    sim.board.main_segment_only = True
    sim.board.expand_1d = 1
    await show_pixels(hass, picture := noise(16, 8) // 128 * 255)
    await sees(sim, picture)
    await checked(sim)
    assert not repairs(hass)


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


async def test_another_board_at_the_start_gets_nothing_and_raises_an_alert(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    await hass.config_entries.async_unload(entry.entry_id)
    await until(lambda: not sim.board.live)
    sent = (sim.packets, len(sim.writes))
    sim.power_cycle()
    sim.board.mac = "a0b765000001"
    assert await hass.config_entries.async_setup(entry.entry_id)
    assert state(hass, LIGHT) == "unavailable"
    await let_pass(hass, 5 * MINUTE + 1)
    await until(
        lambda: "Another WLED" in repairs(hass)["unreachable"].translation_placeholders["reason"]
    )
    await hass.config_entries.async_unload(entry.entry_id)
    assert (sim.packets, len(sim.writes)) == sent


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
