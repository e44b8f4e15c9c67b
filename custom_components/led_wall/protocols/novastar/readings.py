"""Decode what the cards measure. A reading whose valid bit is clear is None."""

from dataclasses import dataclass

_VALID = 0x80
_MONITOR_PRESENT = 0xFF
_HOTTEST_PLAUSIBLE = 125
_COUNTING = 0x05


@dataclass(frozen=True, slots=True)
class MonitorCard:
    """The optional monitor card of a cabinet."""

    model: int
    firmware: str
    temperature: float | None
    humidity: float | None
    smoke: bool
    fans: tuple[float | None, ...]
    voltages: tuple[float | None, ...]
    """The card's own supply, then the eight that it watches."""
    doors: tuple[bool, bool]


@dataclass(frozen=True, slots=True)
class CabinetHealth:
    """What a receiving card reports."""

    temperature: float | None
    humidity: float | None
    voltage: float | None
    monitor: MonitorCard | None


@dataclass(frozen=True, slots=True)
class Ambient:
    """What a sensor on a function card's RS485 port reports."""

    temperature: float | None = None
    humidity: float | None = None
    illuminance: int | None = None


def _scaled(byte: int, unit: float) -> float | None:
    return round((byte & 0x7F) * unit, 1) if byte & _VALID else None


def _temperature(flags: int, halves: int) -> float | None:
    if not flags & _VALID:
        return None
    return (-halves if flags & 1 else halves) / 2


def _word(high: int, low: int) -> int | None:
    return (high & 0x7F) << 8 | low if high & _VALID else None


def cabinet_health(block: bytes) -> CabinetHealth:
    """Decode the monitoring block, or just its first four bytes."""
    monitor = None
    # Other values don't mean a monitor card: A5s Plus cabinets keep module data here.
    if len(block) > 0x41 and block[0x20] == _MONITOR_PRESENT:
        monitor = MonitorCard(
            model=int.from_bytes(block[0x21:0x23], "little"),
            firmware=version(block[0x23:0x27]),
            temperature=_temperature(block[0x27], block[0x28]),
            humidity=_scaled(block[0x29], 1),
            smoke=bool(block[0x2A] & 1),
            fans=tuple(_scaled(byte, 50) for byte in block[0x2B:0x2F]),
            voltages=tuple(_scaled(byte, 0.1) for byte in block[0x2F:0x38]),
            doors=(bool(block[0x41] & 1), bool(block[0x41] & 2)),
        )
    temperature = _temperature(block[0], block[1])
    return CabinetHealth(temperature, _scaled(block[2], 1), _scaled(block[3], 0.1), monitor)


def has_error_counter(features: bytes) -> bool:
    """Return whether a receiving card lists the counter of bit errors among its features."""
    return bool(features[2] & 0x02)


def bit_errors(data: bytes) -> int | None:
    """Decode the counter of bit errors. None if it isn't counting, or if the bytes are junk."""
    if data[0] != _COUNTING:
        return None
    return int.from_bytes(data[1:], "little")


def illuminance(data: bytes) -> int | None:
    """Decode a light sensor's value, low byte first, in steps of 2 lux."""
    steps = _word(data[1], data[0])
    return None if steps is None else steps * 2


def mth300(data: bytes) -> Ambient | None:
    """Decode an MTH300's answer. None means that no MTH300 wrote these bytes."""
    if data[:3] != b"\xaa\x55\x82" or sum(data[2:6]) & 0xFF != data[6]:
        return None
    tenths = _word(data[4], data[3])
    # Its encoding below 0 °C is unknown, but any would decode as an implausibly high temperature.
    plausible = tenths is not None and tenths <= _HOTTEST_PLAUSIBLE * 10
    return Ambient(
        temperature=tenths / 10 if tenths is not None and plausible else None,
        humidity=_scaled(data[5], 1),
    )


def ns048c(data: bytes) -> Ambient | None:
    """Decode an NS048C's answer. None means that no NS048C wrote these bytes."""
    if data[:2] != b"\x01\x02" or sum(data[1:4]) & 0xFF != data[4]:
        return None
    return Ambient(illuminance=illuminance(bytes((data[3], data[2]))))


def redundant_ports(data: bytes) -> tuple[int, ...]:
    """Return which of the first four ports are working as a backup."""
    return tuple(port for port in range(4) if data[0] >> 2 * port & 0b11 == 0b10)


def version(data: bytes) -> str:
    """Decode a four-part version number."""
    return ".".join(map(str, data))
