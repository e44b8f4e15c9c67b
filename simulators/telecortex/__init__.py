"""A simulated TeleCortex controller."""

from .firmware import Firmware
from .simulator import TeleCortexSimulator

__all__ = ["Firmware", "TeleCortexSimulator"]
