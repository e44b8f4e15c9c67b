"""Turn and mirror a video's frames as its track's matrix asks."""

import struct
from dataclasses import dataclass

from av import VideoFrame
from av.sidedata.sidedata import SideDataContainer, Type

from ..protocols.display import Frame, Size


@dataclass(frozen=True, slots=True)
class Orientation:
    """One of the eight ways to lay a frame down: swap its axes, and then reverse either."""

    transposed: bool = False
    mirrored: bool = False
    upside_down: bool = False

    @classmethod
    def of(cls, frame: VideoFrame) -> Orientation:
        """Return the orientation nearest to the frame's display matrix."""
        # `frame.side_data` would make a reference cycle, which keeps the whole frame in memory.
        matrix = SideDataContainer(frame).get(Type.DISPLAYMATRIX)  # type: ignore[call-arg]
        if matrix is None:
            return cls()
        # The stored pixel (x, y) is shown at (ax + cy, bx + dy).
        a, b, _, c, d = struct.unpack_from("5i", bytes(matrix))
        if abs(b) + abs(c) > abs(a) + abs(d):
            return cls(transposed=True, mirrored=c < 0, upside_down=b < 0)
        return cls(mirrored=a < 0, upside_down=d < 0)

    def size(self, size: Size) -> Size:
        """Return the shown size for a stored one, or the reverse."""
        return (size[1], size[0]) if self.transposed else size

    def apply(self, pixels: Frame) -> Frame:
        """Return a view of the pixels as they are shown."""
        if self.transposed:
            pixels = pixels.swapaxes(0, 1)
        return pixels[:: -1 if self.upside_down else 1, :: -1 if self.mirrored else 1]
