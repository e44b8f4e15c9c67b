"""The picture settings that all cabinets share: pattern, freeze, gains, calibration and gamma."""

import asyncio

from ...base.errors import DeviceError
from . import registers
from .cabinets import Cabinets
from .client import Client
from .gamma import write_gamma_tables
from .registers import Register

PATTERNS = {
    0x00: "off",
    0x02: "red",
    0x03: "green",
    0x04: "blue",
    0x05: "white",
    0x06: "horizontal_lines",
    0x07: "vertical_lines",
    0x08: "diagonal_lines",
    0x09: "grey_ramp",
    0x0A: "ageing",
    0x01: "off",  # as NovaLCT writes it
}
CALIBRATIONS = {0b00: "off", 0b01: "color", 0b11: "brightness", 0b10: "off"}

_BLOCKS = (registers.LEVELS, registers.DISPLAY, registers.CORRECTION)


class Settings:
    """One-byte registers, written to every cabinet and read from the first that answers."""

    def __init__(self, client: Client, cabinets: Cabinets) -> None:
        self._client = client
        self._cabinets = cabinets
        self.values: dict[int, int] = {}
        """By address."""
        self._one_change = asyncio.Lock()
        """Held by a change that takes many requests, between which others may use the link."""

    def get(self, register: Register[int]) -> int | None:
        """Return a setting, or None while no cabinet answers."""
        value = self.values.get(register.address)
        return None if value is None else value & ~register.foreign_bits

    async def poll(self) -> None:
        """Read them all."""
        for block in _BLOCKS:
            await self._read(block)

    async def _read(self, block: Register[bytes]) -> None:
        if (data := await self._cabinets.read_one(block)) is None:
            self.values.clear()
        else:
            self.values.update(enumerate(data, block.address))

    async def set(self, register: Register[int], value: int) -> None:
        """Write a setting, and check that a cabinet took it."""
        if register.foreign_bits:
            async with self._one_change:
                await self._write_our_bits(register, value)
                await self._check(register, value)
            return
        async with self._client.link.turn(urgent=True):
            await self._cabinets.write_all(register, bytes([value]))
            await self._check(register, value)

    async def _write_our_bits(self, register: Register[int], value: int) -> None:
        """Read every cabinet first, since the other bits can differ from one to the next."""
        merged = {}
        for cabinet in self._cabinets.online:
            found = await self._client.read(register, cabinet.target)
            merged[cabinet.target] = bytes([found & register.foreign_bits | value])
        # A broadcast may also reach a cabinet that we couldn't read.
        if len(distinct := set(merged.values())) == 1 and not self._cabinets.offline:
            await self._cabinets.write_all(register, distinct.pop())
            return
        for target, data in merged.items():
            await self._client.write(register, target, data)

    async def _check(self, register: Register[int], value: int) -> None:
        await self._read(
            next(block for block in _BLOCKS if 0 <= register.address - block.address < block.length)
        )
        if self.get(register) != value:
            raise DeviceError("not_obeyed")

    async def set_gamma(self, gamma: float) -> None:
        """Write the tables that the picture goes through, and the value that names them."""
        tenths = round(gamma * 10)
        async with self._one_change:
            await write_gamma_tables(self._client, self._cabinets, tenths / 10)
            await self.set(registers.GAMMA, tenths)
