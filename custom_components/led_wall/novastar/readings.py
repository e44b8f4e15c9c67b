"""Shorthands with which the entities' tables reach their card's newest readings."""

from collections.abc import Callable

from ..protocols.novastar import controllers, function_cards
from ..protocols.novastar.readings import CabinetHealth, MonitorCard
from ..protocols.novastar.topology import Cabinet, FunctionCard, Sender
from .entity import NovaStarEntity


def health(entity: NovaStarEntity) -> CabinetHealth:
    """Return the readings of a cabinet that answers."""
    return entity.wall.cabinets.health[entity.card(Cabinet).target]


def monitor[T](value: Callable[[MonitorCard], T]) -> Callable[[NovaStarEntity], T | None]:
    """Return a getter for a monitor card's reading, which is unknown once the card is unplugged."""
    return lambda entity: value(card) if (card := health(entity).monitor) else None


def controller(entity: NovaStarEntity) -> controllers.Status:
    """Return the status of a sending card that answers."""
    return entity.wall.controllers.status[entity.card(Sender).target]


def function_card(entity: NovaStarEntity) -> function_cards.Status:
    """Return the status of a function card that answers."""
    return entity.wall.function_cards.status[entity.card(FunctionCard).target]
