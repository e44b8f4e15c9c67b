"""A simulated wall of PRON panels."""

from .panel import Panel
from .simulator import PwpSimulator

__all__ = ["Panel", "PwpSimulator"]
