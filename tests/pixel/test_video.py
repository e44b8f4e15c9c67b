import asyncio
import io
import time
import wave
from contextlib import closing
from datetime import timedelta
from fractions import Fraction
from functools import partial
from pathlib import Path

import av
import pytest
from aiohttp import web
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.led_wall.render import container, decoder
from custom_components.led_wall.render.fit import Framing
from custom_components.led_wall.render.video import VideoReader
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
    quadrants,
    refused,
    resources,
    state,
    until,
)

from .helpers import PLAYER, UPRIGHT, act, fill, play, sees, stays
from .videos import picture, write_video

TRAFFIC_LIGHT = [RED] * 10 + [GREEN] * 10 + [BLUE] * 10


@pytest.fixture
def clip(media):
    return write_video(media / "clip.mp4", TRAFFIC_LIGHT)


async def test_plays_in_real_time_and_ends(hass, nuvoled, clip):
    started = time.monotonic()
    await play(hass, "media-source://media_source/local/clip.mp4")
    assert (state(hass, PLAYER), attribute(hass, PLAYER, "media_title")) == ("playing", "clip.mp4")
    for color in (RED, GREEN, BLUE, BLACK):
        await sees(nuvoled, color)
    assert time.monotonic() - started >= 1.2
    assert state(hass, PLAYER) == "idle"
    assert min(nuvoled.sync_gaps) >= 0.04


async def test_a_recording_without_a_duration_ends_too(hass, media):
    await play(hass, write_video(media / "a.mkv", [RED] * 5, live="1"))
    await until(lambda: state(hass, PLAYER) == "idle")


async def test_pause_repeat_and_stop(hass, nuvoled, media):
    await play(hass, write_video(media / "long.mp4", [RED] * 25 + [GREEN] * 10))
    await call(hass, "media_player.media_pause", PLAYER)
    await call(hass, "media_player.repeat_set", PLAYER, repeat="all")
    assert (state(hass, PLAYER), attribute(hass, PLAYER, "repeat")) == ("paused", "all")
    await stays(nuvoled, RED, 1.1)
    await call(hass, "media_player.media_play", PLAYER)
    await sees(nuvoled, GREEN)
    await sees(nuvoled, RED)
    await call(hass, "media_player.media_stop", PLAYER)
    await sees(nuvoled, BLACK)
    assert state(hass, PLAYER) == "idle"


async def test_a_video_waits_behind_a_notification_and_an_announcement_plays_once(
    hass, nuvoled, media, clip
):
    advert = write_video(media / "ad.mp4", [WHITE] * 35)
    await play(hass, clip)
    await play(hass, advert, announce=True)
    for color in (WHITE, GREEN, BLUE):
        await sees(nuvoled, color)


async def test_containers_are_known_by_their_content(hass, nuvoled, media):
    for file_format, codec in (
        ("mov", "mpeg4"),
        ("webm", "libvpx-vp9"),
        ("avi", "mpeg4"),
        ("mpegts", "libx264"),
        ("flv", "libx264"),
        ("mpeg", "mpeg2video"),
        ("h264", "libx264"),
    ):
        write_video(media / "a.jpg", [quadrants(256, 128)] * 10, file_format, codec)
        await act(hass, "show_image", media=str(media / "a.jpg"))
        await sees(nuvoled, UPRIGHT)
        await act(hass, "clear")
        await sees(nuvoled, BLACK)


@pytest.mark.parametrize(
    ("content", "prepare"),
    [
        (quadrants(256, 128).rotate(90, expand=True), lambda s: s.set_display_rotation(-90)),
        (
            quadrants(32, 128),
            lambda s: setattr(s.codec_context, "sample_aspect_ratio", Fraction(8)),
        ),
    ],
)
async def test_rotation_and_pixel_shape(hass, nuvoled, media, content, prepare):
    await act(
        hass, "show_image", media=write_video(media / "a.mp4", [content] * 5, prepare=prepare)
    )
    await sees(nuvoled, UPRIGHT)
    assert nuvoled.visible.any(axis=2).all()


@pytest.mark.parametrize("most_load", [0, 1000])
async def test_a_large_video_on_a_slow_or_a_quick_machine(
    hass, nuvoled, media, monkeypatch, most_load
):
    monkeypatch.setattr(decoder, "_MOST_LOAD", most_load)
    large = write_video(media / "a.mp4", [quadrants(1024, 512)] * 8)
    for fit in ("contain", "center"):
        await act(hass, "show_image", media=large, fit=fit)
        await sees(nuvoled, UPRIGHT)
        await act(hass, "clear")
        await sees(nuvoled, BLACK)


