"""What every kind of card has: registers, some of which are kept in flash."""

from collections.abc import Mapping

type Blocks = Mapping[int, bytes | bytearray]


def overlay(target: bytearray, target_address: int, source: bytes | bytearray, at: int) -> None:
    """Copy the part of `source`, which lies at address `at`, that overlaps `target`."""
    start = max(target_address, at)
    end = min(target_address + len(target), at + len(source))
    if start < end:
        target[start - target_address : end - target_address] = source[start - at : end - at]


def flagged(value: float | None, unit: float, bits: int = 7) -> int:
    """Encode a reading under its valid bit. None clears the bit."""
    return 0 if value is None else 1 << bits | min(round(value / unit), (1 << bits) - 1)


def temperature_bytes(celsius: float | None) -> bytes:
    """Encode flags (valid, negative) and a magnitude in half degrees."""
    if celsius is None:
        return bytes(2)
    return bytes([0x80 | (celsius < 0), min(round(abs(celsius) * 2), 255)])


def climate_bytes(celsius: float | None, humidity: float | None, volts: float | None) -> bytes:
    """Encode a card's own sensors."""
    return temperature_bytes(celsius) + bytes([flagged(humidity, 1), flagged(volts, 0.1)])


class Card:
    """Writable blocks by base address: `settings` now, and `stored` for the next power-up."""

    def __init__(self, defaults: Blocks) -> None:
        self.online = True
        self.ignores_broadcasts = False
        self.flash_writes = 0
        self.stored = {base: bytes(block) for base, block in defaults.items()}
        self.settings: dict[int, bytearray] = {}
        self.power_cycle()

    def power_cycle(self) -> None:
        """Lose every setting that was not saved."""
        self.settings = {base: bytearray(block) for base, block in self.stored.items()}

    def save(self) -> None:
        """Store the settings in flash."""
        self.stored = {base: bytes(block) for base, block in self.settings.items()}
        self.flash_writes += 1

    def readings(self) -> Blocks:
        """Return the read-only blocks."""
        return {}

    def read_into(self, buffer: bytearray, address: int) -> None:
        """Fill the buffer, leaving it as it was wherever no register exists."""
        for base, block in (*self.settings.items(), *self.readings().items()):
            overlay(buffer, address, block, base)

    def write(self, address: int, data: bytes) -> None:
        """Write to whichever settings the bytes cover."""
        for base, block in self.settings.items():
            overlay(block, base, data, address)


class Setting:
    """One writable byte of a card, as an attribute."""

    def __init__(self, base: int, offset: int = 0) -> None:
        self._base = base
        self._offset = offset

    def __get__(self, card: Card, owner: type) -> int:
        return card.settings[self._base][self._offset]

    def __set__(self, card: Card, value: int) -> None:
        card.settings[self._base][self._offset] = value


class Switch:
    """A byte that is on at one value only, as a boolean attribute."""

    def __init__(self, base: int, offset: int = 0, *, on: int = 0xFF, off: int = 0) -> None:
        self._byte = Setting(base, offset)
        self._on = on
        self._off = off

    def __get__(self, card: Card, owner: type) -> bool:
        return self._byte.__get__(card, owner) == self._on

    def __set__(self, card: Card, value: bool) -> None:  # noqa: FBT001
        self._byte.__set__(card, self._on if value else self._off)
