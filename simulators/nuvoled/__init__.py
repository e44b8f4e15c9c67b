"""A simulated NuvoLED wall."""

from .module import Config, Mode, Module, Placement
from .simulator import Message, NuvoLedSimulator

__all__ = ["Config", "Message", "Mode", "Module", "NuvoLedSimulator", "Placement"]
