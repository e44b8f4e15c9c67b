"""Open a video file or stream, with the decoder's reach limited to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

import av
from av.container import InputContainer

from ..errors import InputError

OPEN_TIMEOUT = 10.0
STALL_TIMEOUT = 5.0
STREAM_SCHEMES = ("rtsp", "rtsps", "rtmp", "rtmps", "srt", "udp", "rtp")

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


def open_container(source: str | BinaryIO) -> InputContainer:
    """Open a network URL or an open file."""
    with video_errors():
        return av.open(
            source,
            "r",
            container_options=_URL_OPTIONS if isinstance(source, str) else _FILE_OPTIONS,
            timeout=(OPEN_TIMEOUT, STALL_TIMEOUT),
        )
