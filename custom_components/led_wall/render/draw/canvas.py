"""The picture that elements are drawn on, and what was fetched for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from PIL import Image, ImageDraw

from ...protocols.display import Size
from ..fit import BLACK, WHITE, Rgb
from .element import Element

type History = Sequence[tuple[float, float | None]]
"""Pairs of a time (seconds from now, so negative) and the value from then on. None is a gap."""

type Corners = tuple[int, int, int, int]


@dataclass(frozen=True, slots=True)
class Supplies:
    """Files by the name that the payload gives them, and histories by entity and duration."""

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
        self.below_text: int | None = None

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
