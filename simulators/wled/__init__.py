"""A simulated WLED board, in a version from 0.14.0 to 16."""

from .board import VERSIONS, Board
from .simulator import WledSimulator

__all__ = ["VERSIONS", "Board", "WledSimulator"]
