"""Every register that we touch. No other address can reach the wire."""

import struct
from collections.abc import Callable
from dataclasses import dataclass, replace

from . import readings
from .auto_brightness import AutoBrightness
from .codec import Kind

S, R, F = Kind.DIRECT, Kind.RECEIVER, Kind.FUNCTION
ON, OFF = 0xFF, 0x00
"""The values of blackout and freeze."""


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
    foreign_bits: int = 0
    """The bits of a one-byte setting that aren't ours: ignored when read, and kept when written."""


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")


def _is_set(data: bytes) -> bool:
    return data[0] != 0


def _identity(data: bytes) -> tuple[int, str]:
    return _number(data[:2]), readings.version(data[2:])


def _words(data: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(data) // 2}H", data)


def _bytes_of(block: Register[bytes]) -> list[Register[int]]:
    """Return the bytes of a block in which each is a setting that can be written alone."""
    return [Register(block.kind, block.address + n, 1, _number) for n in range(block.length)]


# Sending cards
MODEL = Register(S, 0x0000_0002, 2, _number)
RENUMBER = Register(S, 0x0100_0000, 1, bytes)
FACTORY_RESET = Register(S, 0x0100_0002, 1, bytes)
LIGHT_SENSOR = Register(S, 0x0200_000F, 2, readings.illuminance)
INPUT_SIGNAL = Register(S, 0x0200_0017, 1, _is_set)
REDUNDANT_PORTS = Register(S, 0x0200_001E, 1, readings.redundant_ports)
FIRMWARE = Register(S, 0x0410_0004, 4, readings.version)
EDID = Register(S, 0x0800_0000, 128, bytes)
AUTO_BRIGHTNESS = Register(S, 0x0A00_0000, 0x30, AutoBrightness.decode)
AUTO_BRIGHTNESS_SWITCH = Register(S, 0x0A00_0000, 1, bytes)
AUTO_BRIGHTNESS_CURVE = Register(S, 0x0A00_0001, 0x2F, bytes)


def cabinet_positions(port: int, cabinets: range) -> Register[tuple[int, ...]]:
    """Return the part of a port's table that holds x and y of these cabinets."""
    return Register(S, 0x0300_0000 + 0x1000 * port + 4 * cabinets.start, 4 * len(cabinets), _words)


def port_area(port: int, *, first_in_second_table: int) -> Register[tuple[int, ...]]:
    """Return a port's width, height, x and y. Models differ in where the second table begins."""
    if port < first_in_second_table:
        return Register(S, 0x0200_0051 + 9 * port, 8, _words)
    return Register(S, 0x0200_00B1 + 9 * (port - first_in_second_table), 8, _words)


# Video processors. Which model has which is in families.py.
MCTRL_INPUT = Register(S, 0x0200_0023, 1, bytes)
MCTRL_SIGNALS = Register(S, 0x0200_004D, 1, bytes)
NOVAPRO_INPUT = Register(S, 0x0220_0022, 1, bytes)
VX4S_INPUT = Register(S, 0x0220_002D, 1, bytes)
DISPLAY_MODE = Register(S, 0x0220_0050, 1, bytes)
VX4S_PRESET = Register(S, 0x0220_0070, 1, bytes)
LAYERED_DISPLAY_MODE = Register(S, 0x1300_0004, 2, bytes)
VX6S_DISPLAY_MODE = Register(S, 0x1300_0004, 1, bytes)
SOURCES = Register(S, 0x1301_0001, 256, bytes)
PRO_LAYER_SOURCE = Register(S, 0x1302_0000, 2, bytes)
MAIN_LAYER_SOURCE = Register(S, 0x1302_0012, 3, bytes)
LOAD_PRESET = Register(S, 0x1351_0100, 1, bytes)

# Receiving cards
CABINET_IDENTITY = Register(R, 0x0000_0000, 6, _identity)
SAVE = Register(R, 0x0100_0011, 1, bytes)
LEVELS = Register(R, 0x0200_0000, 6, bytes)
GAMMA, BRIGHTNESS, RED, GREEN, BLUE, VIRTUAL_RED = _bytes_of(LEVELS)
CABINET_SIZE = Register(R, 0x0200_0017, 4, _words)
CORRECTION = Register(R, 0x0200_0051, 1, bytes)
CALIBRATION = replace(_bytes_of(CORRECTION)[0], foreign_bits=0b1111_1100)
"""Bit 2 is a flag of NovaLCT's, and the higher ones are reserved."""
DISPLAY = Register(R, 0x0200_0100, 3, bytes)
BLACKOUT, PATTERN, FREEZE = _bytes_of(DISPLAY)
BIT_ERRORS = Register(R, 0x0200_014A, 3, readings.bit_errors)
HAS_ERROR_COUNTER = Register(R, 0x0200_0220, 64, readings.has_error_counter)
GAMMA_TABLES = tuple(
    tuple(Register(R, 0x0500_0000 + 0x200 * color + half, 0x100, _words) for half in (0, 0x100))
    for color in range(3)
)
"""Red, green and blue, each in two halves that fit a request."""
HEALTH = Register(R, 0x0A00_0000, 4, readings.cabinet_health)
HEALTH_WITH_MONITOR = Register(R, 0x0A00_0000, 0x52, readings.cabinet_health)

# Function cards
FUNCTION_MODEL = Register(F, 0x0000_0002, 2, _number)
RELAYS = tuple(Register(F, 0x0500_0010 + relay, 1, lambda data: data[0] == 0) for relay in range(8))
MTH300_QUERY = Register(F, 0x0600_0000, 7, bytes)
MTH300_ANSWER = Register(F, 0x0600_0000, 7, readings.mth300)
NS048C_QUERY = Register(F, 0x0600_0000, 11, bytes)
NS048C_ANSWER = Register(F, 0x0600_0000, 5, readings.ns048c)
