"""A cabinet: its receiving card, and perhaps a monitor card."""

import struct
from dataclasses import dataclass, field
from functools import cache

from .card import Blocks, Card, Setting, Switch, climate_bytes, flagged, temperature_bytes

A5S = 0x4508
A5S_PLUS = 0x4621

SAVE = 0x01000011
CLEAR_BIT_ERRORS = 0x01000076
LEVELS = 0x02000000
CALIBRATION = 0x02000051
DISPLAY = 0x02000100
BIT_ERRORS = 0x0200014A
FEATURES = 0x02000220
GAMMA_TABLES = (0x05000000, 0x05000200, 0x05000400)
MONITORING = 0x0A000000
MONITORING_SIZE = 256
GAMMA_TABLE = struct.Struct("<256H")
COUNTING = 0x05
FULL_COUNTER = 0xFFFF


@cache
def _gamma_table(bits: int) -> bytes:
    return GAMMA_TABLE.pack(*(round((2**bits - 1) * (x / 255) ** 2.8) for x in range(256)))


@dataclass
class MonitorCard:
    """A cabinet's optional monitor card. A reading of None has its valid bit clear."""

    temperature: float | None = 31.5
    humidity: float | None = 45
    smoke: bool = False
    fans: list[int | None] = field(default_factory=lambda: [2400] * 4)
    voltages: list[float | None] = field(default_factory=lambda: [5.0] * 9)
    doors_open: list[bool] = field(default_factory=lambda: [False, False])

    def encode(self) -> bytes:
        """Return its part of the monitoring block, offsets 0x20 to 0x41."""
        return bytes(
            [
                0xFF,
                *(1, 0x51),  # model
                *(1, 0, 0, 0),  # firmware
                *temperature_bytes(self.temperature),
                flagged(self.humidity, 1),
                self.smoke,
                *(flagged(rpm, 50) for rpm in self.fans),
                *(flagged(volts, 0.1) for volts in self.voltages),
                *bytes(9),
                self.doors_open[0] | self.doors_open[1] << 1,
            ]
        )


class Cabinet(Card):
    """A cabinet's receiving card. A reading of None has its valid bit clear."""

    gamma = Setting(LEVELS)
    brightness = Setting(LEVELS, 1)
    red = Setting(LEVELS, 2)
    green = Setting(LEVELS, 3)
    blue = Setting(LEVELS, 4)
    virtual_red = Setting(LEVELS, 5)
    calibration = Setting(CALIBRATION)
    """Bit 0 is on or off, bit 1 the type, and bit 2 a flag that NovaLCT sets."""
    blackout = Switch(DISPLAY)
    pattern = Setting(DISPLAY, 1)
    frozen = Switch(DISPLAY, 2)

    def __init__(self, model: int = A5S, gamma_bits: int = 16) -> None:
        super().__init__(
            {
                LEVELS: bytes([28, 255, 255, 255, 255, 255]),
                CALIBRATION: bytes(1),
                DISPLAY: bytes(3),
                **dict.fromkeys(GAMMA_TABLES, _gamma_table(gamma_bits)),
            }
        )
        self.model = model
        self.firmware = (4, 6, 1, 0)
        self.size = (128, 128)
        self.temperature: float | None = 43.0
        self.humidity: float | None = None
        self.voltage: float | None = 4.1
        self.monitor: MonitorCard | None = None
        self.bit_errors = 0
        self.has_features = True
        """Whether it has the register that lists its features."""
        self.has_counter = True
        self.counting = True
        self.counter_junk: bytes | None = None
        """What it sends in place of the counter. If that is empty, the reply has stale bytes."""

    @property
    def gamma_tables(self) -> list[tuple[int, ...]]:
        """The red, green and blue tables."""
        return [GAMMA_TABLE.unpack(self.settings[base]) for base in GAMMA_TABLES]

    @property
    def shows_video(self) -> bool:
        """Whether no blackout, freeze or pattern is set. Patterns 0 and 1 both mean none."""
        return not (self.blackout or self.frozen or self.pattern > 1)

    def power_cycle(self) -> None:
        """Lose what was not saved, and the count of bit errors."""
        super().power_cycle()
        self.bit_errors = 0

    def write(self, address: int, data: bytes) -> None:
        """Write settings, or clear the counter, which also starts it."""
        super().write(address, data)
        if address == CLEAR_BIT_ERRORS and data == bytes([COUNTING]):
            self.bit_errors = 0
            self.counting = True

    def readings(self) -> Blocks:
        """Return identity, size, features, bit errors and the monitoring block."""
        return {
            0x00000000: struct.pack("<H4B", self.model, *self.firmware),
            0x02000017: struct.pack("<2H", *self.size),
            BIT_ERRORS: self._counter(),
            FEATURES: self._features(),
            0x08000004: bytes(self.firmware),
            MONITORING: self._monitoring(),
        }

    def _features(self) -> bytes:
        if not self.has_features:
            return b""
        block = bytearray(64)
        # The other bits stand for features that don't matter here.
        block[2] = 0xFD
        if self.has_counter:
            block[2] |= 0x02
        return bytes(block)

    def _counter(self) -> bytes:
        if self.counter_junk is not None:
            return self.counter_junk
        if not self.has_counter:
            return b""
        status = COUNTING if self.counting else 0
        return struct.pack("<BH", status, min(self.bit_errors, FULL_COUNTER))

    def _monitoring(self) -> bytearray:
        block = bytearray(MONITORING_SIZE)
        block[:4] = climate_bytes(self.temperature, self.humidity, self.voltage)
        if self.model == A5S_PLUS:
            # Its module data looks like valid readings, and like a flag at 0x20.
            block[0x0A:] = b"\x80\xb3" * ((MONITORING_SIZE - 0x0A) // 2)
        if self.monitor:
            block[0x20:0x42] = self.monitor.encode()
        return block
