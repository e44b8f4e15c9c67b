"""A simulated NovaStar wall."""

from .cabinet import Cabinet, MonitorCard
from .frames import Request
from .function_card import FunctionCard, Mth300, Ns048c
from .processor import Preset, Processor
from .sending_card import SendingCard
from .simulator import NovaStarSimulator

__all__ = [
    "Cabinet",
    "FunctionCard",
    "MonitorCard",
    "Mth300",
    "NovaStarSimulator",
    "Ns048c",
    "Preset",
    "Processor",
    "Request",
    "SendingCard",
]
