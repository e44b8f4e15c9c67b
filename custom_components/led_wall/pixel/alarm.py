"""The alarm of a pixel wall."""

from typing import Any, override

from homeassistant.components.binary_sensor import BinarySensorDeviceClass, BinarySensorEntity

from .entity import PixelEntity


class PartMissing(PixelEntity, BinarySensorEntity):
    """Whether some modules or panels don't answer."""

    _attr_device_class = BinarySensorDeviceClass.PROBLEM

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.wall.display.missing)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {"parts": list(self.wall.display.missing)}
