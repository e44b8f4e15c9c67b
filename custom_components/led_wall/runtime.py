"""What a loaded config entry holds."""

from homeassistant.config_entries import ConfigEntry

from .novastar.coordinator import NovaStarCoordinator
from .pixel.wall import PixelWall

type LedWallConfigEntry = ConfigEntry[NovaStarCoordinator | PixelWall]
