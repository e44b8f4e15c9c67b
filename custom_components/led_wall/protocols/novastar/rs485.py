"""The sensors on a function card's four RS485 ports."""

from dataclasses import dataclass

from . import registers
from .client import AbsentError, Client
from .codec import Target
from .readings import Ambient
from .registers import Register

PORTS = range(4)


@dataclass(frozen=True, slots=True)
class Probe:
    """A type of sensor: the card passes our query on, and keeps the answer for us to fetch."""

    query: Register[bytes]
    message: bytes
    answer: Register[Ambient | None]

    async def measure(self, client: Client, card: Target, port: int) -> Ambient | None:
        """Return a measurement, or None if no such sensor answers on this port.

        The four ports share one buffer, so measure one at a time.
        """
        try:
            await client.write(self.query, card, bytes((port, 0, 0, 0)) + self.message)
            return await client.read(self.answer, card)
        except AbsentError:
            return None


MTH300 = Probe(registers.MTH300_QUERY, b"\x55\xaa\x82", registers.MTH300_ANSWER)
NS048C = Probe(registers.NS048C_QUERY, b"\x55\xaa\x01\x02\x80\xff\x81", registers.NS048C_ANSWER)
