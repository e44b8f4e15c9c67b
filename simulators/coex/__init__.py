"""A simulated NovaStar COEX controller."""

from .simulator import CoexSimulator
from .wall import Cabinet, Preset, Screen, Source

__all__ = ["Cabinet", "CoexSimulator", "Preset", "Screen", "Source"]
