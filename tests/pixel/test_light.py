import asyncio
import io
from datetime import timedelta

import numpy as np
import pytest
from homeassistant.components.camera import async_get_image
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from PIL import Image
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
    async_fire_time_changed,
)

from tests.helpers import BLACK, BLUE, RED, WHITE, attribute, call, refused, state, until

from .helpers import LIGHT, PREVIEW, act, fill, sees, stays


async def test_a_fade_passes_through_the_levels_between(hass, nuvoled):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=200)
    await sees(nuvoled, (200, 0, 0), 0)
    await call(hass, "light.turn_off", LIGHT, transition=1)
    assert state(hass, LIGHT) == "off"
    await sees(nuvoled, (100, 0, 0), 80)
    await sees(nuvoled, BLACK, 0)
    await call(hass, "light.turn_on", LIGHT, transition=1)
    await sees(nuvoled, (100, 0, 0), 80)
    await sees(nuvoled, (200, 0, 0), 0)
    assert attribute(hass, LIGHT, "rgb_color") == RED


async def test_a_command_or_a_stop_ends_a_fade(hass, nuvoled, pixel_entry):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=1, transition=0.3)
    await call(hass, "light.turn_on", LIGHT, brightness=150)
    await stays(nuvoled, (150, 0, 0), 0.4)
    await call(hass, "light.turn_on", LIGHT, brightness=20, transition=3600)
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    await sees(nuvoled, (20, 0, 0), 0)


async def test_effects(hass, nuvoled):
    seen = {nuvoled.visible.tobytes()}
    for effect in ("clock", "color_test", "layout_test"):
        await call(hass, "light.turn_on", LIGHT, effect=effect)
        await until(lambda: nuvoled.visible.tobytes() not in seen)
        seen.add(nuvoled.visible.tobytes())
        assert attribute(hass, LIGHT, "effect") == effect
    with refused("effect_unknown"):
        await call(hass, "light.turn_on", LIGHT, effect="disco")
    await call(hass, "light.turn_on", LIGHT, effect="off")
    await until(lambda: not nuvoled.visible.any())

    # A scene that restores "no effect" leaves other content alone.
    await fill(hass, "blue")
    await call(hass, "light.turn_on", LIGHT, effect="off")
    await stays(nuvoled, BLUE)


async def test_the_clock_moves_on(hass, nuvoled, monkeypatch):
    now = [dt_util.now().replace(hour=12, minute=0, second=0)]
    monkeypatch.setattr(dt_util, "now", lambda *_: now[0])
    await call(hass, "light.turn_on", LIGHT, effect="clock", rgb_color=RED)
    await until(lambda: nuvoled.visible.any())
    noon = nuvoled.visible.copy()
    assert not noon[..., 1:].any()
    now[0] += timedelta(minutes=1)
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(minutes=1))
    await until(lambda: (nuvoled.visible != noon).any())


async def test_the_preview_is_what_the_wall_shows(hass, nuvoled):
    await call(hass, "light.turn_on", LIGHT, effect="color_test", brightness=128)
    preview = np.asarray(Image.open(io.BytesIO((await async_get_image(hass, PREVIEW)).content)))
    assert preview.any()
    await until(lambda: (nuvoled.visible == preview).all())


async def test_the_preview_is_live_and_writes_no_state(hass, hass_client, nuvoled, pixel_entry):
    await act(hass, "show_text", message="Moving along", scroll=True)
    changes = async_capture_events(hass, "state_changed")
    response = await (await hass_client()).get(f"/api/camera_proxy_stream/{PREVIEW}")
    pictures = set()
    async with asyncio.timeout(10):
        while len(pictures) < 4:
            head = await response.content.readuntil(b"\r\n\r\n")
            pictures.add(await response.content.readexactly(int(head.split()[-1])))
    assert Image.open(io.BytesIO(pictures.pop())).size == (640, 320)
    assert not changes

    await hass.config_entries.async_unload(pixel_entry.entry_id)
    await response.read()


