"""A COEX controller: its polls, which cabinets are lost, and changes to its layout."""

import asyncio
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any, override

from ...base.errors import DeviceError, LinkError
from ...base.tasks import Tasks
from ..controller import CabinetReading, Check, Controller, LockedError, Snapshot
from . import codec
from .api import Api, now
from .layout import Layout
from .screen import CoexScreen
from .survey import Survey


class CoexController(Controller):
    """Reads a controller whole at each poll."""

    manufacturer = "NovaStar"
    screens: list[CoexScreen]
    on_layout: Callable[[Layout], None] | None = None
    """Called when the controller's layout has changed."""

    def __init__(self, api: Api, layout: Layout, identity: str | None) -> None:
        self.model, self.firmware, self.expected = layout.model, layout.firmware, layout.cabinets
        self.layout = layout
        self.survey = Survey()
        self.screens = [
            CoexScreen(api, self.survey, each, lambda: self._linked, self._doubt_all)
            for each in layout.screens
        ]
        self._api = api
        self._identity = identity
        self._linked = False
        self._locked = False
        self._last_layout = layout
        self._snapshot = Snapshot()
        self._polls = Tasks()

    @property
    @override
    def connected(self) -> bool:
        return self._linked

    @override
    async def poll(self, *, correct_level: Check, check_level: Check) -> None:
        # One reply tells of all cabinets, so there is no earlier moment for `correct_level`.
        task = self._polls.start(self._poll(check_level))
        try:
            await asyncio.wait([task])
        finally:
            task.cancel()
        if task.cancelled():
            raise LinkError("link_closed")
        self._locked = isinstance(task.exception(), LockedError)
        task.result()

    async def _poll(self, check_level: Check) -> None:
        survey = self.survey
        await self._identify()
        await survey.read_screens(self._api)
        began = now()
        survey.cabinets = await self._api.get(codec.CABINETS)
        self._linked = True
        for screen in self.screens:
            screen.polled(began)
        await check_level()
        await survey.read_details(self._api)
        self._snapshot = self._take_snapshot()
        # Two polls must agree, so that one partial reply removes no cabinet.
        layout = self.layout.following(survey)
        if layout != self.layout and layout == self._last_layout and self.on_layout:
            self.on_layout(layout)
        self._last_layout = layout

    async def _identify(self) -> None:
        """Make sure that this is our controller, and notice if it has restarted."""
        before = self.survey.hardware
        found = await self._api.get_or(codec.HARDWARE, before)
        if self._identity and found.identity not in (None, self._identity):
            raise DeviceError("coex_other_controller")
        self.survey.hardware = found
        if found.uptime is not None and found.uptime < (before.uptime or 0):
            self._doubt_all()

    def _doubt_all(self) -> None:
        """Distrust every screen's level: a restart, or one screen's preset, may change them all."""
        for screen in self.screens:
            screen.doubt()

    def _places(self) -> Iterator[tuple[str, codec.Place]]:
        """Return the expected cabinets that the controller has a place for."""
        places = {
            label: place
            for setup in self.survey.screens.values()
            for label, place in setup.places.items()
        }
        return ((each.label, places[each.label]) for each in self.expected if each.label in places)

    def _take_snapshot(self) -> Snapshot:
        survey = self.survey
        readings = {
            label: survey.monitor.readings.get(place.id) or CabinetReading()
            for label, place in self._places()
            if place.id in survey.cabinets
        }
        lost = frozenset(each.label for each in self.expected if each.label not in readings)
        return Snapshot(readings, lost)

    @override
    def snapshot(self) -> Snapshot:
        return self._snapshot

    @property
    def cabinets_on_backup(self) -> int | None:
        """Return how many of the connected cabinets the backup cable feeds."""
        on_backup = self.survey.monitor.on_backup
        known = on_backup.keys() & self.survey.cabinets.keys()
        return sum(on_backup[cabinet] for cabinet in known) if known else None

    @property
    def ports_down(self) -> list[str] | None:
        """Return the ports that should feed cabinets, and have no link. Spare ports don't count."""
        links = self.survey.monitor.links
        used = sorted({place.output for _, place in self._places()} & links.keys())
        return [codec.port_label(each) for each in used if not links[each]] if used else None

    @override
    def abandon(self) -> None:
        # VMP's lock may stop reads too. A command should then name the lock, and not wait silently.
        self._linked &= self._locked

    @override
    async def stop_reading(self) -> None:
        await self._polls.stop()

    @override
    async def disconnect(self) -> None:
        self._linked = False
        await self._polls.stop()

    @override
    def diagnostics(self) -> dict[str, Any]:
        # A cabinet's ID holds half of the controller's MAC address, so cabinets go by label.
        survey, monitor = self.survey, self.survey.monitor
        return {
            "uptime": survey.hardware.uptime,
            "screens": [
                asdict(screen.settings.picture)
                | {"modes": sorted(mode.name for mode in screen.settings.modes)}
                for screen in self.screens
            ],
            "sources": [asdict(source) for source in survey.sources.values()],
            "mainboard": [monitor.temperature, monitor.voltage],
            "fans": dict(monitor.fans),
            "backup": monitor.backup,
            "ports_down": self.ports_down,
            "readings": {label: asdict(each) for label, each in self._snapshot.readings.items()},
            "lost": sorted(self._snapshot.lost),
        }
