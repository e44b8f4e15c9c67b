import asyncio
import base64
import struct
import time
import zlib

import numpy as np
import probatio
import pytest
from aiohttp import web
from PIL import Image, ImageCms

from custom_components.led_wall.pixel import fetch
from custom_components.led_wall.render import picture as picture_files
from tests.helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    WHITE,
    YELLOW,
    attribute,
    call,
    device_id,
    encoded,
    near,
    quadrants,
    refused,
    until,
)
from tests.render.heic_files import heic

from .helpers import LIGHT, PLAYER, UPRIGHT, act, fill, play, sees, stays
from .videos import picture

PHOTO = quadrants(256, 128)


async def show(hass, media, data, **fields):
    """Show a file under a misleading name."""
    (media / "file.mp4").write_bytes(data)
    await act(hass, "show_image", media=str(media / "file.mp4"), **fields)


async def test_every_way_to_name_a_picture(hass, nuvoled, media, site, tmp_path):
    hass.config.config_dir = str(tmp_path)
    hass.config.allowlist_external_dirs.add(str(tmp_path / "www"))
    (tmp_path / "www").mkdir()
    for folder in (media, site.folder, tmp_path / "www"):
        PHOTO.save(folder / "Grüße.jpg")
    source = "media-source://media_source/local/Grüße.jpg"
    for name in (
        str(media / "Grüße.jpg"),
        "/local/Gr%C3%BC%C3%9Fe.jpg?v=2",
        "/local/Grüße.jpg",
        source,
        {"media_content_id": source, "media_content_type": "image/jpeg", "metadata": {}},
        site.url("Grüße.jpg"),
        f"data:image/png;base64,{base64.b64encode(encoded(PHOTO)).decode()}",
    ):
        await call(hass, "led_wall.show_image", device_id=device_id(hass, LIGHT), media=name)
        await sees(nuvoled, UPRIGHT)
        await act(hass, "clear")
        await sees(nuvoled, BLACK)


async def test_formats_and_colour_modes(hass, nuvoled, media):
    files = [encoded(PHOTO, name) for name in ("JPEG", "WEBP", "AVIF", "BMP", "GIF", "TIFF", "TGA")]
    files += [encoded(PHOTO.convert("CMYK"), "JPEG"), encoded(PHOTO.convert("P"))]
    # A phone's JPEG holds further pictures, which are no animation.
    files += [encoded(PHOTO, "MPO", save_all=True, append_images=[picture(WHITE)])]
    for data in files:
        await fill(hass, "gray")
        await sees(nuvoled, (128, 128, 128))
        await show(hass, media, data)
        await sees(nuvoled, UPRIGHT)
    await stays(nuvoled, UPRIGHT)


async def test_deep_grey_keeps_its_shade(hass, nuvoled, media):
    for value, kind, name, shade in (
        (0x4000, np.uint16, "PNG", 64),
        (0.5, np.float32, "TIFF", 128),
        (0xC000, np.int32, "TIFF", 191),
    ):
        await show(hass, media, encoded(Image.fromarray(np.full((64, 128), value, kind)), name))
        await sees(nuvoled, (shade,) * 3, 1)


async def test_orientation_and_transparency(hass, nuvoled, media):
    exif = Image.Exif()
    exif[0x0112] = 6
    await show(hass, media, encoded(PHOTO.rotate(90, expand=True), "JPEG", exif=exif))
    await sees(nuvoled, UPRIGHT)
    await show(hass, media, encoded(Image.new("RGBA", (128, 64), (255, 255, 255, 51))))
    await sees(nuvoled, (51, 51, 51), 1)


async def test_a_colour_profile_is_applied_and_a_broken_one_ignored(hass, nuvoled, media):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"_XYZ").replace(b"bXYZ", b"rXYZ").replace(b"_XYZ", b"bXYZ")
    for profile, shown in ((swapped, BLUE), (b"broken", RED)):
        await show(hass, media, encoded(picture(RED), icc_profile=profile))
        await sees(nuvoled, shown)


