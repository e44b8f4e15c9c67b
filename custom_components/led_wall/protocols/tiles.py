"""Where the rectangular parts of a wall sit in its picture."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np

from ..base.errors import InputError
from .display import Frame, Size

ROTATIONS = (0, 90, 180, 270)


@dataclass(frozen=True, slots=True)
class Tile:
    """One module or panel, placed from the top left of the unrotated wall."""

    id: str
    width: int
    height: int
    x: int = 0
    y: int = 0

    def overlaps(self, other: Tile) -> bool:
        """Return whether the two share a pixel."""
        return (
            self.x < other.x + other.width
            and other.x < self.x + self.width
            and self.y < other.y + other.height
            and other.y < self.y + self.height
        )


@dataclass(frozen=True, slots=True)
class Layout:
    """The tiles of a wall, and by how many degrees the picture is turned clockwise on them."""

    tiles: tuple[Tile, ...]
    rotation: int = 0

    def __post_init__(self) -> None:
        if not self.tiles:
            raise InputError("layout_empty")
        for one, other in itertools.combinations(self.tiles, 2):
            if one.id == other.id:
                raise InputError("layout_duplicate", id=one.id)
            # Two tiles in the very same place are the two faces of a sign.
            if one.overlaps(other) and replace(one, id=other.id) != other:
                raise InputError("layout_overlap", id=one.id, other=other.id)

    @property
    def extent(self) -> Size:
        """Return the size that the tiles span."""
        return (
            max(tile.x + tile.width for tile in self.tiles),
            max(tile.y + tile.height for tile in self.tiles),
        )

    @property
    def size(self) -> Size:
        """Return the size of the picture as a viewer sees it."""
        width, height = self.extent
        return (height, width) if self.rotation % 180 else (width, height)

    def orient(self, frame: Frame) -> Frame:
        """Turn a picture to the tiles' own orientation."""
        return np.rot90(frame, -self.rotation // 90) if self.rotation else frame

    def as_dict(self) -> dict[str, Any]:
        """Return the form that is stored."""
        return {"tiles": [asdict(tile) for tile in self.tiles], "rotation": self.rotation}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Read the stored form."""
        return cls(tuple(Tile(**tile) for tile in stored["tiles"]), stored["rotation"])


def arrange(tiles: Sequence[Tile], columns: int) -> tuple[Tile, ...]:
    """Place tiles in rows, left to right and top to bottom."""
    placed = []
    y = 0
    for row in itertools.batched(tiles, columns, strict=False):
        x = 0
        for tile in row:
            placed.append(replace(tile, x=x, y=y))
            x += tile.width
        y += max(tile.height for tile in row)
    return tuple(placed)


def likely_columns(count: int) -> int:
    """Return the columns of the squarest full grid that is no taller than wide."""
    return next(n for n in range(1, count + 1) if count % n == 0 and n * n >= count)
