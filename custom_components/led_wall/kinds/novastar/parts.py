"""A NovaStar wall's cards, as the parts that its entities belong to."""

from typing import TYPE_CHECKING, override

from ...controlled.parts import CabinetPart, Part
from ...protocols.novastar import function_cards, senders
from ...protocols.novastar.readings import MonitorCard
from ...protocols.novastar.topology import Cabinet, FunctionCard, Sender

if TYPE_CHECKING:
    from .wall import NovaStarWall

type Whole = Part[NovaStarWall]


class _CardPart[C: Sender | FunctionCard](Part["NovaStarWall"]):
    def __init__(self, wall: NovaStarWall, sort: str, card: C) -> None:
        # The first card on the link is the wall's own device.
        label = card.target.label
        super().__init__(wall, None if label == "1" else sort, label)
        self.card = card


class SenderPart(_CardPart[Sender]):
    """A sending card."""

    def __init__(self, wall: NovaStarWall, card: Sender) -> None:
        super().__init__(wall, "sending_card", card)
        self.senders = wall.controller.senders

    @property
    @override
    def answers(self) -> bool:
        return self.card.target in self.senders.status

    @property
    def status(self) -> senders.Status:
        """Return its newest status. Only for a card that answers."""
        return self.senders.status[self.card.target]


class FunctionCardPart(_CardPart[FunctionCard]):
    """An MFN300."""

    def __init__(self, wall: NovaStarWall, card: FunctionCard) -> None:
        super().__init__(wall, "function_card", card)
        self.function_cards = wall.controller.function_cards

    @property
    @override
    def answers(self) -> bool:
        return self.card.target in self.function_cards.status

    @property
    def status(self) -> function_cards.Status:
        """Return its newest status. Only for a card that answers."""
        return self.function_cards.status[self.card.target]


class MonitoredCabinet(CabinetPart["NovaStarWall"]):
    """A cabinet that has a monitor card."""

    def __init__(self, wall: NovaStarWall, card: Cabinet) -> None:
        super().__init__(wall, card.info)
        self._target = card.target

    @property
    def monitor(self) -> MonitorCard | None:
        """Return the monitor card's readings, or None once it is unplugged."""
        health = self.wall.controller.cabinets.health.get(self._target)
        return health.monitor if health else None
