import time

from aiohttp import web

from tests.helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    WHITE,
    attribute,
    call,
    encoded,
    near,
    refused,
    state,
    until,
)

from .helpers import LIGHT, PLAYER, act, fill, play, sees, stays
from .videos import picture


async def test_they_queue_expire_and_give_way(hass, nuvoled):
    await fill(hass, "red")
    started = time.monotonic()
    await fill(hass, "lime", duration=0.5)
    await fill(hass, "blue", duration={"milliseconds": 500})
    await fill(hass, "white")
    for color in (GREEN, BLUE, WHITE):
        await sees(nuvoled, color)
    assert time.monotonic() - started >= 1


async def test_interrupt_dismiss_and_clear(hass, nuvoled):
    await fill(hass, "red")
    await fill(hass, "lime", duration=60)
    await fill(hass, "white", duration=60)
    await fill(hass, "blue", duration=60, interrupt=True)
    await sees(nuvoled, BLUE)
    await act(hass, "dismiss")
    await sees(nuvoled, GREEN)
    await act(hass, "clear")
    await act(hass, "dismiss")
    await stays(nuvoled, BLACK)
    assert state(hass, PLAYER) == "idle"


async def test_the_queue_has_a_limit(hass, nuvoled):
    for _ in range(1 + 32):
        await fill(hass, "red", duration=60)
    with refused("queue_full"):
        await fill(hass, "blue", duration=60, interrupt=True)
    await stays(nuvoled, RED)


async def test_content_never_lights_a_dark_wall(hass, nuvoled):
    await call(hass, "media_player.turn_off", PLAYER)
    await fill(hass, "red")
    await fill(hass, "blue", duration=0.2)
    with refused("wake_needs_duration"):
        await fill(hass, "lime", wake=True)
    with refused("wake_needs_duration"):
        await play(hass, "a.png", extra={"wake": True})
    await stays(nuvoled, BLACK)
    assert (state(hass, LIGHT), state(hass, PLAYER)) == ("off", "off")
    await call(hass, "media_player.turn_on", PLAYER)
    await sees(nuvoled, RED)


async def test_the_door_camera_with_a_caption_on_a_dark_wall(hass, nuvoled, door):
    await call(hass, "light.turn_on", LIGHT, brightness=100, rgb_color=BLUE)
    await call(hass, "light.turn_off", LIGHT)
    await fill(hass, "white", duration=60)
    await act(hass, "show_camera", source="camera.door", caption="Ding", duration=1, wake=True)
    assert state(hass, LIGHT) == "on"
    await until(lambda: near(nuvoled.visible[0, 0], (100, 0, 0)) and nuvoled.visible[..., 1].any())
    await until(lambda: not nuvoled.visible.any())
    assert state(hass, LIGHT) == "off"


async def test_switching_off_beats_a_wake_and_unloading_ends_one(hass, nuvoled, pixel_entry):
    await call(hass, "light.turn_off", LIGHT)
    await fill(hass, "red", duration=60, wake=True)
    await sees(nuvoled, RED)
    await call(hass, "light.turn_off", LIGHT)
    await sees(nuvoled, BLACK)

    await fill(hass, "blue", duration=60, wake=True)
    await sees(nuvoled, BLUE)
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    await sees(nuvoled, BLACK)


async def test_notify_and_announce(hass, nuvoled, door):
    await call(hass, "notify.send_message", "notify.nuvoled_wall", title="Post", message="is here")
    await play(hass, "media-source://camera/camera.door", announce=True, extra={"fit": "cover"})
    await until(lambda: nuvoled.visible.any())
    assert attribute(hass, PLAYER, "media_title") == "Post is here"
    await act(hass, "dismiss")
    await sees(nuvoled, RED)
    assert attribute(hass, PLAYER, "notifications") == 1


async def test_switching_off_beats_a_wake_that_is_still_downloading(hass, nuvoled, site):
    async def slow(request):
        await call(hass, "light.turn_off", LIGHT)
        return web.Response(body=encoded(picture(WHITE)))

    site.handlers["slow"] = slow
    await act(hass, "show_image", media=site.url("slow"), duration=60, wake=True)
    await stays(nuvoled, BLACK)


async def test_on_a_dark_wall_the_unseen_never_hold_up_a_wake(hass, nuvoled):
    await call(hass, "light.turn_off", LIGHT)
    await fill(hass, "red", duration=60, wake=True)
    await fill(hass, "white", duration=60, interrupt=True)
    await fill(hass, "blue", duration=60, wake=True)
    await stays(nuvoled, RED)
    await act(hass, "dismiss")
    await sees(nuvoled, BLUE)
