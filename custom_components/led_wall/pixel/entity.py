"""What all entities of a pixel wall share."""

from typing import TYPE_CHECKING, override

from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import Entity

if TYPE_CHECKING:
    from .wall import PixelWall


class PixelEntity(Entity):
    """An entity that follows a wall's player and client."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, wall: PixelWall, key: str) -> None:
        super().__init__()
        self.wall = wall
        self.player = wall.player
        self._attr_translation_key = key
        self._attr_unique_id = f"{wall.entry.entry_id}_{key}"
        self._attr_device_info = wall.device_info

    @property
    @override
    def available(self) -> bool:
        return self.wall.display.available

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(
            async_dispatcher_connect(self.hass, self.wall.signal, self.async_write_ha_state)
        )


class WallIdEntity(PixelEntity):
    """An entity whose entity id is only the wall's name, while its friendly name has a suffix.

    Only the light has exactly the wall's name, because Assist refuses a name that entities share.
    """

    @property
    @override
    def suggested_object_id(self) -> None:
        return None