@pytest.mark.parametrize("file_format", ["mp4", "matroska", "mpegts", "avi", "h264"])
def test_each_frame_is_due_at_its_own_time(media, file_format):
    path = Path(write_video(media / "a", [(shade * 8, 0, 0) for shade in range(30)], file_format))
    # Two transport streams in a row make the stamps jump back.
    passes = 2 if file_format == "mpegts" else 1
    with closing(
        VideoReader(io.BytesIO(path.read_bytes() * passes), Framing((8, 4)), 0.01)
    ) as reader:
        times = [due for due, _ in iter(lambda: reader.read(lambda: 0), None)]
    assert times[:25] == pytest.approx([index * 0.04 for index in range(25)], abs=0.002)
    assert reader.end == pytest.approx(1.2 * passes, abs=0.1)


@pytest.mark.parametrize("file_format", ["mp4", "matroska"])
def test_a_slide_show_holds_its_frames(file_format):
    with av.open(file := io.BytesIO(), "w", file_format) as output:
        stream = output.add_stream("libx264", 25, width=128, height=64)
        for second in (0, 15, 30):
            (frame := av.VideoFrame.from_image(picture(RED))).pts = second * 25
            output.mux(stream.encode(frame))
        output.mux(stream.encode())
    with closing(VideoReader(io.BytesIO(file.getvalue()), Framing((8, 4)), 0.01)) as reader:
        times = [due for due, _ in iter(lambda: reader.read(lambda: 0), None)]
    assert times == pytest.approx([0, 15, 30], abs=0.1)


def test_a_reader_that_has_fallen_behind_jumps_ahead(media):
    path = write_video(media / "a.mp4", [RED] * 10 + [GREEN] * 90 + [BLUE] * 25)
    with closing(VideoReader(io.FileIO(path), Framing((8, 4)), 0.04)) as reader:
        now = [0]
        read = partial(reader.read, lambda: now[0])
        assert near(read()[1], RED)
        now[0] = 4.5
        frames = list(iter(read, None))
    assert len(frames) < 20
    assert (frames[-1][0], near(frames[-1][1], BLUE)) == (pytest.approx(4.96, abs=0.05), True)


async def test_a_damaged_stretch_does_not_end_a_video(hass, nuvoled, media):
    write_video(path := media / "a.mp4", [RED] * 5 + [GREEN] * 5 + [BLUE] * 15)
    with av.open(path) as file:
        start = [packet.pos for packet in file.demux()][7]
    data = path.read_bytes()
    path.write_bytes(data[:start] + b"\xff" * 8 + data[start + 8 :])
    await play(hass, path)
    await sees(nuvoled, BLUE)


async def test_an_announcement_of_unknown_length_is_not_cut_short(hass, media):
    await play(hass, write_video(media / "a.mkv", [RED] * 500, live="1"), announce=True)
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=15))
    await hass.async_block_till_done()
    assert attribute(hass, PLAYER, "notifications") == 1


async def test_a_sliver_can_cover_the_wall(hass, nuvoled, media):
    sliver = write_video(media / "a.mp4", [picture(GREEN, (16, 2048))] * 5)
    await act(hass, "show_image", media=sliver, fit="cover")
    await sees(nuvoled, GREEN)


@pytest.mark.parametrize(("name", "options"), [("a.mp4", {}), ("a.m3u8", {"hls_time": "0.4"})])
async def test_a_video_from_the_web(hass, nuvoled, site, name, options):
    write_video(site.folder / name, TRAFFIC_LIGHT, **options)
    await act(hass, "show_image", media=site.url(name))
    for color in (RED, GREEN, BLUE, RED):
        await sees(nuvoled, color)
    assert "hunter2" not in str(hass.states.async_all())
    await act(hass, "clear")


async def test_a_motion_jpeg_stream(hass, nuvoled, site):
    color = [RED]

    async def stream(request):
        response = web.StreamResponse(
            headers={"Content-Type": "multipart/x-mixed-replace; boundary=x"}
        )
        await response.prepare(request)
        while request.transport:
            jpeg = encoded(picture(color[0]), "JPEG")
            head = b"--x\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n" % len(jpeg)
            await response.write(head + jpeg + b"\r\n")
            await asyncio.sleep(0.05)
        return response

    site.handlers["live"] = stream
    await act(hass, "show_image", media=site.url("live"))
    await sees(nuvoled, RED)
    color[0] = BLUE
    await sees(nuvoled, BLUE)
    await act(hass, "clear")
    await until(lambda: not resources()["threads"] - {"led_wall NuvoLED sender"})


