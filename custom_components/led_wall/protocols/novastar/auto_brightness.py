"""The settings with which a controller follows a light sensor by itself."""

import struct
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Self

from .codec import Kind, Target

ENABLE, DISABLE = 0x7D, 0xFF
_MOST_SENSORS = 8
_UNSET = 0xFFFF
_CURVE = struct.Struct("<2H3B")
_SENSOR = struct.Struct("<BBHB")
# Offsets in the block that starts with the switch
_COUNT_AT, _CURVE_AT, _SENSOR_AT = 0x01, 0x05, 0x20

type Sensor = tuple[Target, int]
"""A light sensor: its sending or function card, and its port on that card."""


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


@dataclass(frozen=True, slots=True)
class AutoBrightness:
    """A controller's auto brightness settings."""

    enabled: bool
    curve: Curve | None
    block: str
    """The switch and the settings behind it as they were read, in hex."""

    @classmethod
    def decode(cls, block: bytes) -> Self:
        """Decode the switch and the block behind it."""
        curve = Curve(*_CURVE.unpack_from(block, _CURVE_AT))
        usable = curve.is_valid and 1 <= block[_COUNT_AT] <= _MOST_SENSORS
        # Real controllers also hold undocumented values in the switch. Those mean off.
        return cls(block[0] == ENABLE, curve if usable else None, block.hex())

    def with_curve(self, curve: Curve, sensors: Sequence[Sensor]) -> bytes:
        """Return the settings behind the switch with a new curve.

        If the controller's first chosen sensor is one of `sensors`, keep its choice. Otherwise
        choose `sensors[0]`. Keep every other byte: NovaLCT uses some that are documented as
        reserved.
        """
        block = bytearray.fromhex(self.block)
        _CURVE.pack_into(block, _CURVE_AT, *astuple(curve))
        if not any(_names_first(block, sensor) for sensor in sensors):
            block[_COUNT_AT] = 1
            _SENSOR.pack_into(block, _SENSOR_AT, *_position(sensors[0]))
        return bytes(block[1:])


def _position(sensor: Sensor) -> tuple[int, ...]:
    card, port = sensor
    return card.kind is Kind.DIRECT, card.port, card.board, port


def _names_first(block: bytearray, sensor: Sensor) -> bool:
    """Return whether the block's list of sensors starts with this one."""
    found, position = _SENSOR.unpack_from(block, _SENSOR_AT), _position(sensor)
    # The controller's own sensor needs no address.
    length = 1 if sensor[0].kind is Kind.DIRECT else len(position)
    return 1 <= block[_COUNT_AT] <= _MOST_SENSORS and found[:length] == position[:length]
