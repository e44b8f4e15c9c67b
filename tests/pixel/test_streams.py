"""Video from the network, by each protocol."""

import asyncio
import io
import socket
import sys
from contextlib import suppress
from functools import partial

import pytest
from aiohttp import web

from tests.helpers import BLUE, GREEN, RED, refused, state, until

from . import streams
from .helpers import PLAYER, act, fill, play, sees
from .videos import RtspCamera, write_video

RED_THEN_BLUE = [RED] * 15 + [BLUE] * 15


@pytest.fixture
async def publish():
    processes = []

    async def publish(*arguments):
        command = (sys.executable, "-P", streams.__file__, *map(str, arguments))
        processes.append(await asyncio.create_subprocess_exec(*command))

    yield publish
    for process in processes:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


@pytest.fixture
async def tls(hass, tmp_path):
    # In its debug mode, the loop reports each client that refuses the certificate.
    hass.loop.set_debug(False)
    return streams.self_signed(tmp_path / "certificate.pem")


@pytest.fixture
async def secure(aiohttp_server, site, tls):
    """The address of a web server for the site's files, which nobody trusts yet."""
    app = web.Application()
    app.router.add_static("/files", site.folder)
    server = await aiohttp_server(app, host="127.0.0.1", ssl=tls)
    return f"https://127.0.0.1:{server.port}/files"


async def plays(hass, nuvoled, action="show_image", **data):
    await act(hass, action, **data)
    for color in (RED, BLUE):
        await sees(nuvoled, color)
    await act(hass, "clear")


@pytest.mark.parametrize(("scheme", "file_format"), [("udp", "mpegts"), ("rtp", "rtp_mpegts")])
async def test_a_stream_that_is_sent_to_us(hass, nuvoled, publish, scheme, file_format):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        url = f"{scheme}://127.0.0.1:{probe.getsockname()[1]}?localaddr=127.0.0.1"
    await publish(url, file_format)
    await plays(hass, nuvoled, media=url)


async def test_rtmp(hass, nuvoled):
    flv = write_video(io.BytesIO(), [RED] * 50 + [BLUE] * 25, "flv").getvalue()
    async with await asyncio.start_server(partial(streams.serve_rtmp, flv), "127.0.0.1") as server:
        port = server.sockets[0].getsockname()[1]
        await plays(hass, nuvoled, media=f"rtmp://127.0.0.1:{port}/live/door")


async def test_live_hls(hass, nuvoled, publish, site):
    await publish(playlist := site.folder / "live.m3u8", "hls", "hls_time=0.4", "hls_list_size=3")
    await until(playlist.exists, 60)
    await act(hass, "show_image", media=site.url("live.m3u8"))
    # More than the playlist holds at any time.
    for color in (RED, BLUE, RED, BLUE):
        await sees(nuvoled, color)
    await act(hass, "clear")


async def test_https_goes_by_the_certificates_that_core_trusts(
    hass, nuvoled, site, secure, door, tmp_path, monkeypatch
):
    write_video(site.folder / "a.mp4", RED_THEN_BLUE)
    door.url, door.stream_options["verify_ssl"] = f"{secure}/a.mp4", True
    door.show(None)
    with refused("video_failed"):
        await act(hass, "show_camera", source="camera.door")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "certificate.pem"))
    await plays(hass, nuvoled, "show_camera", source="camera.door")


async def test_only_a_camera_may_sign_its_own_certificate(hass, nuvoled, door, tls):
    async with RtspCamera().serve(tls) as camera:
        with refused("video_failed"):
            await act(hass, "show_image", media=camera.url)
        door.url, camera.color = camera.url, GREEN
        door.stream_options["rtsp_transport"] = "tcp"
        await act(hass, "show_camera", source="camera.door")
        await sees(nuvoled, GREEN)
        await act(hass, "clear")


async def test_hls_whose_parts_ffmpeg_does_not_trust_says_so(hass, site, secure, door):
    write_video(site.folder / "a.m3u8", RED_THEN_BLUE)
    door.url = f"{secure}/a.m3u8"
    door.show(None)
    with refused("hls_parts"):
        await act(hass, "show_camera", source="camera.door")


FRAGMENTS = {"movflags": "frag_keyframe+empty_moov"}


def without_a_size(data, *, end=True):
    async def handler(request):
        handler.requests.append(request)
        await (response := web.StreamResponse()).prepare(request)
        with suppress(OSError):
            await response.write(data)
        await until(lambda: end or not request.transport, 60)
        return response

    handler.requests = []
    return handler


@pytest.mark.parametrize(
    ("file_format", "options"),
    [
        ("mp4", FRAGMENTS),
        ("mp4", {"movflags": "faststart"}),
        ("mpegts", {}),
        ("matroska", {"live": "1"}),
    ],
)
async def test_a_clip_without_a_size_plays_once(hass, nuvoled, site, file_format, options):
    write_video(path := site.folder / "a", RED_THEN_BLUE, file_format, **options)
    site.handlers["clip"] = without_a_size(path.read_bytes())
    await play(hass, site.url("clip"))
    for color in (RED, BLUE):
        await sees(nuvoled, color)
    await until(lambda: state(hass, PLAYER) == "idle")


async def test_a_live_mp4_is_closed_while_hidden(hass, site):
    data = write_video(io.BytesIO(), [RED] * 1500, "mp4", **FRAGMENTS).getvalue()
    site.handlers["live"] = handler = without_a_size(data[: len(data) * 3 // 4], end=False)
    await play(hass, site.url("live"))
    assert handler.requests[-1].transport
    await fill(hass, "blue", duration=60)
    await until(lambda: not any(request.transport for request in handler.requests))


async def test_a_video_that_breaks_off_is_not_started_again(hass, site):
    write_video(path := site.folder / "a", [RED] * 100, "mp4", movflags="faststart")

    async def breaks(request):
        data = path.read_bytes()
        if request.http_range.start:
            raise web.HTTPNotFound
        await (response := web.StreamResponse(headers={"Content-Length": str(len(data))})).prepare(
            request
        )
        await response.write(data[:-1000])
        request.transport.close()
        return response

    site.handlers["a"] = breaks
    await play(hass, site.url("a"))
    await until(lambda: state(hass, PLAYER) == "idle")


async def test_snapshots_stand_in_while_a_stream_is_slow_to_open(hass, nuvoled, door):
    async with (camera := RtspCamera()).serve():
        door.url, camera.color, camera.stalled = camera.url, GREEN, True
        await act(hass, "show_camera", source="camera.door")
        await sees(nuvoled, RED)
        camera.stalled = False
        await sees(nuvoled, GREEN)
        await act(hass, "clear")
