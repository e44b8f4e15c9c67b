"""Complete a JPEG that lacks only its end marker, as some cameras send it."""

import hashlib
import io
import re

from PIL import Image

from ..base.errors import InputError

END_MARKER = b"\xff\xd9"
_RESTART_MARKERS = [bytes((0xFF, 0xD0 + number)) for number in range(8)]
_START_OF_SCAN = b"\xff\xda"
_COEFFICIENTS = 64
_FILLERS = (bytes(64), bytes(range(0x95, 0xD5)))


def with_end_marker(data: bytes) -> bytes:
    """Return the file with its end marker, or refuse it if part of the picture is missing too.

    Given an end marker, the decoder silently makes up what is missing. So decode the file with two
    different fillers before the marker: only a whole picture comes out the same both times.
    """
    data = data.removesuffix(b"\xff")
    # A file that is cut just before a restart marker reads no filler until it has found that one.
    endings = (filler.join([b"", *_RESTART_MARKERS, END_MARKER]) for filler in _FILLERS)
    if not _has_every_scan(data) or len({_digest(data + ending) for ending in endings}) > 1:
        raise InputError("damaged_picture")
    return data + END_MARKER


def _has_every_scan(data: bytes) -> bool:
    """Return whether the scans reach each coefficient's last bit. A cut may fall between two."""
    with Image.open(file := io.BytesIO(data), formats=["JPEG"]) as image:
        # Pillow stops after the first scan's header. Any scans before that are a thumbnail's.
        first, channels = data.rindex(_START_OF_SCAN, 0, file.tell()), len(image.getbands())
    finished: set[tuple[int, int]] = set()
    for scan in re.compile(_START_OF_SCAN + b"\0(.)", re.DOTALL).finditer(data, first):
        length = ord(scan[1]) - 2
        if len(header := data[scan.end() : scan.end() + length]) < length:
            return False
        low, high, bits = header[-3:]
        if bits & 15 == 0:
            finished |= {(part, at) for part in header[1:-3:2] for at in range(low, high + 1)}
    return len(finished) == channels * _COEFFICIENTS


def _digest(data: bytes) -> bytes:
    with Image.open(io.BytesIO(data), formats=["JPEG"]) as image:
        # A progressive file ends with the fine detail, which shows only at full size.
        if not image.info.get("progressive"):
            image.draft(None, (1, 1))
        return hashlib.sha256(image.tobytes()).digest()
