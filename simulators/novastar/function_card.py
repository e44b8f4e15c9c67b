"""An MFN300 function card and the sensors on its RS485 ports."""

import struct
from dataclasses import dataclass

from .card import Blocks, Card, climate_bytes, flagged

MFN300 = 0x8101
RELAYS = 0x05000010
RS485 = 0x06000000
RS485_RESULT_SIZE = 16


@dataclass
class Mth300:
    """A temperature and humidity sensor."""

    temperature: float | None = 29.3
    humidity: float | None = 40

    def answer(self, command: bytes) -> bytes:
        """Return its reply, which is empty for another sensor's command."""
        if command != b"\x55\xaa\x82":
            return b""
        # Its encoding below 0 °C is unknown. Two's complement gives an implausibly hot reading.
        word = 0 if self.temperature is None else 0x8000 | round(self.temperature * 10) & 0x7FFF
        body = struct.pack("<BHB", 0x82, word, flagged(self.humidity, 1))
        return b"\xaa\x55" + body + bytes([sum(body) & 0xFF])


@dataclass
class Ns048c:
    """A light sensor."""

    lux: float | None = 190

    def answer(self, command: bytes) -> bytes:
        """Return its reply, which is empty for another sensor's command."""
        if command != b"\x55\xaa\x01\x02\x80\xff\x81":
            return b""
        body = struct.pack(">BH", 2, flagged(self.lux, 2, bits=15))
        return b"\x01" + body + bytes([sum(body) & 0xFF])


class FunctionCard(Card):
    """Eight relays, and `sensors` by RS485 port (0 to 3)."""

    def __init__(self, sensors: dict[int, Mth300 | Ns048c] | None = None) -> None:
        super().__init__({RELAYS: bytes([1] * 8)})
        self.model = MFN300
        self.sensors = sensors or {}
        self.temperature: float | None = 30.0
        self.humidity: float | None = 35
        self.voltage: float | None = 5.0
        self._result = b""

    @property
    def relays(self) -> tuple[bool, ...]:
        """Whether each relay is on, which the register holds as 0."""
        return tuple(byte == 0 for byte in self.settings[RELAYS])

    def set_relay(self, index: int, *, on: bool) -> None:
        """Switch a relay, as another tool would."""
        self.settings[RELAYS][index] = not on

    def readings(self) -> Blocks:
        """Return identity, its own sensors and the last RS485 result."""
        return {
            0x00000002: struct.pack("<H", self.model),
            0x04000000: climate_bytes(self.temperature, self.humidity, self.voltage),
            RS485: self._result.ljust(RS485_RESULT_SIZE, b"\0"),
        }

    def write(self, address: int, data: bytes) -> None:
        """Switch relays, or pass a command on to a sensor."""
        super().write(address, data)
        if address == RS485 and data:
            sensor = self.sensors.get(data[0])
            self._result = sensor.answer(data[4:]) if sensor else b""
