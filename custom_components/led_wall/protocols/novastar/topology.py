"""Which cards a wall is made of, as a scan found them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

from ..controller import CabinetInfo
from .codec import ALL_BOARDS, ALL_PORTS, Kind, Target
from .models import FUNCTION_CARD, model


@dataclass(frozen=True, slots=True)
class Sender:
    """A sending card, or the controller around one."""

    target: Target
    model: int
    firmware: str | None
    light_sensor: bool

    @property
    def model_name(self) -> str:
        """Return the model's name."""
        return model(self.model).name

    @property
    def classic(self) -> bool:
        """Return whether it has the sending card registers of the vendor's M3 document."""
        return model(self.model).classic

    @property
    def cabinets(self) -> Target:
        """Return the address of every cabinet on every port."""
        return Target(Kind.RECEIVER, self.target.sender, ALL_PORTS, ALL_BOARDS)


@dataclass(frozen=True, slots=True)
class Cabinet:
    """A cabinet, known by its receiving card."""

    target: Target
    model: int
    firmware: str
    humidity: bool
    monitor: bool
    box: list[int] | None = None
    """Left, top, width and height in pixels, where the controller tells."""

    @property
    def info(self) -> CabinetInfo:
        """Return it as every controller describes a cabinet."""
        name = model(self.model).name
        return CabinetInfo(
            self.target.label, name, self.firmware, self.box, self.humidity, self.monitor
        )


@dataclass(frozen=True, slots=True)
class FunctionCard:
    """An MFN300, and which of its RS485 ports have a sensor."""

    target: Target
    mth300: list[int]
    ns048c: list[int]


type Card = Sender | Cabinet | FunctionCard


@dataclass(frozen=True, slots=True)
class Topology:
    """The expected set of cards. It has no sender when a function card is alone on the link."""

    senders: tuple[Sender, ...]
    cabinets: tuple[Cabinet, ...]
    function_cards: tuple[FunctionCard, ...]

    @property
    def model_name(self) -> str:
        """Return the name of the first device on the link."""
        return model(self.senders[0].model if self.senders else FUNCTION_CARD).name

    def as_dict(self) -> dict[str, Any]:
        """Return the form that is stored."""
        return {
            "senders": [_store(card) for card in self.senders],
            "cabinets": [_store(card) for card in self.cabinets],
            "function_cards": [_store(card) for card in self.function_cards],
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Read the stored form."""
        return cls(
            tuple(Sender(**_fields(card)) for card in stored["senders"]),
            tuple(Cabinet(**_fields(card)) for card in stored["cabinets"]),
            tuple(FunctionCard(**_fields(card)) for card in stored["function_cards"]),
        )


def _store(card: Card) -> dict[str, Any]:
    target = card.target
    return asdict(card) | {"target": [int(target.kind), target.sender, target.port, target.board]}


def _fields(stored: Mapping[str, Any]) -> dict[str, Any]:
    kind, *place = stored["target"]
    return {**stored, "target": Target(Kind(kind), *place)}
