"""A COEX controller: its polls, which cabinets are lost, and changes to its layout."""

import asyncio
from collections.abc import Callable, Collection, Iterator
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
        self.exchanges = api.exchanges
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
        began = now()
        await survey.read_wall(self._api)
        self._linked = True
        for screen in self.screens:
            screen.polled(began)
        await check_level()
        for screen in self.screens:
            await screen.repeat_unseen_blackout()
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
        if self._identity and found.differs_from(self._identity):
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
        for screen in self.screens:
            places |= screen.wiring.places
        return ((each.label, places[each.label]) for each in self.expected if each.label in places)

    def _take_snapshot(self) -> Snapshot:
        survey = self.survey
        readings = {
            label: survey.monitor.readings.get(place.id) or CabinetReading()
            for label, place in self._places()
            if survey.is_connected(place)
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
        places = (place for _, place in self._places() if self.survey.is_connected(place))
        known = [on_backup[place.id] for place in places if place.id in on_backup]
        return sum(known) if known else None

    @property
    def live_links(self) -> set[str]:
        """Return the outputs that have a link."""
        return {label for label, link in self.survey.monitor.links.items() if link.up}

    def lost_links(self, seen_up: Collection[str]) -> list[str] | None:
        """Return the outputs that have lost their link, or None if the controller doesn't tell.

        Having no link is no fault by itself: on a wall fed by fibre, no port with cabinets has one.
        """
        if not (links := self.survey.monitor.links):
            return None
        with_cabinets = self.layout.ports
        return [
            label
            for label, link in links.items()
            if not link.up and (label in seen_up or (link.faulty and label in with_cabinets))
        ]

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
                | {"modes": sorted(mode.name for mode in screen.display.modes)}
                for screen in self.screens
            ],
            "sources": [asdict(source) for source in survey.sources.values()],
            "mainboard": [monitor.temperature, monitor.voltage],
            "fans": dict(monitor.fans),
            "backup": monitor.backup,
            "links": {label: asdict(link) for label, link in monitor.links.items()},
            "cabinets_current": survey.cabinets_current,
            "readings": {label: asdict(each) for label, each in self._snapshot.readings.items()},
            "lost": sorted(self._snapshot.lost),
        }
