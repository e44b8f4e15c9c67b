"""The settings with which a controller follows a light sensor by itself."""

import struct
from dataclasses import astuple, dataclass
from typing import Self

from .codec import Kind, Target

ENABLE, DISABLE = 0x7D, 0xFF
_MOST_SENSORS = 8
_UNSET = 0xFFFF
_CURVE = struct.Struct("<2H3B")


@dataclass(frozen=True, slots=True)
class Curve:
    """Brightness rises in equal steps between two levels of light."""

    max_lux: int
    min_lux: int
    max_brightness: int
    min_brightness: int
    steps: int

    @property
    def is_valid(self) -> bool:
        """Return whether it rises. A controller that was never set up holds FF or leftovers."""
        rises = self.min_lux < self.max_lux < _UNSET and self.min_brightness <= self.max_brightness
        return rises and self.steps > 0

    def encode(self, sensor_card: Target, sensor_port: int) -> bytes:
        """Return the block behind the switch, for one sensor on a sending or function card."""
        direct = sensor_card.kind is Kind.DIRECT
        curve = b"\x01\xff\xff\xff" + _CURVE.pack(*astuple(self))
        sensor = struct.pack("<BBHB", direct, sensor_card.port, sensor_card.board, sensor_port)
        return (curve.ljust(0x1F, b"\xff") + sensor).ljust(0x2F, b"\xff")


@dataclass(frozen=True, slots=True)
class AutoBrightness:
    """What a controller holds."""

    enabled: bool
    curve: Curve | None
    settings: str
    """The block behind the switch as it was read, in hex."""

    @classmethod
    def decode(cls, block: bytes) -> Self:
        """Decode the switch and the block behind it."""
        curve = Curve(*_CURVE.unpack_from(block, 5))
        usable = curve.is_valid and 1 <= block[1] <= _MOST_SENSORS
        # Controllers in the field hold other values than the two documented, and are off.
        return cls(block[0] == ENABLE, curve if usable else None, block[1:].hex())
