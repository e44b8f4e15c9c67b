"""Brightness and blackout of the whole wall."""

from dataclasses import dataclass

from ...errors import DeviceError
from . import registers
from .cabinets import Cabinets
from .link import Link

_UNKNOWN_BRIGHTNESS = 26
"""For switching on a wall whose level we never saw. Too dark is the safe mistake."""


@dataclass(frozen=True, slots=True)
class Level:
    """What the cabinets' brightness and blackout registers hold."""

    brightness: int
    blackout: bool

    @property
    def is_on(self) -> bool:
        """Return whether the wall gives light."""
        return self.brightness > 0 and not self.blackout


class Dimmer:
    """Sets the level, and follows what the wall reports."""

    def __init__(self, link: Link, cabinets: Cabinets) -> None:
        self.level: Level | None = None
        self._link = link
        self._cabinets = cabinets

    async def set(self, *, on: bool, brightness: int | None = None) -> None:
        """Switch or dim. Without a brightness, the wall keeps its own."""
        async with self._link.turn(urgent=True):
            kept = self.level.brightness if self.level else 0
            await self._apply(Level(brightness or kept or _UNKNOWN_BRIGHTNESS, not on))

    async def _apply(self, level: Level) -> None:
        self.level = level
        # The controller acknowledges a broadcast whether or not any cabinet obeyed.
        for _ in range(2):
            await self._write(level)
            if await self._read() in (level, None):
                return
        raise DeviceError("not_obeyed")

    async def _write(self, level: Level) -> None:
        writes = [
            (registers.BRIGHTNESS, bytes([level.brightness])),
            (registers.BLACKOUT, b"\xff" if level.blackout else b"\0"),
        ]
        # Always in the order that can't flash the wall.
        for register, data in reversed(writes) if level.blackout else writes:
            await self._cabinets.write_all(register, data)

    async def _read(self) -> Level | None:
        if (brightness := await self._cabinets.read_one(registers.BRIGHTNESS)) is None:
            return None
        blackout = await self._cabinets.read_one(registers.BLACKOUT)
        return None if blackout is None else Level(brightness, blackout)

    async def restore(self) -> None:
        """Write the level again, for cabinets that have lost it."""
        if self.level:
            await self._write(self.level)

    async def poll(self) -> None:
        """Adopt the wall's level."""
        known = self.level
        found = await self._read()
        if found and self.level is known:
            self.level = found
