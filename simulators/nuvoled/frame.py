"""Rebuild a picture from its packets."""

import io
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from PIL import Image

type Picture = NDArray[np.uint8]

BGR888, JPEG, RGB565 = 10, 20, 30
PACKET_SIZE = 1440


def black(width: int, height: int) -> Picture:
    """Return a black picture."""
    return np.zeros((height, width, 3), np.uint8)


def paste(target: Picture, source: Picture, x: int = 0, y: int = 0) -> None:
    """Copy as much of the source as fits."""
    area = target[y : y + source.shape[0], x : x + source.shape[1]]
    area[:] = source[: area.shape[0], : area.shape[1]]


@dataclass
class Frame:
    """The packets of one picture, by index."""

    count: int
    pixel_format: int
    total: int
    packets: dict[int, bytes] = field(default_factory=dict)

    @property
    def missing(self) -> list[int]:
        """The indexes that have not arrived."""
        return [index for index in range(self.total) if index not in self.packets]

    def decode(self, width: int, height: int) -> Picture:
        """Return a whole frame as RGB. Raise ValueError unless it is a picture of this size."""
        parts = [self.packets[index] for index in range(self.total)]
        if any(len(part) != PACKET_SIZE for part in parts[:-1]):
            raise ValueError("a packet before the last is short")
        data = b"".join(parts)
        if self.pixel_format == JPEG:
            return _decode_jpeg(data, width, height)
        if self.pixel_format not in (BGR888, RGB565):
            raise ValueError(f"unknown pixel format {self.pixel_format}")
        size = width * height * (3 if self.pixel_format == BGR888 else 2)
        if not size <= len(data) <= size + PACKET_SIZE:
            raise ValueError(f"{len(data)} bytes for a picture of {size}")
        if self.pixel_format == BGR888:
            return np.frombuffer(data, np.uint8, size).reshape(height, width, 3)[..., ::-1]
        words = np.frombuffer(data, "<u2", size // 2).reshape(height, width)
        red, green, blue = words >> 11, words >> 5 & 63, words & 31
        channels = (red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2)
        return np.dstack(channels).astype(np.uint8)


def _decode_jpeg(data: bytes, width: int, height: int) -> Picture:
    try:
        with Image.open(io.BytesIO(data), formats=["JPEG"]) as image:
            if image.size != (width, height) or image.info.get("progressive"):
                raise ValueError(f"not a baseline JPEG of {width}x{height}")
            return np.asarray(image.convert("RGB"))
    except (OSError, Image.DecompressionBombError) as err:
        raise ValueError("unreadable JPEG") from err
