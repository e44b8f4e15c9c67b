"""A simulated DDP receiver that behaves like Falcon Player."""

from .packet import Packet
from .port import DdpPort
from .simulator import DdpSimulator

__all__ = ["DdpPort", "DdpSimulator", "Packet"]
