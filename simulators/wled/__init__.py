"""A simulated WLED board, in version 0.14, 0.15 or 16."""

from .board import VERSIONS, Board
from .simulator import WledSimulator

__all__ = ["VERSIONS", "Board", "WledSimulator"]
