"""The preview of a pixel wall. A camera, because an image entity records every picture."""

from typing import override

from homeassistant.components.camera import Camera
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .display import dim
from .pixel.entity import PixelEntity
from .pixel.wall import PixelWall
from .render.picture import encode_png

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: ConfigEntry[PixelWall],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the preview."""
    async_add_entities([Preview(entry.runtime_data)])


class Preview(PixelEntity, Camera):
    """What the wall is showing."""

    def __init__(self, wall: PixelWall) -> None:
        super().__init__(wall, "preview")
        self.content_type = "image/png"

    @override
    async def async_camera_image(
        self, width: int | None = None, height: int | None = None
    ) -> bytes:
        frame, level = self.player.frame, self.player.level
        return await self.hass.async_add_executor_job(lambda: encode_png(dim(frame, level)))
