import os
import traceback

import pytest
from aiohttp import web
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.render.container import Remote, open_container
from tests.helpers import RED, encoded, quadrants, refused, state

from .helpers import PLAYER, act, fill, play, sees, stays
from .videos import picture, write_video


async def test_files_outside_the_allowed_folders(hass, nuvoled, media, tmp_path):
    await fill(hass, "red")
    quadrants(8, 8).save(secret := tmp_path / "secret.png")
    (media / "link.png").symlink_to(secret)
    for path in (secret, media / "../secret.png", media / "link.png", tmp_path / "absent.png"):
        with refused("path_not_allowed"):
            await act(hass, "show_image", media=str(path))
    with refused("path_not_allowed"):
        await play(hass, "media-source://media_source/local/link.png")
    with refused("path_not_allowed"):
        await act(hass, "show_text", message="a", font=str(secret))
    with refused("draw_fetch_failed"):
        element = {"type": "dlimg", "url": str(secret), "x": 0, "y": 0, "xsize": 8, "ysize": 8}
        await act(hass, "draw", payload=[element])
    await stays(nuvoled, RED)


async def test_what_is_no_file_or_address(hass, media):
    os.mkfifo(media / "pipe")
    for name, error in (
        (media / "pipe", "not_a_file"),
        (media, "folder_empty"),
        (media / "absent.png", "file_unreadable"),
        ("media-source://media_source/local/../secret.png", "media_unresolvable"),
        ("media-source://camera/light.nuvoled_wall", "media_unresolvable"),
        ("media-source://camera/camera.absent", "entity_missing"),
        ("127.0.0.1/a.jpg?token=hunter2", "url_invalid"),
        ("rtsp:/me:hunter2@127.0.0.1/a", "url_invalid"),
        (media / "logo@2x.png", "file_unreadable"),
        ("http://", "url_invalid"),
        ("rtsp://me:hunter2/x@127.0.0.1", "url_invalid"),
        ("", "url_invalid"),
    ):
        with refused(error) as caught:
            await act(hass, "show_image", media=str(name))
        assert "hunter2" not in str(caught.value)


async def test_no_url_or_playlist_reaches_a_local_file(hass, nuvoled, media, site, tmp_path):
    await fill(hass, "red")
    secret = write_video(tmp_path / "secret.ts", [quadrants(64, 64)] * 10)
    for url in (f"file://{secret}", f"concat:file://{secret}", f"cache:file://{secret}"):
        with refused("url_scheme"):
            await play(hass, url)

    hls = f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nfile:{secret}\n#EXT-X-ENDLIST\n"
    for text in (hls, f"ffconcat version 1.0\nfile {secret}\n"):
        for folder in (media, site.folder):
            (folder / "list.m3u8").write_text(text)
        with refused("local_playlist"):
            await play(hass, media / "list.m3u8")
        with refused("damaged_video"):
            await play(hass, site.url("list.m3u8"))
    await stays(nuvoled, RED)


async def test_a_user_cannot_show_what_they_may_not_read(
    hass, hass_admin_user, pixel_entry, door, chart
):
    def allow(*entity_ids):
        hass_admin_user.groups = []
        hass_admin_user.mock_policy({"entities": {"entity_ids": dict.fromkeys(entity_ids, True)}})

    allow(PLAYER)
    user = Context(hass_admin_user.id)
    image = {"type": "dlimg", "url": "camera.door", "x": 0, "y": 0, "xsize": 8, "ysize": 8}
    plot = {"type": "plot", "data": [{"entity": "image.chart"}]}
    for action, data in (
        ("show_camera", {"source": "camera.door"}),
        ("show_image", {"source": "image.chart"}),
        ("show_image", {"media": "camera.door"}),
        ("draw", {"payload": [image]}),
        ("draw", {"payload": [plot]}),
    ):
        with pytest.raises(Unauthorized):
            await act(hass, action, context=user, **data)
    for source in ("camera/camera.door", "image/image.chart"):
        with pytest.raises(Unauthorized):
            await play(hass, f"media-source://{source}", context=user)

    allow(PLAYER, "camera.door")
    await act(hass, "show_camera", source="camera.door", context=user)
    allow(PLAYER)
    await hass.config_entries.async_reload(pixel_entry.entry_id)
    assert state(hass, PLAYER) == "idle"


def test_the_decoder_itself_takes_no_file_for_a_url(tmp_path):
    """The second guard, behind the check of a URL's scheme."""
    secret = write_video(tmp_path / "secret.ts", [RED] * 10)
    for url in (secret, f"file:{secret}", f"concat:{secret}"):
        with pytest.raises(InputError):
            open_container(Remote(url, None, "", is_camera=False)).close()


async def test_the_neighbours_of_an_allowed_folder(hass, media, tmp_path):
    hass.config.config_dir = str(tmp_path)
    (alike := tmp_path / f"{media.name}_private").mkdir()
    for folder in (alike, tmp_path):
        quadrants(8, 8).save(folder / "secret.png")
    for path in (alike / "secret.png", tmp_path / "secret.png", "/local/%2e%2e/secret.png"):
        with refused("path_not_allowed"):
            await act(hass, "show_image", media=str(path))


async def test_an_allowed_folder_may_be_a_link(hass, nuvoled, tmp_path):
    (disk := tmp_path / "disk").mkdir()
    (link := tmp_path / "link").symlink_to(disk)
    hass.config.allowlist_external_dirs = {str(link)}
    picture(RED).save(disk / "a.png")
    await act(hass, "show_image", media=str(link / "a.png"))
    await sees(nuvoled, RED)


async def test_a_linked_folder_is_no_way_out_of_the_media_folder(hass, media, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    quadrants(8, 8).save(outside / "secret.png")
    (media / "link").symlink_to(outside)
    with refused("path_not_allowed"):
        await play(hass, "media-source://media_source/local/link/secret.png")


async def test_a_deleted_users_camera_is_not_shown_again(hass, hass_owner_user, pixel_entry, door):
    user = await hass.auth.async_create_user("Guest", group_ids=["system-users"])
    await act(hass, "show_camera", source="camera.door", context=Context(user.id))
    await hass.auth.async_remove_user(user)
    await hass.config_entries.async_reload(pixel_entry.entry_id)
    assert state(hass, PLAYER) == "idle"


async def test_the_size_limit_holds_for_an_entity_and_a_font(hass, media, chart):
    chart.show(data := encoded(picture(RED)).ljust(64 * 2**20 + 1))
    with refused("too_many_bytes"):
        await act(hass, "show_image", source="image.chart")
    (media / "large.ttf").write_bytes(data)
    with refused("too_many_bytes"):
        await act(hass, "show_text", message="a", font=str(media / "large.ttf"))


async def test_a_download_that_announces_too_much_is_refused_unread(hass, site):
    async def large(request):
        response = web.StreamResponse(headers={"Content-Length": str(2**30)})
        await response.prepare(request)
        await response.write(encoded(picture(RED)).ljust(2**16))
        return response

    site.handlers["large"] = large
    with refused("too_many_bytes"):
        await act(hass, "show_image", media=site.url("large"))


async def test_the_traceback_of_a_failed_download_holds_no_token(hass, site):
    async def endless_redirection(request):
        raise web.HTTPFound(request.path_qs)

    site.handlers["loop"] = endless_redirection
    with refused("download_failed") as caught:
        await act(hass, "show_image", media=site.url("loop"))
    assert "hunter2" not in "".join(traceback.format_exception(caught.value))
