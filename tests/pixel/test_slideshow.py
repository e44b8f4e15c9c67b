"""A folder as `media`, and pictures that the card uploads."""

import asyncio
import base64

import pytest

from custom_components.led_wall.pixel import folder
from custom_components.led_wall.pixel.access import Access, LocalFile
from tests.helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    YELLOW,
    attribute,
    call,
    corners,
    encoded,
    near,
    refused,
    resources,
    until,
)

from .helpers import LIGHT, PLAYER, act, play, sees, stays
from .videos import picture, write_video

SOURCE = "media-source://media_source/local/show"


@pytest.fixture
def show(media):
    (show := media / "show").mkdir()
    picture(RED).save(show / "2.png")
    picture(GREEN).save(show / "10.png")
    return show


async def colours(sim, count):
    """Return the wall's colour now, and those that follow it."""
    seen = []

    def look():
        now = corners(sim.visible)[0]
        known = next(each for each in (RED, GREEN, BLUE, YELLOW, BLACK) if near(now, each))
        if [known] != seen[-1:]:
            seen.append(known)
        return len(seen) == count

    await until(look)
    return seen


@pytest.mark.parametrize("as_path", [True, False])
async def test_order_and_what_is_left_out(hass, show, as_path):
    for name in ("B.jpg", "a.mp4", ".hidden.png", "song.mp3", "logo.svg", "notes.txt"):
        (show / name).touch()
    (show / "inner.png").mkdir()
    access, media = Access(hass, None), str(show) if as_path else SOURCE

    async def rounds(count, *, shuffle):
        files = await folder.async_open_folder(access, media, shuffle=shuffle)
        names = [(await files.async_next()).rpartition("/")[2] for _ in range(4 * count)]
        return {tuple(names[start : start + 4]) for start in range(0, len(names), 4)}

    in_order = ("2.png", "10.png", "a.mp4", "B.jpg")
    assert await rounds(2, shuffle=False) == {in_order}
    shuffled = await rounds(20, shuffle=True)
    assert len(shuffled) > 1
    assert all(sorted(each) == sorted(in_order) for each in shuffled)
    assert await folder.async_open_folder(access, f"{media}/2.png", shuffle=False) is None


async def test_files_take_turns_without_a_blank(hass, nuvoled, show, caplog):
    (show / "3.png").write_bytes(b"broken")
    # The video is longer than the interval.
    write_video(show / "4.mp4", [BLUE] * 15 + [YELLOW] * 10)
    await act(hass, "show_image", media={"media_content_id": SOURCE}, interval=0.3)
    await sees(nuvoled, RED)
    assert attribute(hass, PLAYER, "media_title") == "show"
    assert await colours(nuvoled, 6) == [RED, BLUE, YELLOW, GREEN, RED, BLUE]
    assert caplog.text.count("A slideshow skips") == 1
    await act(hass, "clear")
    await until(lambda: not any("decoder" in name for name in resources()["threads"]))


async def test_it_rests_while_dark_and_notices_new_files(hass, nuvoled, show, monkeypatch):
    await play(hass, show, extra={"interval": 0.1})
    await sees(nuvoled, GREEN)
    await call(hass, "light.turn_off", LIGHT)
    opened, open_file = [], LocalFile.open
    monkeypatch.setattr(LocalFile, "open", lambda file: opened.append(file) or open_file(file))
    await stays(nuvoled, BLACK, 0.6)
    # One file may have been on its way.
    assert len(opened) <= 1
    picture(BLUE).save(show / "new.png")
    await call(hass, "light.turn_on", LIGHT)
    await sees(nuvoled, BLUE)


async def test_it_comes_back_after_a_restart(hass, nuvoled, show, pixel_entry):
    await act(hass, "show_image", media=str(show), interval=0.2, shuffle=True)
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    assert not resources()["tasks"]
    picture(BLUE).save(show / "new.png")
    await hass.config_entries.async_setup(pixel_entry.entry_id)
    for colour in (BLUE, RED, GREEN):
        await sees(nuvoled, colour)


async def test_an_emptied_folder_keeps_its_last_picture(hass, nuvoled, show, caplog):
    (show / "10.png").unlink()
    await act(hass, "show_image", media=str(show), interval=0.1)
    (show / "2.png").unlink()
    await until(lambda: "folder_empty" in caplog.text)
    await stays(nuvoled, RED)
    picture(BLUE).save(show / "new.png")
    await sees(nuvoled, BLUE)


async def test_folders_that_are_refused(hass, show, tmp_path, monkeypatch):
    (private := tmp_path / "private").mkdir()
    picture(RED).save(private / "a.png")
    with refused("path_not_allowed"):
        await act(hass, "show_image", media=str(private))
    for file in show.iterdir():
        file.write_bytes(b"broken")
    with refused("unknown_format"):
        async with asyncio.timeout(10):
            await act(hass, "show_image", media=SOURCE)
    monkeypatch.setattr(folder, "MOST_FILES", 1)
    with refused("folder_too_large"):
        await act(hass, "show_image", media=SOURCE)


async def test_an_upload_needs_the_right_to_control(
    hass, nuvoled, show, hass_ws_client, hass_access_token, hass_read_only_access_token
):
    async def upload(token, media):
        client = await hass_ws_client(hass, token)
        fields = {"entity_id": PLAYER, "media": media, "name": "a.png"}
        await client.send_json_auto_id({"type": "led_wall/upload"} | fields)
        return (await client.receive_json()).get("error", {}).get("code")

    uri = f"data:image/png;base64,{base64.b64encode(encoded(picture(BLUE))).decode()}"
    assert await upload(hass_read_only_access_token, uri) == "unauthorized"
    assert await upload(hass_access_token, str(show / "2.png")) == "invalid_format"
    await stays(nuvoled, BLACK)
    assert await upload(hass_access_token, uri) is None
    await sees(nuvoled, BLUE)
