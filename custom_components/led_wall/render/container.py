"""Open a video file or stream, with the decoder's reach limited to it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import BinaryIO

import av
from av.container import InputContainer

from ..errors import InputError
from .hls import Fetcher

OPEN_TIMEOUT = 10.0
STALL_TIMEOUT = 5.0
STREAM_SCHEMES = ("rtsp", "rtsps", "rtmp", "rtmps", "udp", "rtp")

_FORMATS = "mov,matroska,avi,flv,live_flv,ogg,asf,mpeg,mpegts,mpegvideo,h264,hevc,mpjpeg"
# The lists hold for whatever a playlist or a redirection names, too.
_FILE_OPTIONS = {"protocol_whitelist": "none", "format_whitelist": _FORMATS}
_URL_OPTIONS = {
    "protocol_whitelist": ",".join(("http", "https", "tcp", "tls", "crypto", *STREAM_SCHEMES)),
    "format_whitelist": f"{_FORMATS},hls,rtsp,rtp,aac,mp3,ac3,webvtt",
    "rtsp_flags": "prefer_tcp",
    "allowed_media_types": "video",
    # Left alone, FFmpeg studies a stream for five seconds before it gives the first frame.
    "analyzeduration": "500000",
    "fpsprobesize": "0",
    "live_start_index": "-2",
    # A server drops the connection of a video that is paused.
    "reconnect": "1",
    "reconnect_max_retries": "1",
}
_HLS = re.compile(r"https?://.*\.m3u8?\b", re.IGNORECASE)
# Both need a connection of FFmpeg's own.
_HLS_OPTIONS = _URL_OPTIONS | {"http_persistent": "0", "http_multiple": "0"}


@dataclass(frozen=True, slots=True)
class Remote:
    """A video on the network."""

    url: str
    authorities: str | None
    """The file of certificates to trust, or None to check nothing. FFmpeg's own may not exist."""
    rtsp_transport: str | None = None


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


def open_container(source: Remote | BinaryIO) -> InputContainer:
    """Open a video on the network, or an open file."""
    timeout = (OPEN_TIMEOUT, STALL_TIMEOUT)
    with video_errors():
        if not isinstance(source, Remote):
            return av.open(source, "r", container_options=_FILE_OPTIONS, timeout=timeout)
        if _HLS.match(source.url):
            return _open_hls(source, timeout)
        options = _URL_OPTIONS | (
            {"tls_verify": "1", "ca_file": source.authorities}
            if source.authorities
            else {"tls_verify": "0"}
        )
        if source.rtsp_transport:
            options["rtsp_transport"] = source.rtsp_transport
        return av.open(source.url, "r", container_options=options, timeout=timeout)


def _open_hls(source: Remote, timeout: tuple[float, float]) -> InputContainer:
    parts = Fetcher(source.authorities, STALL_TIMEOUT)
    try:
        return av.open(
            source.url,
            "r",
            "hls",
            container_options=_HLS_OPTIONS,
            timeout=timeout,
            io_open=parts.open,
        )
    except av.FFmpegError:
        if parts.failure:
            raise InputError("video_failed", reason=parts.failure) from None
        raise