async def test_a_later_off_beats_an_on_that_is_still_drawing(hass, nuvoled):
    await call(hass, "light.turn_off", LIGHT)
    await asyncio.gather(
        call(hass, "light.turn_on", LIGHT, rgb_color=RED), call(hass, "light.turn_off", LIGHT)
    )
    await stays(nuvoled, BLACK)


async def test_set_brightness_dims_a_lit_wall(hass, nuvoled):
    await fill(hass, "red")
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=20)
    await sees(nuvoled, (51, 0, 0), 0)


@pytest.mark.parametrize("showing", ["nothing", "a picture", "a colour", "clock", "color_test"])
async def test_a_scene_brings_the_level_back_whatever_is_showing(hass, nuvoled, showing):
    if showing == "a picture":
        await fill(hass, "blue")
    elif showing != "nothing":
        wanted = {"rgb_color": BLUE} if showing == "a colour" else {"effect": showing}
        await call(hass, "light.turn_on", LIGHT, **wanted)
    await call(hass, "light.turn_on", LIGHT, brightness=10)
    before = hass.states.get(LIGHT).attributes
    await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await call(hass, "scene.create", scene_id="night", snapshot_entities=[LIGHT])
    await call(hass, "light.turn_on", LIGHT, brightness=255)
    await call(hass, "scene.turn_on", "scene.night")
    assert hass.states.get(LIGHT).attributes == before
    await until(lambda: nuvoled.visible.max() == (0 if showing == "nothing" else 10))


@pytest.mark.parametrize(
    ("first", "then"),
    [
        ({}, {"rgb_color": WHITE, "brightness": 5, "transition": 0.5}),
        ({"effect": "clock"}, {"rgb_color": WHITE, "effect": "off", "brightness": 5}),
        ({"rgb_color": WHITE, "brightness": 5}, {"effect": "clock", "brightness": 255}),
    ],
)
async def test_a_change_of_fill_and_level_never_flashes(hass, nuvoled, first, then):
    await call(hass, "light.turn_on", LIGHT, **first)
    change, corner = asyncio.create_task(call(hass, "light.turn_on", LIGHT, **then)), set()
    brightest = then["brightness"]
    await until(
        lambda: (
            corner.add(nuvoled.visible[0, 0, 0])
            or (change.done() and nuvoled.visible.max() == brightest)
        )
    )
    assert max(corner) <= 5


async def test_a_colour_goes_to_the_clock_while_it_shows(hass, nuvoled):
    await call(hass, "light.turn_on", LIGHT, effect="clock")
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await until(lambda: nuvoled.visible.any() and not nuvoled.visible[..., 1:].any())
    assert attribute(hass, LIGHT, "effect") == "clock"
    assert not nuvoled.visible[0, 0].any()


@pytest.mark.parametrize(
    ("start", "goal", "at_once", "end"), [(200, 26, 51, 26), (26, 200, 26, 51), (30, 30, 30, 30)]
)
async def test_only_dim_keeps_a_fade_below_its_level(
    hass, nuvoled, pixel_entry, start, goal, at_once, end
):
    await call(hass, "light.turn_on", LIGHT, brightness=start, rgb_color=WHITE)
    await call(hass, "light.turn_on", LIGHT, brightness=goal, transition=3600)
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=20, only_dim=True)
    await sees(nuvoled, (at_once,) * 3, 0)
    assert attribute(hass, LIGHT, "brightness") == end


async def test_off_is_stored_at_once(hass, pixel_entry, hass_storage):
    await call(hass, "light.turn_off", LIGHT)
    stored = hass_storage[f"led_wall.{pixel_entry.entry_id}"]["data"]
    assert stored["screens"]["wall"]["wanted"]["goal"]["blackout"]


@pytest.mark.parametrize("actions", [["turn_on"], ["turn_off", "turn_on"]])
async def test_switching_doesnt_end_a_fade(hass, nuvoled, actions):
    await call(hass, "light.turn_on", LIGHT, brightness=26, rgb_color=WHITE)
    await call(hass, "light.turn_on", LIGHT, brightness=204, transition=36000)
    for action in actions:
        await call(hass, f"light.{action}", LIGHT)
    await fill(hass, "red")
    await sees(nuvoled, (26, 0, 0), 0)
    assert attribute(hass, LIGHT, "brightness") == 204
