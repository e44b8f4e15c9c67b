"""Where a video on the network is, and how to connect to it."""

from dataclasses import dataclass

STREAM_SCHEMES = ("rtsp", "rtsps", "rtmp", "rtmps", "udp", "rtp")


@dataclass(frozen=True, slots=True)
class Remote:
    """A video on the network."""

    url: str
    ca_file: str | None
    """The certificates to trust, or None to skip the check. FFmpeg's default file may not exist."""
    rtsp_transport: str
    is_camera: bool

    @property
    def is_download(self) -> bool:
        """Whether it may be a file on a web server."""
        return self.url.startswith("http") and not self.is_camera
