"""Every register that we touch. No other address can reach the wire."""

from collections.abc import Callable
from dataclasses import dataclass

from . import readings
from .codec import Kind

S, R, F = Kind.DIRECT, Kind.RECEIVER, Kind.FUNCTION


@dataclass(frozen=True, slots=True)
class Register[T]:
    """A block that is always read or written whole, from its base.

    Controllers answer a read from inside a block with the block's start, and a write that is one
    byte too long can reach the factory reset.
    """

    kind: Kind
    address: int
    length: int
    decode: Callable[[bytes], T]


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")


def _is_set(data: bytes) -> bool:
    return data[0] != 0


def _identity(data: bytes) -> tuple[int, str]:
    return _number(data[:2]), readings.version(data[2:])


# Sending cards
MODEL = Register(S, 0x0000_0002, 2, _number)
RENUMBER = Register(S, 0x0100_0000, 1, bytes)
LIGHT_SENSOR = Register(S, 0x0200_000F, 2, readings.illuminance)
FIRMWARE = Register(S, 0x0410_0004, 4, readings.version)

# Receiving cards
CABINET_IDENTITY = Register(R, 0x0000_0000, 6, _identity)
BRIGHTNESS = Register(R, 0x0200_0001, 1, _number)
BLACKOUT = Register(R, 0x0200_0100, 1, _is_set)
HEALTH = Register(R, 0x0A00_0000, 4, readings.cabinet_health)
HEALTH_WITH_MONITOR = Register(R, 0x0A00_0000, 0x52, readings.cabinet_health)

# Function cards
FUNCTION_MODEL = Register(F, 0x0000_0002, 2, _number)
RELAYS = tuple(Register(F, 0x0500_0010 + relay, 1, lambda data: data[0] == 0) for relay in range(8))
MTH300_QUERY = Register(F, 0x0600_0000, 7, bytes)
MTH300_ANSWER = Register(F, 0x0600_0000, 7, readings.mth300)
NS048C_QUERY = Register(F, 0x0600_0000, 11, bytes)
NS048C_ANSWER = Register(F, 0x0600_0000, 5, readings.ns048c)