async def test_what_is_no_video_is_refused(hass, nuvoled, media, clip):
    await fill(hass, "red")
    silence = av.AudioFrame("s16", "stereo", 4000)
    silence.sample_rate = 8000
    with wave.open(sound := io.BytesIO(), "w") as writer:
        writer.setparams((1, 2, 8000, 0, "NONE", ""))
    (media / "a.wav").write_bytes(sound.getvalue())
    (media / "cut.mp4").write_bytes((media / "clip.mp4").read_bytes()[:600])
    with av.open(media / "song.m4a", "w") as song:
        song.mux(song.add_stream("aac", 8000).encode(silence) + song.streams[0].encode())
    for name, error in (
        ("a.wav", "unknown_format"),
        ("cut.mp4", "damaged_video"),
        ("song.m4a", "no_video"),
    ):
        with refused(error):
            await play(hass, media / name)
    await stays(nuvoled, RED)


async def test_a_camera_plays_live_and_is_closed_while_hidden(hass, nuvoled, door, rtsp):
    door.url, rtsp.color = rtsp.url, GREEN
    await act(hass, "show_camera", source="camera.door")
    await sees(nuvoled, GREEN)

    await fill(hass, "white", duration=60)
    await until(lambda: not rtsp.viewers)
    rtsp.color = BLUE
    await act(hass, "dismiss")
    await sees(nuvoled, BLUE)


async def test_a_backlog_is_not_played_back(hass, nuvoled, rtsp):
    await play(hass, rtsp.url)
    await sees(nuvoled, RED)
    # Played at its own pace, this would outlast the wait for blue.
    rtsp.burst, rtsp.color = [GREEN] * 400, BLUE
    await sees(nuvoled, BLUE)


async def test_a_stalled_stream_is_reopened(hass, nuvoled, door, rtsp, monkeypatch, caplog):
    monkeypatch.setattr(container, "STALL_TIMEOUT", 1)
    door.url = rtsp.url
    door.show(None)
    await play(hass, "media-source://camera/camera.door")
    rtsp.stalled = True
    await until(lambda: rtsp.sessions > 1)
    rtsp.stalled, rtsp.color = False, BLUE
    await sees(nuvoled, BLUE)
    assert "hunter2" not in caplog.text


async def test_a_camera_without_a_working_stream_is_polled(hass, nuvoled, door, site):
    for url in (None, site.url("missing"), "file:///etc/hostname"):
        door.url = url
        door.show(RED)
        await act(hass, "show_camera", source="camera.door")
        await sees(nuvoled, RED)
        door.show(GREEN)
        await sees(nuvoled, GREEN)

    door.show(None)
    with refused("no_picture"):
        await act(hass, "show_camera", source="camera.door")
    door.url = site.url("missing")
    with refused("video_failed") as caught:
        await act(hass, "show_camera", source="camera.door")
    assert "hunter2" not in str(caught.value)


async def test_a_camera_that_fails_for_a_while_comes_back(hass, nuvoled, door, caplog):
    await act(hass, "show_camera", source="camera.door")
    await sees(nuvoled, RED)
    door.show(b"garbage")
    await sees(nuvoled, BLACK)
    warnings = [record.message for record in caplog.records if record.levelname == "WARNING"]
    assert warnings.count("Playing door failed: unknown_format") == 1
    door.show(BLUE)
    await sees(nuvoled, BLUE)


async def test_unloading_in_mid_play_leaves_nothing(hass, nuvoled, pixel_entry, clip, rtsp):
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    before = resources()
    await hass.config_entries.async_setup(pixel_entry.entry_id)
    await play(hass, clip)
    await act(hass, "show_image", media=rtsp.url, duration=60)
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    assert not resources()["threads"] | resources()["tasks"]
    await until(lambda: resources() == before)


async def test_browsing_offers_pictures_and_cameras_but_no_sound(
    hass, hass_ws_client, media, clip, door
):
    (media / "song.mp3").touch()
    client = await hass_ws_client(hass)

    async def browse(source):
        request = {"type": "media_player/browse_media", "entity_id": PLAYER}
        where = {"media_content_type": "", "media_content_id": f"media-source://{source}"}
        await client.send_json_auto_id(request | where)
        children = (await client.receive_json())["result"]["children"]
        return [child["media_content_id"].rpartition("/")[2] for child in children]

    assert await browse("media_source") == ["clip.mp4"]
    assert "camera.door" in await browse("camera")
