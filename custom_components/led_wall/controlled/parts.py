"""The things that a controlled wall's entities belong to. Each part is one device."""

from typing import TYPE_CHECKING, Any, override

from homeassistant.helpers import device_registry as dr

from ..common.const import DOMAIN
from ..protocols.controller import CabinetInfo, CabinetReading
from ..protocols.screen import ONLY_SCREEN
from .control import ScreenControl

if TYPE_CHECKING:
    from .wall import ControlledWall

SMALL_WALL = 32
"""Up to this many cabinets, all their entities are enabled."""


class Part[W: ControlledWall[Any]]:
    """The wall as a whole. With a sort and a label, a part of it that has a device of its own."""

    def __init__(self, wall: W, sort: str | None = None, label: str = "") -> None:
        self.wall = wall
        self.label = label
        self._sort = sort
        # Not every controller has a serial number, so the config entry stands for the wall.
        entry_id = wall.config_entry.entry_id
        self.id = f"{entry_id}_{sort}_{label}" if sort else entry_id

    @property
    def answers(self) -> bool:
        """Return whether it answered when it was last asked."""
        return True

    @property
    def one_of_many(self) -> bool:
        """Return whether the wall has so many such parts that their entities start disabled."""
        return False

    @property
    def device_info(self) -> dr.DeviceInfo | dr.ChildDeviceInfo:
        """Return the device of its entities."""
        if self._sort is None:
            return dr.DeviceInfo(identifiers={(DOMAIN, self.id)})
        return dr.ChildDeviceInfo(
            identifiers={(DOMAIN, self.id)},
            parent_device_id=self.wall.device.id,
            translation_key=self._sort,
            translation_placeholders={"label": self.label},
        )

    def is_device(self, device: dr.AnyDeviceEntry) -> bool:
        """Return whether a device stands for this part."""
        return (DOMAIN, self.id) in device.identifiers


class CabinetPart[W: ControlledWall[Any]](Part[W]):
    """A cabinet."""

    def __init__(self, wall: W, info: CabinetInfo) -> None:
        super().__init__(wall, "cabinet", info.label)
        self.info = info

    @property
    @override
    def answers(self) -> bool:
        return self.label in self.wall.data.readings

    @property
    @override
    def one_of_many(self) -> bool:
        return len(self.wall.cabinets) > SMALL_WALL

    @property
    def reading(self) -> CabinetReading:
        """Return its newest reading, which is empty if it doesn't answer."""
        return self.wall.data.readings.get(self.label) or CabinetReading()

    @property
    def device(self) -> dr.ChildDeviceEntry | None:
        """Return its device, once its entities are added."""
        return dr.async_get(self.wall.hass).async_get_child_device_by_identifier(
            (DOMAIN, self.id), self.wall.config_entry.entry_id
        )

    @property
    def name(self) -> str:
        """Return what the user calls it."""
        return ((device := self.device) and device.name_by_user) or self.label


class ScreenPart[W: ControlledWall[Any]](Part[W]):
    """A screen. It has a device of its own only if the controller has several."""

    def __init__(self, wall: W, control: ScreenControl) -> None:
        self.control = control
        self.screen = screen = control.dimmer.screen
        super().__init__(wall, None if screen.id == ONLY_SCREEN else "screen", screen.id)

    @property
    @override
    def device_info(self) -> dr.DeviceInfo | dr.ChildDeviceInfo:
        if len(self.wall.controls) == 1:
            return Part(self.wall).device_info
        return dr.ChildDeviceInfo(
            identifiers={(DOMAIN, self.id)},
            parent_device_id=self.wall.device.id,
            name=self.screen.name,
        )


type AnyScreen = ScreenPart[ControlledWall[Any]]
type AnyPart = Part[ControlledWall[Any]]
type AnyCabinet = CabinetPart[ControlledWall[Any]]
