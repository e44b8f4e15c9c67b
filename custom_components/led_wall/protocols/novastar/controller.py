"""A NovaStar wall as a whole."""

import asyncio
from collections.abc import Coroutine, Mapping
from dataclasses import asdict
from typing import Any, override

from ...base.errors import DeviceError, LinkError
from ...base.level import Level
from ...base.tasks import Tasks
from ..controller import CabinetReading, Check, Controller, RivalError, Snapshot
from ..exchanges import ExchangeLog
from ..streams import Endpoint, TcpPort
from .cabinets import Cabinets
from .client import Client
from .codec import Target
from .flash import save_to_flash
from .function_cards import FunctionCards
from .link import Link
from .processor import Processor
from .scan import scan
from .screen import NovaStarScreen
from .senders import Senders
from .settings import Settings
from .topology import Topology


class NovaStarController(Controller):
    """Everything behind one link, and what it last reported."""

    manufacturer = "NovaStar"
    experimental_bit_errors = True

    def __init__(self, endpoint: Endpoint, topology: Topology) -> None:
        self.topology = topology
        self.model = topology.model_name
        self.firmware = topology.senders[0].firmware if topology.senders else None
        self.expected = [cabinet.info for cabinet in topology.cabinets]
        self.exchanges = ExchangeLog()
        self.link = Link(endpoint, self.exchanges)
        self.link.on_lost = self._link_lost
        self._endpoint = endpoint
        self._client = client = Client(self.link)
        self.cabinets = Cabinets(client, topology)
        self.senders = Senders(client, topology, self.cabinets)
        self.processor = Processor(client, topology, self.cabinets)
        self.screen = NovaStarScreen(self.link, self.cabinets, self.senders, self.processor)
        self.screens = [self.screen] if topology.cabinets else []
        self.settings = Settings(client, self.cabinets)
        self.function_cards = FunctionCards(client, topology)
        self._surveys = Tasks()
        self._one_survey = asyncio.Lock()

    @property
    @override
    def connected(self) -> bool:
        return self.screen.connected

    @override
    def snapshot(self) -> Snapshot:
        readings = {
            target.label: CabinetReading(
                health.temperature,
                health.voltage,
                health.humidity,
                smoke=bool(health.monitor and health.monitor.smoke),
                bit_errors=self.cabinets.bit_errors.counts.get(target),
            )
            for target, health in self.cabinets.health.items()
        }
        return Snapshot(readings, frozenset(target.label for target in self.cabinets.offline))

    @override
    def diagnostics(self) -> dict[str, Any]:
        """Return the newest readings."""
        readings: dict[str, Mapping[Target, Any]] = {
            "controllers": self.senders.status,
            "cabinets": self.cabinets.health,
            "function_cards": self.function_cards.status,
        }
        return {
            name: {target.label: asdict(status) for target, status in cards.items()}
            for name, cards in readings.items()
        } | {
            "offline": [target.label for target in sorted(self.cabinets.offline)],
            "bit_errors": self.cabinets.bit_errors.diagnostics(),
            "processor": self.processor.diagnostics(),
            "settings": {
                f"{address:08X}": value for address, value in self.settings.values.items()
            },
        }

    @override
    async def poll(self, *, correct_level: Check, check_level: Check) -> None:
        await self._survey(self._poll(correct_level, check_level))

    async def _poll(self, correct_level: Check, check_level: Check) -> None:
        async with self._one_survey:
            if not self.link.is_open:
                self.screen.ready = False
                self.processor.ask_again()
                self.cabinets.bit_errors.ask_again()
                await self._open()
            await self.senders.poll()
            await self.processor.poll_display()
            self.screen.ready = True
            if self.topology.cabinets:
                await correct_level()
                await self.cabinets.poll(correct_level)
                await check_level()
                await self.settings.poll()
            await self.processor.poll_inputs()
            await self.function_cards.poll()

    async def _open(self) -> None:
        try:
            await self.link.open()
        except LinkError as err:
            if err.key == "port_busy":
                raise RivalError("port_busy") from err
            raise

    def _link_lost(self, cause: Exception | None) -> None:
        # A controller resets its TCP connection when another client connects. It closes an idle
        # connection normally, so only a reset means a rival.
        reset = cause is not None and isinstance(self._endpoint, TcpPort)
        error: DeviceError = RivalError("link_closed") if reset else LinkError("link_closed")
        if self.on_lost:
            self.on_lost(error)

    async def rescan(self) -> Topology:
        """Return what is connected now."""
        return await self._survey(self._rescan())

    async def _rescan(self) -> Topology:
        async with self._one_survey:
            return await scan(self._client)

    async def dim_new_cabinets(self, found: Topology, level: Level) -> None:
        """Send the level to every cabinet that a rescan found, if any of them is new."""
        if {new.target for new in found.cabinets} - {old.target for old in self.topology.cabinets}:
            screen = NovaStarScreen(
                self.link, Cabinets(self._client, found), self.senders, self.processor
            )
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

    @override
    async def stop_reading(self) -> None:
        await self._surveys.stop()

    @override
    def abandon(self) -> None:
        self.link.abandon()

    @override
    async def disconnect(self) -> None:
        await self.stop_reading()
        # Wait for any save or factory reset, which holds the link until it has ended.
        async with self.link.turn(urgent=True):
            await self.link.close()
