"""The function cards: their relays, and the sensors on their RS485 ports."""

from dataclasses import dataclass, field

from ...base.errors import DeviceError
from . import registers, rs485
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import Kind, Target
from .readings import Ambient
from .topology import FunctionCard, Topology


@dataclass(slots=True)
class Status:
    """What a function card reports."""

    relays: dict[int, bool] = field(default_factory=dict)
    sensors: dict[int, Ambient] = field(default_factory=dict)
    """By RS485 port. A sensor that doesn't answer has no readings."""


class FunctionCards:
    """Every function card on one link."""

    def __init__(self, client: Client, topology: Topology) -> None:
        self.status: dict[Target, Status] = {}
        """The newest status of each that answers."""
        self._client = client
        self._cards = topology.function_cards
        self._lost: set[Target] = set()

    async def poll(self) -> None:
        """Read each card. If a card is alone on the link, its failure counts as a link failure."""
        for card in self._cards:
            try:
                self.status[card.target] = await self._read(card)
                self._lost.discard(card.target)
            except AbsentError, RefusedError, SilenceError:
                if card.target.kind is Kind.DIRECT:
                    raise
                self.status.pop(card.target, None)
                self._lost.add(card.target)

    async def _read(self, card: FunctionCard) -> Status:
        status = self.status.get(card.target) or Status()
        if card.target.kind is Kind.DIRECT:
            await self._client.check_function_card(card.target)
        elif card.target in self._lost:
            # One timeout is enough to see that it is still gone.
            await self._client.read(registers.FUNCTION_MODEL, card.target, attempts=1)
        for relay, register in enumerate(registers.RELAYS):
            status.relays[relay] = await self._client.read(register, card.target)
        for probe, ports in ((rs485.MTH300, card.mth300), (rs485.NS048C, card.ns048c)):
            for port in ports:
                reading = await probe.measure(self._client, card.target, port)
                status.sensors[port] = reading or Ambient()
        return status

    async def set_relay(self, card: Target, relay: int, *, on: bool) -> None:
        """Switch a relay, and check that it did."""
        register = registers.RELAYS[relay]
        async with self._client.link.turn(urgent=True):
            await self._client.write(register, card, bytes([not on]))
            found = await self._client.read(register, card)
        if status := self.status.get(card):
            status.relays[relay] = found
        if found != on:
            raise DeviceError("relay_not_switched", relay=relay + 1)
