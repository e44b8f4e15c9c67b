"""Cameras that move without an RTSP stream."""

import asyncio
import itertools

import pytest
from aiohttp import web
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.helpers import BLUE, GREEN, RED, YELLOW, encoded

from .helpers import act, sees, stays
from .videos import picture


def gif(*colors, **options):
    first, *rest = map(picture, colors)
    return encoded(first, "GIF", save_all=True, append_images=rest, **options)


async def test_an_animated_snapshot_loops_until_it_is_replaced(hass, nuvoled, door):
    door.show(gif(GREEN, BLUE, duration=200))
    await act(hass, "show_camera", source="camera.door")
    for color in (BLUE, GREEN, BLUE):
        await sees(nuvoled, color)
    door.show(YELLOW)
    await stays(nuvoled, YELLOW)


async def test_an_animation_that_is_made_anew_each_time_plays_to_its_end(hass, nuvoled, door):
    count = itertools.count()

    async def snapshot(width=None, height=None):
        return gif(RED, BLUE, duration=[900, 300], comment=str(next(count)))

    door.async_camera_image = snapshot
    await act(hass, "show_camera", source="camera.door")
    await sees(nuvoled, BLUE)


PARTS = {
    "usual": b"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: %(size)d\r\n\r\n%(jpeg)b\r\n",
    "no length": b"--frame\r\nContent-Type: image/jpeg\r\n\r\n%(jpeg)b\r\n",
    "ESP32": b"\r\n--frame\r\nContent-Type: image/jpeg\r\nContent-Length: %(size)d\r\n\r\n%(jpeg)b",
    "boundary last": b"Content-Type: image/jpeg\r\n\r\n%(jpeg)b\r\n--frame\r\n",
    "no dashes": b"frame\r\nContent-Type: image/jpeg\r\n\r\n%(jpeg)b\r\n",
}


@pytest.mark.parametrize("part", PARTS.values(), ids=PARTS)
async def test_cores_mjpeg_camera_plays_its_stream(hass, nuvoled, site, part):
    color = GREEN

    async def stream(request):
        response = web.StreamResponse(
            headers={"Content-Type": "multipart/x-mixed-replace;boundary=frame"}
        )
        await response.prepare(request)
        while True:
            jpeg = encoded(picture(color), "JPEG")
            await response.write(part % {b"size": len(jpeg), b"jpeg": jpeg})
            await asyncio.sleep(0.04)

    site.handlers["stream"] = stream
    # Snapshots are red, so any other colour comes from the stream.
    picture(RED).save(site.folder / "still.jpg")
    options = {
        "mjpeg_url": site.url("stream").replace("me:hunter2@", ""),
        "still_image_url": site.url("still.jpg").replace("me:hunter2@", ""),
        "authentication": "basic",
        "username": "me",
        "password": "p@ss word",
        "verify_ssl": True,
    }
    entry = MockConfigEntry(domain="mjpeg", title="Yard", options=options)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await act(hass, "show_camera", source=hass.states.async_entity_ids("camera")[-1])
    await sees(nuvoled, GREEN)
    color = BLUE
    await sees(nuvoled, BLUE)
    await act(hass, "clear")
