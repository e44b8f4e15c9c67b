"""Another program on a NovaStar controller's TCP port, which serves only its newest client."""

import asyncio
from contextlib import closing, suppress

from simulators.novastar import NovaStarSimulator

_SET_BRIGHTNESS = bytes.fromhex("0000 fe ff 01 ff ffff 01 00 01000002 0100")
"""The header of a one-byte write to every cabinet's brightness register."""


class Rival:
    """Connects to a simulator, which drops Home Assistant's link."""

    def __init__(self, sim: NovaStarSimulator) -> None:
        self._sim = sim

    async def take_link(self, seconds: float, request: bytes = b"") -> None:
        """Connect, perhaps send a request, and stay for a while unless the link is taken back."""
        with suppress(ConnectionError, TimeoutError):
            reader, writer = await asyncio.open_connection(self._sim.host, self._sim.port)
            with closing(writer):
                writer.write(request)
                await asyncio.wait_for(reader.read(), seconds)

    async def set_level(self, level: int) -> None:
        """Take the link and set every cabinet's brightness."""
        body = _SET_BRIGHTNESS + bytes([level])
        checksum = (0x5555 + sum(body)).to_bytes(2, "little")
        await self.take_link(0.5, b"\x55\xaa" + body + checksum)