async def test_a_background_lies_behind_a_black_logo(hass, nuvoled, media, pixel_entry):
    logo = Image.new("RGBA", (64, 64))
    logo.paste((0, 0, 0, 255), (0, 0, 64, 32))
    await show(hass, media, encoded(logo), background="yellow")
    await until(lambda: near(nuvoled.visible[32:], YELLOW) and near(nuvoled.visible[:, 0], YELLOW))
    assert near(nuvoled.visible[:32, 32:96], BLACK)
    with refused("color_invalid"):
        await show(hass, media, encoded(logo), background="yelow")

    # An animation is stored as its request, and is built again after a restart.
    logo.save(media / "logo.png", save_all=True, append_images=[logo.rotate(180)])
    await play(hass, media / "logo.png", extra={"background": [0, 0, 255]})
    await until(lambda: near(nuvoled.visible[:, 0], BLUE))
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    await hass.config_entries.async_setup(pixel_entry.entry_id)
    for lit in (0, -1, 0):
        await until(lambda lit=lit: near(nuvoled.visible[lit], BLUE))


async def test_a_heic_photo(hass, nuvoled, media):
    await show(hass, media, heic(PHOTO, tile=128))
    await sees(nuvoled, UPRIGHT)


async def test_fits(hass, nuvoled, media):
    for fit, lit in (("contain", 64 * 64), ("cover", 128 * 64), ("center", 400), ("stretch", 8192)):
        await show(hass, media, encoded(quadrants(20, 20)), fit=fit)
        await until(lambda lit=lit: nuvoled.visible.any(axis=2).sum() == lit)


async def test_cover_crops_and_stretch_does_not(hass, nuvoled, media):
    tall = Image.new("RGB", (128, 128), BLUE)
    tall.paste(RED, (0, 32, 128, 96))
    await show(hass, media, encoded(tall), fit="cover")
    await until(lambda: near(nuvoled.visible, RED))
    await show(hass, media, encoded(tall), fit="stretch")
    await until(lambda: near(nuvoled.visible[0], BLUE))


async def test_a_caption_lies_over_the_picture_and_scrolls_if_long(hass, nuvoled, media):
    await show(hass, media, encoded(picture(RED)), caption=21.5)
    await until(lambda: near(nuvoled.visible[0, 0], RED) and nuvoled.visible[40:, :, 2].any())
    await show(hass, media, encoded(picture(GREEN)), caption="Someone is at the door. " * 20)
    await until(lambda: near(nuvoled.visible[0, 0], GREEN))
    first = nuvoled.visible.copy()
    await until(lambda: (nuvoled.visible != first).any())


@pytest.mark.parametrize("name", ["GIF", "PNG", "WEBP"])
async def test_an_animation_keeps_its_timing_and_loops(hass, nuvoled, media, name):
    frames = [picture(color) for color in (RED, GREEN, BLUE)]
    data = encoded(
        frames[0], name, save_all=True, append_images=frames[1:], duration=[600, 200, 200]
    )
    started = time.monotonic()
    await show(hass, media, data)
    await sees(nuvoled, GREEN)
    assert time.monotonic() - started >= 0.6
    for color in (BLUE, RED, GREEN):
        await sees(nuvoled, color)


async def test_a_gif_without_delays_plays_as_in_a_browser_even_if_cut_short(hass, nuvoled, media):
    frames = [picture((255, shade, 0)) for shade in range(5)] + [picture(BLUE), PHOTO]
    data = encoded(frames[0], "GIF", save_all=True, append_images=frames[1:], duration=0)
    started = time.monotonic()
    await show(hass, media, data[:-40])
    await sees(nuvoled, BLUE)
    assert time.monotonic() - started >= 0.5
    await sees(nuvoled, RED)


async def test_a_camera_gives_one_snapshot(hass, nuvoled, door):
    await act(hass, "show_image", source="camera.door")
    door.show(GREEN)
    await stays(nuvoled, RED, 0.7)


async def test_an_image_entity_is_followed(hass, nuvoled, chart):
    await act(hass, "show_image", media="media-source://image/image.chart")
    await sees(nuvoled, RED)
    chart.show(b"not a picture")
    await stays(nuvoled, RED)
    chart.show(
        encoded(picture(GREEN), "GIF", save_all=True, append_images=[picture(BLUE)], duration=200)
    )
    await sees(nuvoled, BLUE)
    chart.show(YELLOW)
    await stays(nuvoled, YELLOW)


