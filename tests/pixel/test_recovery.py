import json

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.led_wall.pixel import wall
from tests.helpers import BLACK, BLUE, GREEN, RED, attribute, call, quadrants, state

from .conftest import Door, add_entity
from .helpers import LIGHT, PLAYER, UPRIGHT, act, fill, play, sees, stays
from .videos import write_video

PROBLEM = "binary_sensor.nuvoled_wall_part_missing"


@pytest.fixture
def restart(hass, nuvoled, pixel_entry):
    async def restart():
        await hass.config_entries.async_unload(pixel_entry.entry_id)
        nuvoled.power_cycle()
        await hass.config_entries.async_setup(pixel_entry.entry_id)

    return restart


async def test_power_brightness_and_a_picture_whose_file_is_gone(hass, nuvoled, media, restart):
    quadrants(128, 64).save(media / "a.png")
    await act(hass, "show_image", media=str(media / "a.png"))
    (media / "a.png").unlink()
    await call(hass, "light.turn_on", LIGHT, brightness=51)
    await call(hass, "light.turn_off", LIGHT)
    await fill(hass, "white", duration=60)
    await restart()
    await stays(nuvoled, BLACK)
    assert state(hass, LIGHT) == "off"

    await call(hass, "light.turn_on", LIGHT)
    await sees(nuvoled, [[value // 5 for value in color] for color in UPRIGHT], 0)
    assert attribute(hass, PLAYER, "media_title") == "a.png"


async def test_text_a_colour_and_a_repeating_video(hass, nuvoled, media, restart):
    await act(hass, "show_text", message="", background=[0, 0, 255])
    await restart()
    await sees(nuvoled, BLUE)

    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await restart()
    assert attribute(hass, LIGHT, "rgb_color") == RED

    await play(hass, write_video(media / "a.mp4", [GREEN] * 15 + [BLUE] * 10))
    await call(hass, "media_player.repeat_set", PLAYER, repeat="one")
    await restart()
    for color in (GREEN, BLUE, GREEN):
        await sees(nuvoled, color)

    await act(hass, "clear")
    await restart()
    assert state(hass, PLAYER) == "idle"


@pytest.mark.parametrize("replaced", [False, True])
async def test_a_camera_that_starts_later(
    hass, nuvoled, door, restart, monkeypatch, caplog, replaced
):
    monkeypatch.setattr(wall, "_RESTORE_RETRIES", ())
    monkeypatch.setattr(wall, "_LATER_RETRIES", 0.05)
    await act(hass, "show_camera", source="camera.door")
    await door.async_remove()
    await restart()
    await call(hass, "light.turn_on", LIGHT)
    await restart()
    assert "There is no entity camera.door" in caplog.text
    if replaced:
        await fill(hass, "blue")
    await add_entity(hass, Door())
    await stays(nuvoled, BLUE if replaced else RED)


async def test_diagnostics_hold_no_content_or_address(hass, hass_client, pixel_entry, rtsp):
    await play(hass, rtsp.url)
    report = await get_diagnostics_for_config_entry(hass, hass_client, pixel_entry)
    assert (report["wall"]["standing"], report["wall"]["size"]) == ("image", [128, 64])
    assert not any(secret in json.dumps(report) for secret in ("hunter2", "127.", "170A31"))
