"""A NovaStar wall as a whole."""

import asyncio
from collections.abc import Coroutine, Mapping
from dataclasses import asdict
from typing import Any

from ...errors import LinkError
from ...tasks import Tasks
from ..streams import Endpoint
from .cabinets import Cabinets
from .client import Client
from .codec import Kind, Target
from .controllers import Controllers
from .dimmer import Dimmer
from .flash import save_to_flash
from .function_cards import FunctionCards
from .link import Link
from .scan import scan
from .settings import Settings
from .topology import Topology


class Wall:
    """Everything behind one link, and what it last reported."""

    def __init__(self, endpoint: Endpoint, topology: Topology) -> None:
        self.topology = topology
        self.link = Link(endpoint)
        self._client = client = Client(self.link)
        self.cabinets = Cabinets(client, topology)
        self.controllers = Controllers(client, topology, self.cabinets)
        self.dimmer = Dimmer(self.link, self.cabinets, self.controllers)
        self.settings = Settings(client, self.cabinets)
        self.function_cards = FunctionCards(client, topology)
        self._surveys = Tasks()
        self._one_survey = asyncio.Lock()
        self._saving: asyncio.Task[None] | None = None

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

    async def poll(self) -> None:
        """Read everything, after connecting if need be."""
        await self._survey(self._poll())

    async def _poll(self) -> None:
        async with self._one_survey:
            if not self.link.is_open:
                await self.link.open()
            await self.dimmer.before_poll()
            await self.controllers.poll()
            await self.cabinets.poll(self.dimmer.restore)
            await self.dimmer.poll()
            await self.settings.poll()
            await self.function_cards.poll()

    async def rescan(self) -> Topology:
        """Return what is connected now. New cabinets get the level of the others."""
        return await self._survey(self._rescan())

    async def _rescan(self) -> Topology:
        async with self._one_survey:
            found = await scan(self._client)
            cabinets = Cabinets(self._client, found)
            async with self.link.turn(urgent=True):
                for register, data in self.dimmer.level.writes if self.dimmer.level else ():
                    await cabinets.write_all(register, data)
            return found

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

    async def save_to_flash(self) -> None:
        """Store the cabinets' settings. A second request meanwhile joins the first."""
        if self._saving is None or self._saving.done():
            self._saving = asyncio.create_task(self._save())
        # Nothing may cut short the silence that a save needs.
        await asyncio.shield(self._saving)

    async def _save(self) -> None:
        try:
            async with self.link.turn(urgent=True):
                # A cabinet may have had a power cut since the last poll.
                await self.dimmer.restore()
                await save_to_flash(self._client, self.cabinets, len(self.topology.senders))
        except LinkError:
            # The blackout may have been lifted and not put back.
            self.dimmer.link_lost()
            raise

    async def disconnect(self) -> None:
        """Let go of the link, once any save has ended. The next poll takes it again."""
        await self._surveys.stop()
        await self.dimmer.stop()
        async with self.link.turn(urgent=True):
            await self.link.close()