async def test_cover_art_is_followed(hass, nuvoled, radio):
    radio.show(GREEN)
    await act(hass, "show_image", source="media_player.radio")
    for art, shown in ((BLUE, BLUE), (None, BLACK), (RED, RED)):
        radio.show(art)
        await sees(nuvoled, shown)


def huge_png():
    header = b"IHDR" + struct.pack(">2I5B", 12000, 11000, 8, 2, 0, 0, 0)
    png = encoded(PHOTO)
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


@pytest.mark.filterwarnings("ignore::PIL.Image.DecompressionBombWarning")
async def test_a_bad_file_is_refused_and_the_wall_keeps_its_picture(hass, nuvoled, media):
    await fill(hass, "red")
    for data, error in (
        (b"", "unknown_format"),
        (b"<svg xmlns='x'/>", "svg_picture"),
        (b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n", "unknown_format"),
        (b"\0\0\0\x18ftypheic" + bytes(99), "damaged_picture"),
        (encoded(PHOTO, "JPEG")[:-400], "damaged_picture"),
        (huge_png(), "too_many_pixels"),
        (encoded(PHOTO).ljust(64 * 2**20 + 1), "too_many_bytes"),
    ):
        with refused(error):
            await show(hass, media, data)
    for fields in ({}, {"media": "a.png", "source": "image.chart"}):
        with refused("media_or_source"):
            await act(hass, "show_image", **fields)
    await stays(nuvoled, RED)


async def test_a_bad_download_is_refused_without_its_secrets(hass, site, monkeypatch):
    async def endless(request):
        await (response := web.StreamResponse()).prepare(request)
        for _ in range(70):
            await response.write(bytes(2**20))
        # It never ends, so the limit must be kept while reading.
        await asyncio.Event().wait()

    async def slow(request):
        await asyncio.sleep(0.5)
        return web.Response()

    async def cut_off(request):
        request.transport.abort()
        return web.Response()

    site.handlers |= {"endless": endless, "slow": slow, "cut": cut_off}
    for name, error in (
        ("missing", "download_refused"),
        ("endless", "too_many_bytes"),
        ("cut", "download_failed"),
        ("slow", "download_slow"),
    ):
        monkeypatch.setattr(fetch, "FETCH_SECONDS", 0.1 if name == "slow" else 20)
        with refused(error) as caught:
            await act(hass, "show_image", media=site.url(name))
        assert "hunter2" not in str(caught.value)
    await asyncio.sleep(0.5)


async def test_a_slow_download_does_not_undo_a_later_request(hass, nuvoled, site):
    asked, release = asyncio.Event(), asyncio.Event()

    async def slow(request):
        asked.set()
        await release.wait()
        return web.Response(body=encoded(PHOTO))

    site.handlers["slow"] = slow
    first = asyncio.create_task(act(hass, "show_image", media=site.url("slow")))
    notice = asyncio.create_task(act(hass, "show_image", media=site.url("slow"), duration=9))
    await asked.wait()
    await act(hass, "clear")
    await fill(hass, "blue")
    release.set()
    await asyncio.gather(first, notice)
    await stays(nuvoled, BLUE)
    assert attribute(hass, PLAYER, "notifications") == 0


async def test_an_entity_by_its_id_or_its_picture(hass, nuvoled, chart, radio):
    await act(hass, "show_image", media=attribute(hass, "image.chart", "entity_picture"))
    await sees(nuvoled, RED)
    with refused("entity_missing"):
        await act(hass, "show_image", media="image.chard")

    radio.show(None)
    await act(hass, "show_image", media="media_player.radio")
    await sees(nuvoled, BLACK)
    radio.show(BLUE)
    await sees(nuvoled, BLUE)


@pytest.mark.parametrize("name", ["GIF", "PNG"])
async def test_an_animation_on_disk_has_no_size_limit(hass, nuvoled, media, monkeypatch, name):
    monkeypatch.setattr(picture_files, "MOST_BYTES", 100)
    with refused("too_many_bytes"):
        await show(hass, media, encoded(picture(RED), name))
    await show(
        hass, media, encoded(picture(RED), name, save_all=True, append_images=[quadrants(128, 64)])
    )
    await sees(nuvoled, UPRIGHT)


async def test_an_endless_duration_is_refused(hass):
    with pytest.raises(probatio.Invalid):
        await fill(hass, "accent", duration=1e20)
    await fill(hass, "accent", duration=1)
