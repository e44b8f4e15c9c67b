"""One reading of everything that a controller tells."""

import asyncio
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...base.errors import DeviceError, LinkError
from ..controller import LockedError
from . import codec
from .api import Api, MissingError, optional
from .monitor import MONITOR, Monitor

_IDENTIFY_TIMEOUT = 4.0


@dataclass(slots=True)
class Survey:
    """The newest reading of each page.

    The screens and the cabinets outlast a page that can't be read. The details are then empty.
    """

    hardware: codec.Hardware = field(default_factory=codec.Hardware)
    screens: Mapping[str, codec.Setup] = field(default_factory=dict)
    screens_known: bool = False
    """Whether they have ever been read."""
    layers: Mapping[str, codec.Layer | None] = field(default_factory=dict)
    """Each screen's main layer."""
    cabinets: Mapping[int, codec.Cabinet] = field(default_factory=dict)
    """Only those that are connected."""
    cabinets_known: bool = False
    """Whether they have ever been read."""
    cabinets_current: bool = False
    """Whether the last attempt to read them succeeded."""
    sources: Mapping[int, codec.Source] = field(default_factory=dict)
    presets: Mapping[str, codec.Presets] = field(default_factory=dict)
    monitor: Monitor = field(default_factory=Monitor)

    def is_connected(self, place: codec.Place) -> bool:
        """Return whether a place has its cabinet, as far as is known."""
        return place.id in self.cabinets or not self.cabinets_known

    async def read_wall(self, api: Api) -> None:
        """Read the screens and the cabinets. Either is enough to dim the wall."""
        try:
            await self.read_screens(api)
        except LinkError:
            raise
        except DeviceError:
            with optional():
                await self.read_cabinets(api)
            if not self.cabinets_current:
                raise
            self.layers = await api.get_or(codec.LAYERS, {})
        else:
            with optional():
                await self.read_cabinets(api)

    async def read_cabinets(self, api: Api) -> None:
        """Read the cabinets that are connected."""
        try:
            self.cabinets = await api.get(codec.CABINETS)
        except DeviceError:
            self.cabinets_current = False
            raise
        self.cabinets_known = True
        self.cabinets_current = True

    async def read_screens(self, api: Api) -> None:
        """Read the configured screens, which firmware has from version 1.4."""
        try:
            self.screens = await api.get(codec.SCREENS)
        except MissingError:
            if self.screens_known:
                # It had the page before, so this is only an empty reply.
                raise DeviceError("coex_bad_reply", path=codec.SCREENS.path) from None
            if await api.get_or(codec.CABINETS, None) is None:
                raise DeviceError("coex_not_coex") from None
            raise DeviceError("coex_old_firmware") from None
        self.screens_known = True
        self.layers = {screen_id: setup.layer for screen_id, setup in self.screens.items()}

    async def read_details(self, api: Api) -> None:
        """Read the pages that the wall can be dimmed without."""
        self.sources = await api.get_or(codec.SOURCES, {})
        self.presets = await api.get_or(codec.PRESETS, {})
        self.monitor = await api.get_or(MONITOR, Monitor())


async def survey(api: Api) -> Survey:
    """Read a controller that is being set up."""
    found = Survey(await api.get_or(codec.HARDWARE, codec.Hardware()))
    await found.read_screens(api)
    if not any(setup.places for setup in found.screens.values()):
        raise DeviceError("coex_no_screen")
    with optional():
        await found.read_cabinets(api)
    await found.read_details(api)
    return found


async def is_controller(api: Api) -> bool:
    """Return whether a COEX controller answers, even a locked or an old one."""
    try:
        async with asyncio.timeout(_IDENTIFY_TIMEOUT):
            try:
                await api.get(codec.LAYERS)
            except MissingError:
                await api.get(codec.CABINETS)
    except LockedError:
        return True
    except DeviceError, TimeoutError:
        return False
    return True
