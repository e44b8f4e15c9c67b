"""A panel's subpanels, and their share of a picture."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ...base.errors import InputError
from ..display import Frame
from ..tiles import Layout, Tile, arrange
from .codec import FRAME_OVERHEAD, Description, Plane

_PLANES = {"R": Plane.RED, "G": Plane.GREEN, "B": Plane.BLUE}


@dataclass(frozen=True, slots=True)
class Panel:
    """One device, named by its MAC address."""

    id: str
    rgb: bool
    refresh_rate: int
    subpanels: tuple[Tile, ...]

    @classmethod
    def described(cls, mac: str, description: Description) -> Self:
        """Return the panel behind a scan reply."""
        parts = [Tile(str(index), *size) for index, size in enumerate(description.subpanels)]
        subpanels = arrange(parts, description.per_row)
        return cls(mac, description.rgb, description.refresh_rate, subpanels)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Read what `dataclasses.asdict` made of one."""
        return cls(**{**stored, "subpanels": tuple(Tile(**part) for part in stored["subpanels"])})

    @property
    def tile(self) -> Tile:
        """Return it as one part of a wall."""
        return Tile(self.id, *Layout(self.subpanels).extent)

    def check_size(self, mtu: int) -> None:
        """Refuse a subpanel that doesn't fit one Ethernet frame: the protocol can't split it."""
        for part in self.subpanels:
            if part.width * part.height > (limit := mtu - FRAME_OVERHEAD):
                size = f"{part.width} \N{MULTIPLICATION SIGN} {part.height}"
                raise InputError(
                    "subpanel_too_large", panel=self.id, number=part.id, size=size, limit=limit
                )

    def planes(self, picture: Frame, color_order: str) -> Iterator[tuple[int, Plane, bytes]]:
        """Yield subpanel number, plane and pixels, for a picture from the panel's corner."""
        for index, part in enumerate(self.subpanels):
            pixels = picture[part.y : part.y + part.height, part.x : part.x + part.width]
            if not self.rgb:
                # HSL lightness, like the panels' own tools. A pure blue stays visible.
                red, green, blue = np.moveaxis(pixels, 2, 0).astype(np.uint16)
                ends = np.maximum(np.maximum(red, green), blue) + np.minimum(
                    np.minimum(red, green), blue
                )
                yield index, Plane.GREY, (ends >> 1).astype(np.uint8).tobytes()
                continue
            for plane, color in zip(_PLANES.values(), color_order, strict=True):
                yield index, plane, pixels[..., "RGB".index(color)].tobytes()
