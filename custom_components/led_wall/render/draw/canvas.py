"""The picture that elements are drawn on, and what was fetched for them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from PIL import Image, ImageDraw

from ...protocols.display import Size
from ..fit import BLACK, WHITE, Rgb
from .element import Element

type History = Sequence[tuple[float, float | None]]
"""Pairs of a time (seconds from now, so negative) and the value from then on. None is a gap."""

type Corners = tuple[int, int, int, int]

_MOST_KEPT_PIXELS = 16_000_000


@dataclass(frozen=True, slots=True)
class Supplies:
    """Files by the name that the payload gives them, and histories by entity and duration.

    Anything whose source is down is absent.
    """

    images: Mapping[str, bytes] = field(default_factory=dict)
    fonts: Mapping[str, bytes] = field(default_factory=dict)
    histories: Mapping[tuple[str, float], History] = field(default_factory=dict)


class Canvas:
    """One drawing in progress."""

    def __init__(self, size: Size, background: Rgb, supplies: Supplies) -> None:
        self.image = Image.new("RGB", size, background)
        self.draw = ImageDraw.Draw(self.image)
        self.width, self.height = size
        self.background = background
        self.supplies = supplies
        red, green, blue = background
        self.ink = BLACK if 3 * red + 6 * green + blue > 1275 else WHITE
        """The default colour: black on a light background, and white on a dark one."""
        self.below: int | None = None
        """The row where the last element ended. Text and lines without `y` go on from there."""
        self._kept: dict[Hashable, Image.Image] = {}

    def once(self, key: Hashable, make: Callable[[], Image.Image]) -> Image.Image:
        """Make a picture, or return it if an earlier element did. The oldest are forgotten."""
        kept = self._kept
        kept[key] = image = kept.pop(key) if key in kept else make()
        while len(kept) > 1 and sum(i.width * i.height for i in kept.values()) > _MOST_KEPT_PIXELS:
            del kept[next(iter(kept))]
        return image

    def point(self, element: Element, x: str = "x", y: str = "y") -> tuple[int, int]:
        """Return a position."""
        return element.pixels(x, self.width), element.pixels(y, self.height)

    def corners(self, element: Element, *, whole_by_default: bool = False) -> Corners:
        """Return a box's left, top, right and bottom pixel, in whichever order they were given."""
        sides = []
        for axis, whole in (("x", self.width), ("y", self.height)):
            start, end = (0, whole - 1) if whole_by_default else (None, None)
            ends = (
                element.pixels(f"{axis}_start", whole, start),
                element.pixels(f"{axis}_end", whole, end),
            )
            # 100 % means the last pixel, or the outline would be off the wall.
            sides.append(sorted(whole - 1 if end == whole else end for end in ends))
        (left, right), (top, bottom) = sides
        return left, top, right, bottom
