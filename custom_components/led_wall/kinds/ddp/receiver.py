"""A receiver as it is stored, and the limits of a wall of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...base.errors import InputError
from ...common.const import Stored
from ...protocols.ddp.codec import DISPLAY_ID
from ...protocols.display import Size
from ...protocols.placement import CORNERS, LONGEST_SIDE, MOST_PIXELS, Placement
from ...protocols.tiles import Layout, Tile
from .const import CONF_RECEIVERS


@dataclass(frozen=True, kw_only=True, slots=True)
class Receiver:
    """The fields' names are the keys in the entry and in the forms."""

    host: str
    port: int
    width: int
    height: int
    x: int = 0
    y: int = 0
    wiring: str = "rows"
    """`rows`, `columns` or `map`."""
    corner: str = CORNERS[0]
    serpentine: bool = False
    placement: dict[str, Any] | None = None
    """The map, if the wiring is one."""
    start_channel: int = 1
    color_order: str = "rgb"
    rgbw: bool = False
    ddp_id: int = DISPLAY_ID

    @property
    def leds(self) -> int:
        """Return the number of LEDs."""
        return self.width * self.height

    @property
    def end_channel(self) -> int:
        """Return the first channel after its own."""
        return self.start_channel + self.leds * (4 if self.rgbw else 3)

    def tile(self, name: str = "") -> Tile:
        """Return its part of the picture. A map has a size of its own."""
        width, height = self.placement["size"] if self.placement else (self.width, self.height)
        return Tile(name, width, height, self.x, self.y)

    def shape(self) -> Size | Placement:
        """Return the order of its LEDs, or only the size if they run as the picture does."""
        if self.placement:
            return Placement.from_dict(self.placement)
        upright = self.wiring == "columns"
        if not (upright or self.serpentine) and self.corner == CORNERS[0]:
            return self.width, self.height
        length = self.height if upright else self.width
        return Placement.grid(
            self.leds, length, upright=upright, serpentine=self.serpentine, corner=self.corner
        )

    def same_display(self, other: Receiver) -> bool:
        """Return whether both have one host, port and id, and so one row of channels."""
        same_host = self.host.lower() == other.host.lower()
        return same_host and self.port == other.port and self.ddp_id == other.ddp_id

    def shares_channels(self, other: Receiver) -> bool:
        """Return whether both would write to the same LEDs."""
        return (
            self.same_display(other)
            and self.start_channel < other.end_channel
            and other.start_channel < self.end_channel
        )


def stored_receivers(data: Stored) -> list[Receiver]:
    """Return an entry's receivers. An entry of another kind has none."""
    return [Receiver(**stored) for stored in data.get(CONF_RECEIVERS, ())]


def checked_size(width: float, height: float) -> Size:
    """Return a size that a picture can have, or raise InputError."""
    sides_fit = all(1 <= side <= LONGEST_SIDE and side == int(side) for side in (width, height))
    if not sides_fit or width * height > MOST_PIXELS:
        size = f"{width:g} \N{MULTIPLICATION SIGN} {height:g}"
        raise InputError("ddp_size", size=size, side=LONGEST_SIDE, pixels=MOST_PIXELS)
    return int(width), int(height)


def wall_size(receivers: Sequence[Receiver]) -> Size:
    """Return the size of the whole picture. Raise InputError if it is too large or they overlap."""
    tiles = (each.tile(f"{each.host} ({number})") for number, each in enumerate(receivers, 1))
    return checked_size(*Layout(tuple(tiles)).size)
