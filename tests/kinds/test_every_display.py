"""What every kind of pixel wall must do."""

import pytest

from tests.helpers import BLACK, GREEN, RED, attribute, call, noise, show_pixels, state, until

from .fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .rig import DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]


@pytest.fixture
async def picture(hass, rig):
    """The wall shows this, and no two of its pixels are alike."""
    height, width, _ = rig.visible.shape
    await show_pixels(hass, picture := noise(width, height))
    await rig.sees(picture)
    return picture


@each_kind(DisplayRig)
async def test_a_picture_is_exact_and_outlasts_off_and_a_reload(hass, rig, picture):
    await call(hass, "light.turn_off", rig.light)
    await rig.sees(BLACK)
    await hass.config_entries.async_reload(rig.entry.entry_id)
    assert state(hass, rig.light) == "off"
    await call(hass, "light.turn_on", rig.light)
    await rig.sees(picture)


@each_kind(DisplayRig)
async def test_each_colour_is_dimmed_to_the_level(hass, rig):
    for color, level in ((RED, 255), (GREEN, 128), ((0, 0, 255), 40), (RED, 1)):
        await call(hass, "light.turn_on", rig.light, rgb_color=color, brightness=level)
        await rig.sees([value * level // 255 for value in color])


@each_kind(DisplayRig)
async def test_scrolling_text_moves(hass, rig):
    await call(hass, "led_wall.show_text", rig.player, message="Last orders, please", scroll=True)
    seen = set()
    await until(lambda: seen.add(rig.visible.tobytes()) or len(seen) > 3)


@each_kind(DisplayRig)
async def test_a_still_picture_is_back_after_a_power_cut(rig, picture):
    rig.power_cycle()
    await rig.sees(picture)


@each_kind(DisplayRig)
async def test_a_level_set_while_the_link_is_cut_is_stored_and_shown(hass, hass_storage, rig):
    await call(hass, "light.turn_on", rig.light, rgb_color=RED, brightness=255)
    await rig.sees(RED)
    rig.link(up=False)
    if rig.answers:
        await until(lambda: state(hass, rig.light) == state(hass, rig.player) == "unavailable")
    await call(hass, "led_wall.set_brightness", rig.light, brightness_pct=20)
    stored = hass_storage[f"led_wall.{rig.entry.entry_id}"]["data"]
    assert stored["screens"]["wall"]["wanted"]["goal"]["brightness"] == 51
    rig.link(up=True)
    await rig.sees((51, 0, 0))
    await until(lambda: state(hass, rig.light) == "on")


@each_kind(DisplayRig, having="part")
async def test_a_lost_part_is_named_and_gets_the_picture_on_its_return(hass, rig, picture):
    alarm = rig.entity("binary_sensor", "part missing")
    rig.connect_part(up=False)
    await until(lambda: attribute(hass, alarm, "parts") == [rig.part])
    assert (state(hass, alarm), state(hass, rig.light)) == ("on", "on")

    rig.link(up=False)
    await until(lambda: state(hass, rig.player) == "unavailable")
    rig.connect_part(up=True)
    rig.power_cycle()
    rig.link(up=True)
    await until(lambda: state(hass, alarm) == "off")
    await rig.sees(picture)
