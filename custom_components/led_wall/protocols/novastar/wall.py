"""A NovaStar wall as a whole."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from dataclasses import asdict
from typing import Any

from ...errors import LinkError
from ...level import Level
from ...tasks import Tasks
from ..streams import Endpoint
from .cabinets import Cabinets
from .client import Client
from .codec import Kind, Target
from .controllers import Controllers
from .flash import save_to_flash
from .function_cards import FunctionCards
from .link import Link
from .scan import scan
from .screen import NovaStarScreen
from .settings import Settings
from .topology import Topology

type Check = Callable[[], Awaitable[None]]


class Wall:
    """Everything behind one link, and what it last reported."""

    def __init__(self, endpoint: Endpoint, topology: Topology) -> None:
        self.topology = topology
        self.link = Link(endpoint)
        self._client = client = Client(self.link)
        self.cabinets = Cabinets(client, topology)
        self.controllers = Controllers(client, topology, self.cabinets)
        self.screen = NovaStarScreen(self.link, self.cabinets, self.controllers)
        self.settings = Settings(client, self.cabinets)
        self.function_cards = FunctionCards(client, topology)
        self._surveys = Tasks()
        self._one_survey = asyncio.Lock()

    def answers(self, card: Target) -> bool:
        """Return whether a card answered when it was last asked."""
        if card.kind is Kind.RECEIVER:
            return card in self.cabinets.health
        return card in self.controllers.status or card in self.function_cards.status

    def diagnostics(self) -> dict[str, Any]:
        """Return the newest readings."""
        readings: dict[str, Mapping[Target, Any]] = {
            "controllers": self.controllers.status,
            "cabinets": self.cabinets.health,
            "function_cards": self.function_cards.status,
        }
        return {
            name: {target.label: asdict(status) for target, status in cards.items()}
            for name, cards in readings.items()
        } | {
            "offline": [target.label for target in sorted(self.cabinets.offline)],
            "settings": {
                f"{address:08X}": value for address, value in self.settings.values.items()
            },
        }

    async def poll(self, *, correct_level: Check, check_level: Check) -> None:
        """Read everything, after connecting if need be.

        A large wall takes seconds to read, so `correct_level` is awaited as soon as the controller
        or a lost cabinet answers. `check_level` is awaited once the lost cabinets are known.
        """
        await self._survey(self._poll(correct_level, check_level))

    async def _poll(self, correct_level: Check, check_level: Check) -> None:
        async with self._one_survey:
            if not self.link.is_open:
                self.screen.ready = False
                await self.link.open()
            await self.controllers.poll()
            self.screen.ready = True
            if self.topology.cabinets:
                await correct_level()
                await self.cabinets.poll(correct_level)
                await check_level()
                await self.settings.poll()
            await self.function_cards.poll()

    async def rescan(self) -> Topology:
        """Return what is connected now."""
        return await self._survey(self._rescan())

    async def _rescan(self) -> Topology:
        async with self._one_survey:
            return await scan(self._client)

    async def dim_new_cabinets(self, found: Topology, level: Level) -> None:
        """Send the level to every cabinet that a rescan found, if any of them is new."""
        if {new.target for new in found.cabinets} - {old.target for old in self.topology.cabinets}:
            screen = NovaStarScreen(self.link, Cabinets(self._client, found), self.controllers)
            await screen.write_level(level)

    async def _survey[T](self, work: Coroutine[Any, Any, T]) -> T:
        """Run a long read so that `disconnect` can end it."""
        task = self._surveys.start(work)
        try:
            await asyncio.wait([task])
        finally:
            task.cancel()
        if task.cancelled():
            raise LinkError("link_closed")
        return task.result()

    async def save_to_flash(self) -> int:
        """Store the cabinets' settings, and return the brightness that they will start at."""
        return await save_to_flash(self._client, self.cabinets, len(self.topology.senders))

    async def stop_reading(self) -> None:
        """End any poll or scan."""
        await self._surveys.stop()

    async def disconnect(self) -> None:
        """Let go of the link, once any save has ended. The next poll takes it again."""
        await self.stop_reading()
        async with self.link.turn(urgent=True):
            await self.link.close()
