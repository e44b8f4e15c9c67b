"""Entry points to decoders whose libraries take much memory, and are imported on first use.

Importing blocks, so call these functions only in a worker thread, never on the event loop. The rest
of the integration reaches such a library only through this module.
"""

from typing import BinaryIO

from PIL import Image

from .fit import Framing
from .remote import Remote
from .timeline import ResumableReader


def open_video(
    source: Remote | BinaryIO, framing: Framing, frame_interval: float
) -> ResumableReader:
    """Open a video with PyAV."""
    from .video import VideoReader  # noqa: PLC0415

    return VideoReader(source, framing, frame_interval)


def open_heic(data: bytes) -> Image.Image:
    """Open a HEIC photo with PyAV."""
    from .heic import HeicImage  # noqa: PLC0415

    return HeicImage(data)
