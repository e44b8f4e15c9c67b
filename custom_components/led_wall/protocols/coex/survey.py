"""One reading of everything that a controller tells."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...base.errors import DeviceError
from . import codec
from .api import Api, MissingError
from .monitor import MONITOR, Monitor


@dataclass(slots=True)
class Survey:
    """The newest reading of each page. A page that couldn't be read is empty."""

    hardware: codec.Hardware = field(default_factory=codec.Hardware)
    screens: Mapping[str, codec.Setup] = field(default_factory=dict)
    cabinets: Mapping[int, codec.Cabinet] = field(default_factory=dict)
    """Only those that are connected."""
    sources: Mapping[int, codec.Source] = field(default_factory=dict)
    presets: Mapping[str, codec.Presets] = field(default_factory=dict)
    monitor: Monitor = field(default_factory=Monitor)

    async def read_screens(self, api: Api) -> None:
        """Read the configured screens, which firmware has from version 1.4."""
        try:
            self.screens = await api.get(codec.SCREENS)
        except MissingError:
            if self.screens:
                # It had the page before, so this is only an empty reply.
                raise DeviceError("coex_bad_reply", path=codec.SCREENS.path) from None
            if await api.get_or(codec.CABINETS, None) is None:
                raise DeviceError("coex_not_coex") from None
            raise DeviceError("coex_old_firmware") from None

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
    found.cabinets = await api.get(codec.CABINETS)
    await found.read_details(api)
    return found
