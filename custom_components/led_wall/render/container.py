"""Open a video file or stream, and limit the protocols and formats that FFmpeg may use for it."""

import errno
import io
import itertools
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

import av
from av.container import InputContainer

from ..base.errors import InputError
from .decoder import Packet
from .picture import MOST_BYTES
from .remote import STREAM_SCHEMES, Remote

type Opened = tuple[InputContainer, Iterator[Packet]]
"""A container, and its packets from the first one on."""

OPEN_TIMEOUT = 10.0
STALL_TIMEOUT = 5.0
DOWNLOAD_SECONDS = 20
_PROBE_TIMEOUT = 2.0
_CHUNK_SIZE = 65536
_BOXES_BEFORE_CONTENT = (b"ftyp", b"free", b"skip", b"wide", b"uuid")

_FORMATS = "mov,matroska,avi,flv,live_flv,ogg,asf,mpeg,mpegts,mpegvideo,h264,hevc,mpjpeg"
# The whitelists also apply to whatever a playlist or a redirect points to.
_FILE_OPTIONS = {"protocol_whitelist": "none", "format_whitelist": _FORMATS}
_URL_OPTIONS = {
    "protocol_whitelist": ",".join(("http", "https", "tcp", "tls", "crypto", *STREAM_SCHEMES)),
    # FFmpeg calls Motion JPEG "mjpeg" when its parts are not laid out exactly as "mpjpeg" expects.
    "format_whitelist": f"{_FORMATS},mjpeg,hls,rtsp,rtp,aac,mp3,ac3,webvtt",
    "rtsp_flags": "prefer_tcp",
    "allowed_media_types": "video",
    # By default, FFmpeg analyses a stream for five seconds before it gives the first frame.
    "analyzeduration": "500000",
    "fpsprobesize": "0",
    "live_start_index": "-2",
    # A server drops the connection of a video that is paused.
    "reconnect": "1",
    "reconnect_max_retries": "1",
}
_SECURE_HLS = re.compile(r"https://.*\.m3u8?\b", re.IGNORECASE)


@contextmanager
def video_errors() -> Iterator[None]:
    """Turn FFmpeg's errors into ours. Its own messages hold the URL, with any password."""
    try:
        yield
    except av.ExitError, TimeoutError:
        raise InputError("stream_stalled") from None
    except av.InvalidDataError, av.EOFError, av.ArgumentError:
        raise InputError("damaged_video") from None
    except (av.FFmpegError, OSError) as err:
        raise InputError("video_failed", reason=err.strerror) from None


def open_container(source: Remote | BinaryIO) -> Opened:
    """Open a video on the network, or an open file."""
    with video_errors():
        if not isinstance(source, Remote):
            return _open_file(source)
        try:
            return _open_remote(source)
        except (av.InvalidDataError, av.EOFError, av.ExitError, OSError) as err:
            # FFmpeg uses our certificates for an HLS playlist, but not for its segments. We can't
            # fetch those ourselves: with `io_open`, PyAV crashes the process if probing fails.
            if isinstance(err, av.InvalidDataError | av.EOFError) and _SECURE_HLS.match(source.url):
                raise InputError("hls_parts") from None
            http_camera = source.is_camera and source.url.startswith("http")
            if http_camera and isinstance(err, av.InvalidDataError):
                # Some cameras start Motion JPEG without a boundary. Look for bare JPEGs instead.
                return _open_remote(source, "mjpeg")
            refused = isinstance(err, OSError) and err.errno != errno.EIO
            if refused or not source.is_download or not _needs_whole_download(source):
                raise
        return _open_file(_download(source))


def _open_file(file: BinaryIO) -> Opened:
    container = av.open(
        file, "r", container_options=_FILE_OPTIONS, timeout=(OPEN_TIMEOUT, STALL_TIMEOUT)
    )
    return container, container.demux()


def _open_remote(source: Remote, demuxer: str | None = None) -> Opened:
    timeout = (OPEN_TIMEOUT, STALL_TIMEOUT)
    container = av.open(
        source.url, "r", demuxer, container_options=_options(source), timeout=timeout
    )
    packets = container.demux()
    if not source.is_download or "mp4" not in container.format.name:
        return container, packets
    # FFmpeg reads on to an index at the end, and fails only when it can't go back to the frames.
    try:
        first = list(itertools.islice(packets, 1))
    except av.FFmpegError:
        container.close()
        raise
    return container, itertools.chain(first, packets)


def _open_bytes(source: Remote, timeout: float, offset: int = 0) -> InputContainer:
    """Open a URL so that its packets are plain bytes, with the same login and certificates."""
    options = _options(source) | {
        "format_whitelist": "data",
        "raw_packet_size": str(_CHUNK_SIZE),
        "offset": str(offset),
    }
    return av.open(source.url, "r", "data", container_options=options, timeout=timeout)


def _first_bytes(source: Remote, offset: int) -> bytes:
    with suppress(av.FFmpegError), _open_bytes(source, _PROBE_TIMEOUT, offset) as download:
        return bytes(next(download.demux()))
    return b""


def _needs_whole_download(source: Remote) -> bool:
    """Return whether this is an MP4 with its index at the end, on a server without ranges."""
    head, position = _first_bytes(source, 0), 0
    while (box := head[position + 4 : position + 8]) in _BOXES_BEFORE_CONTENT:
        position += max(8, int.from_bytes(head[position : position + 4]))
    return box == b"mdat" and _first_bytes(source, 4)[:4] != head[4:8]


def _download(source: Remote) -> BinaryIO:
    too_much = InputError("video_index_at_end", limit=MOST_BYTES >> 20, seconds=DOWNLOAD_SECONDS)
    file, deadline = io.BytesIO(), time.monotonic() + DOWNLOAD_SECONDS
    with _open_bytes(source, STALL_TIMEOUT) as download:
        size = max(0, download.size or 0)
        if size > MOST_BYTES:
            raise too_much
        try:
            for packet in download.demux():
                file.write(bytes(packet))
                if file.tell() > MOST_BYTES or time.monotonic() > deadline:
                    raise too_much
        except OSError as err:
            # A download of unknown size ends with EIO.
            if err.errno != errno.EIO or size:
                raise
    file.seek(0)
    return file


def _options(source: Remote) -> dict[str, str]:
    options = _URL_OPTIONS | {"tls_verify": "1" if source.ca_file else "0"}
    if source.ca_file:
        options["ca_file"] = source.ca_file
    if source.rtsp_transport:
        options["rtsp_transport"] = source.rtsp_transport
    return options
