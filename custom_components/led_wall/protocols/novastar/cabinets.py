"""The wall's cabinets as a group: which ones answer, and how they are doing."""

import itertools
from collections.abc import Awaitable, Callable
from typing import Any

from . import registers
from .bit_errors import BitErrors
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import Kind, Target
from .readings import CabinetHealth
from .registers import Register
from .topology import Cabinet, Topology


class Cabinets:
    """Follows the expected set of cabinets from poll to poll."""

    def __init__(self, client: Client, topology: Topology) -> None:
        self.health: dict[Target, CabinetHealth] = {}
        """The newest reading of each cabinet that answers."""
        self.offline: set[Target] = set()
        self.returned: list[str] = []
        """The labels of cabinets that are back, and whose level hasn't been checked since."""
        self.silent_senders: set[int] = set()
        self._client = client
        self._topology = topology
        self._chains = [
            list(chain)
            for _, chain in itertools.groupby(
                topology.cabinets, lambda cabinet: (cabinet.target.sender, cabinet.target.port)
            )
        ]
        self.bit_errors = BitErrors(
            client, [[cabinet.target for cabinet in chain] for chain in self._chains]
        )

    @property
    def online(self) -> list[Cabinet]:
        """Return the cabinets that aren't known to be lost, in wiring order."""
        return [cab for cab in self._topology.cabinets if cab.target not in self.offline]

    def lose_sender(self, sender: int) -> None:
        """Note that a cascaded sending card is gone, and with it its cabinets."""
        self.silent_senders.add(sender)
        self._lose([cab for cab in self._topology.cabinets if cab.target.sender == sender])

    def _lose(self, cabinets: list[Cabinet]) -> None:
        for cabinet in cabinets:
            self.offline.add(cabinet.target)
            self.health.pop(cabinet.target, None)
            self.bit_errors.forget(cabinet.target)

    async def write_all(self, register: Register[Any], data: bytes) -> None:
        """Write to every cabinet on every port of every sending card."""
        async with self._client.link.turn(urgent=True):
            for index, sender in enumerate(self._topology.senders):
                if index in self.silent_senders:
                    continue
                try:
                    await self._client.write(register, sender.cabinets, data)
                except AbsentError:
                    self._lose([cab for cab in self.online if cab.target.sender == index])
                except SilenceError:
                    if not index:
                        raise
                    self.lose_sender(index)

    async def read_one[T](self, register: Register[T]) -> T | None:
        """Read from the first cabinet that is online. None if it doesn't answer."""
        online = self.online
        return await self.read(register, online[0]) if online else None

    async def read[T](self, register: Register[T], cabinet: Cabinet) -> T | None:
        """Read from a cabinet. If it doesn't answer, note it as lost and return None."""
        target = cabinet.target
        try:
            return await self._client.read(
                register, target, attempts=1 if target in self.offline else 2
            )
        except AbsentError, RefusedError:
            pass
        except SilenceError:
            # Blame the cabinet only if the controller still answers. If not, this raises.
            await self._client.read(registers.MODEL, Target(Kind.DIRECT), attempts=1)
        self._lose([cabinet])
        return None

    async def poll(self, on_return: Callable[[], Awaitable[None]]) -> None:
        """Read every cabinet, and await on_return for the first that is back after being lost."""
        any_returned = False
        self.bit_errors.begin_poll(self.offline)
        for chain in self._chains:
            if chain[0].target.sender in self.silent_senders:
                continue
            misses = 0
            for cabinet in chain:
                was_lost = cabinet.target in self.offline
                # A break hides every card behind it, and asking for each costs a full timeout.
                # So count a cabinet as lost without asking after two misses in a row, or after
                # one miss if it was already lost.
                if misses >= (1 if was_lost else 2):
                    self._lose([cabinet])
                    continue
                register = registers.HEALTH_WITH_MONITOR if cabinet.monitor else registers.HEALTH
                if (health := await self.read(register, cabinet)) is None:
                    misses += 1
                    continue
                misses = 0
                self.health[cabinet.target] = health
                self.offline.discard(cabinet.target)
                if was_lost:
                    self.returned.append(cabinet.target.label)
                else:
                    await self.bit_errors.read_if_due(cabinet.target)
                if was_lost and not any_returned:
                    # Don't wait for the end of the poll, which takes seconds on a large wall.
                    any_returned = True
                    await on_return()
