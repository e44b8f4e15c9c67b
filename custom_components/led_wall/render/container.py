"""Open a video file or stream, and limit the protocols and formats that FFmpeg may use for it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

import av
from av.container import InputContainer

from ..base.errors import InputError
from .remote import STREAM_SCHEMES, Remote

OPEN_TIMEOUT = 10.0
STALL_TIMEOUT = 5.0

_FORMATS = "mov,matroska,avi,flv,live_flv,ogg,asf,mpeg,mpegts,mpegvideo,h264,hevc,mpjpeg"
# The whitelists also apply to whatever a playlist or a redirect points to.
_FILE_OPTIONS = {"protocol_whitelist": "none", "format_whitelist": _FORMATS}
_URL_OPTIONS = {
    "protocol_whitelist": ",".join(("http", "https", "tcp", "tls", "crypto", *STREAM_SCHEMES)),
    "format_whitelist": f"{_FORMATS},hls,rtsp,rtp,aac,mp3,ac3,webvtt",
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


def open_container(source: Remote | BinaryIO) -> InputContainer:
    """Open a video on the network, or an open file."""
    timeout = (OPEN_TIMEOUT, STALL_TIMEOUT)
    with video_errors():
        if not isinstance(source, Remote):
            return av.open(source, "r", container_options=_FILE_OPTIONS, timeout=timeout)
        try:
            return av.open(source.url, "r", container_options=_options(source), timeout=timeout)
        except av.InvalidDataError, av.EOFError:
            # FFmpeg uses our certificates for an HLS playlist, but not for its segments. We can't
            # fetch those ourselves: with `io_open`, PyAV crashes the process if probing fails.
            if _SECURE_HLS.match(source.url):
                raise InputError("hls_parts") from None
            raise


def _options(source: Remote) -> dict[str, str]:
    options = _URL_OPTIONS | {"tls_verify": "1" if source.ca_file else "0"}
    if source.ca_file:
        options["ca_file"] = source.ca_file
    if source.rtsp_transport:
        options["rtsp_transport"] = source.rtsp_transport
    return options
