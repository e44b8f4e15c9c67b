"""Videos from web servers that want a login or a signature, or that can't send ranges."""

import asyncio
import hashlib
import io
import threading
import time
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.request import parse_http_list, parse_keqv_list

import numpy as np
import pytest
from PIL import Image

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.playback.clock import Clock
from custom_components.led_wall.playback.content import Movie
from custom_components.led_wall.render import container
from custom_components.led_wall.render.fit import Framing
from custom_components.led_wall.render.remote import Remote
from custom_components.led_wall.render.video import VideoReader
from tests.pixel import videos
from tests.pixel.videos import RtspCamera, write_video

pytestmark = pytest.mark.usefixtures("socket_enabled")

FRAMES = 12
CHALLENGE = 'Digest realm="door", nonce="abc123", qop="auth"'


@pytest.fixture(scope="module")
def clip():
    """An MP4 with its index at the end, too large for FFmpeg's buffer."""
    noise = np.random.default_rng(1).integers(0, 256, (FRAMES, 256, 256, 3), np.uint8)
    return write_video(io.BytesIO(), [*map(Image.fromarray, noise)], "mp4").getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, start = self.server, 0
        server.paths.append(self.path)
        status, headers = 200, dict(server.headers)
        if server.password and not logged_in(self.headers["Authorization"], "GET", server.password):
            status, headers["WWW-Authenticate"] = 401, CHALLENGE
        elif server.ranges:
            status, start = 206, int(self.headers["Range"][6:].partition("-")[0])
            headers["Content-Range"] = f"bytes {start}-{len(server.data) - 1}/{len(server.data)}"
        body = b"" if status == 401 else server.data[start:]
        self.send_response(status)
        for header in (headers | ({"Content-Length": len(body)} if server.sized else {})).items():
            self.send_header(*header)
        with suppress(OSError):
            self.end_headers()
            for offset in range(0, len(body), 4096):
                self.wfile.write(body[offset : offset + 4096])
                time.sleep(server.pause)

    def log_message(self, *args):
        pass


def logged_in(authorization, method, password):
    def md5(*parts):
        return hashlib.md5(":".join(parts).encode(), usedforsecurity=False).hexdigest()

    if not (authorization or "").startswith("Digest "):
        return False
    sent = parse_keqv_list(parse_http_list(authorization[7:]))
    secret, request = md5("admin", "door", password), md5(method, sent["uri"])
    return sent["response"] == md5(secret, "abc123", sent["nc"], sent["cnonce"], "auth", request)


@pytest.fixture
def server(clip):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = False
        server.data, server.paths, server.headers, server.password = clip, [], {}, None
        server.ranges, server.sized, server.pause = False, True, 0
        server.host = f"127.0.0.1:{server.server_port}"
        (thread := threading.Thread(target=server.serve_forever, args=[0.01])).start()
        yield server
        server.shutdown()
        thread.join()


def reader_for(url):
    return VideoReader(Remote(url, None, "", is_camera=False), Framing((32, 32)), 0)


def count_frames(url):
    with closing(reader_for(url)) as reader:
        return len(list(iter(lambda: reader.read(lambda: 0), None)))


def refusal(url):
    with pytest.raises(InputError) as caught:
        count_frames(url)
    return caught.value.key


@pytest.mark.parametrize(
    ("sized", "headers"), [(True, {}), (False, {}), (True, {"Accept-Ranges": "bytes"})]
)
def test_an_index_at_the_end_plays_without_ranges(server, sized, headers):
    server.sized, server.headers = sized, headers
    assert count_frames(f"http://{server.host}/a") == FRAMES


@pytest.mark.parametrize("sized", [True, False])
def test_one_that_is_too_large_to_download_says_why(server, monkeypatch, sized):
    monkeypatch.setattr(container, "MOST_BYTES", 100_000)
    server.sized = sized
    assert refusal(f"http://{server.host}/a") == "video_index_at_end"


def test_one_that_is_too_slow_to_download_says_why(server, monkeypatch):
    monkeypatch.setattr(container, "OPEN_TIMEOUT", 0.2)
    monkeypatch.setattr(container, "DOWNLOAD_SECONDS", 0.2)
    server.pause = 0.02
    assert refusal(f"http://{server.host}/a") == "video_index_at_end"


@pytest.mark.parametrize("ranges", [True, False])
def test_a_file_without_its_index_is_damaged(server, monkeypatch, ranges):
    server.data, server.ranges = server.data.replace(b"moov", b"junk"), ranges
    if ranges:
        monkeypatch.setattr(container, "MOST_BYTES", 100_000)
    assert refusal(f"http://{server.host}/a") == "damaged_video"


@pytest.mark.parametrize("ranges", [True, False])
@pytest.mark.parametrize(
    ("typed", "password"), [("hunter2", "hunter2"), ("a%40b%2Fc+d!", "a@b/c+d!"), ("a@b", "a@b")]
)
def test_digest_authentication(server, ranges, typed, password):
    server.ranges, server.password = ranges, password
    assert count_frames(f"http://admin:{typed}@{server.host}/a?b=%2F") == FRAMES


def test_a_wrong_password_is_not_tried_again(server):
    server.password = "hunter2"
    assert refusal(f"http://admin:wrong@{server.host}/a") == "video_failed"
    assert len(server.paths) == 2


async def test_digest_authentication_over_rtsp(monkeypatch):
    def reply(request, accept=videos._reply):  # noqa: SLF001
        lines = request.decode().split("\r\n")
        headers = dict(line.split(": ", 1) for line in lines[1:] if line)
        if logged_in(headers.get("Authorization"), lines[0].split()[0], "hunter2"):
            return accept(request)
        return (
            f"RTSP/1.0 401 Unauthorized\r\nCSeq: {headers['CSeq']}\r\n"
            f"WWW-Authenticate: {CHALLENGE}\r\n\r\n"
        ).encode()

    def first_frame(url):
        with closing(reader_for(url)) as reader:
            return reader.read(lambda: 0)[1]

    monkeypatch.setattr(videos, "_reply", reply)
    async with RtspCamera().serve() as camera:
        frame = await asyncio.to_thread(first_frame, camera.url)
        assert frame[16, 16].tolist() == pytest.approx([255, 0, 0], abs=4)
        assert await asyncio.to_thread(refusal, camera.url.replace("r2@", "r3@")) == "video_failed"


@pytest.mark.parametrize("ranges", [True, False])
def test_a_signed_url_is_sent_as_typed(server, ranges):
    server.ranges, path = ranges, "/a%2Fb//c%7e.mp4?Credential=x%2Fy%2fz&Signature=a+b%2B%3D~&e="
    assert count_frames(f"http://{server.host}{path}") == FRAMES
    assert set(server.paths) == {path}


async def test_stopping_does_not_wait_for_a_silent_server(monkeypatch):
    monkeypatch.setattr(container, "OPEN_TIMEOUT", 600)
    connections, decoders = asyncio.Queue(), []

    def open_reader():
        decoders.append(threading.current_thread())
        return reader_for(f"rtsp://127.0.0.1:{silent.sockets[0].getsockname()[1]}/")

    async with await asyncio.start_server(
        lambda _, writer: connections.put_nowait(writer), "127.0.0.1"
    ) as silent:
        playing = asyncio.create_task(Movie(open_reader).play(Clock(), lambda _: None))
        with closing(await connections.get()):
            playing.cancel()
            await asyncio.wait([playing], timeout=8)
            assert playing.cancelled()
            assert decoders[0].is_alive()
    await asyncio.to_thread(decoders[0].join)
