"""What a wall is expected to have. It is stored, so that entities exist without a link."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from ..controller import CabinetInfo, port_of
from .codec import Place
from .survey import Survey

_GAP = 64
"""Pixels between two screens on the map. Each has coordinates of its own."""


@dataclass(frozen=True, slots=True)
class ExpectedScreen:
    """A screen and its cabinets."""

    key: str
    """Our name for it, which stays when VMP replaces the screen with a new one."""
    id: str
    name: str
    cabinets: tuple[CabinetInfo, ...]


@dataclass(frozen=True, slots=True)
class Layout:
    """All that decides which devices and entities a wall has."""

    model: str = "COEX"
    firmware: str | None = None
    screens: tuple[ExpectedScreen, ...] = ()
    inputs: Mapping[str, str] = field(default_factory=dict)
    """The connectors' names, by their ID."""
    fans: tuple[str, ...] = ()

    @property
    def cabinets(self) -> list[CabinetInfo]:
        """Return every screen's cabinets."""
        return [cabinet for screen in self.screens for cabinet in screen.cabinets]

    @property
    def ports(self) -> set[str]:
        """Return the labels of the ports that have cabinets."""
        return {port_of(cabinet.label) for cabinet in self.cabinets}

    def as_dict(self) -> dict[str, Any]:
        """Return it as JSON. A cabinet is its label, model, firmware, box and humidity sensor."""
        screens = [
            asdict(replace(screen, cabinets=()))
            | {
                "cabinets": [
                    [c.label, c.model, c.firmware, c.box and list(c.box), c.measures_humidity]
                    for c in screen.cabinets
                ]
            }
            for screen in self.screens
        ]
        return asdict(replace(self, screens=())) | {"screens": screens, "fans": list(self.fans)}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Read what `as_dict` wrote."""
        screens = tuple(
            ExpectedScreen(
                screen["key"],
                screen["id"],
                screen["name"],
                tuple(
                    CabinetInfo(label, model, firmware, box and tuple(box), humidity)
                    for label, model, firmware, box, humidity in screen["cabinets"]
                ),
            )
            for screen in data["screens"]
        )
        return cls(data["model"], data["firmware"], screens, data["inputs"], tuple(data["fans"]))

    def without(self, label: str) -> Self:
        """Return it without one cabinet."""
        screens = (
            replace(screen, cabinets=tuple(c for c in screen.cabinets if c.label != label))
            for screen in self.screens
        )
        return replace(self, screens=tuple(screens))

    def following(self, survey: Survey, *, expect_absent: bool = False) -> Self:
        """Return it as the controller has it now. What the survey doesn't tell stays as it is.

        A cabinet that is new to us is expected once it is connected, unless `expect_absent`.
        """
        inputs = {str(n): each.name for n, each in survey.sources.items() if not each.internal}
        return replace(
            self,
            model=survey.hardware.model or self.model,
            firmware=survey.hardware.firmware or self.firmware,
            screens=self._screens(survey, expect_absent=expect_absent) or self.screens,
            inputs=inputs or self.inputs,
            # A fan that drops out of the list has failed, and keeps its sensor.
            fans=tuple(dict.fromkeys((*self.fans, *survey.monitor.fans))),
        )

    def _screens(self, survey: Survey, *, expect_absent: bool) -> tuple[ExpectedScreen, ...]:
        setups = {screen_id: each for screen_id, each in survey.screens.items() if each.places}
        keys = {screen.id: screen.key for screen in self.screens}
        gone, new = keys.keys() - setups.keys(), setups.keys() - keys.keys()
        if len(gone) == len(new) == 1:
            keys[new.pop()] = keys.pop(gone.pop())
        known = {cabinet.label: cabinet for cabinet in self.cabinets}
        order = {screen.key: index for index, screen in enumerate(self.screens)}
        screens: list[ExpectedScreen] = []
        left = 0
        for screen_id in sorted(setups, key=lambda n: order.get(keys.get(n, ""), len(order))):
            setup = setups[screen_id]
            boxes = [place.box for place in setup.places.values() if place.box]
            shift = (
                left - min((box[0] for box in boxes), default=0),
                -min((box[1] for box in boxes), default=0),
            )
            left = max((box[0] + box[2] + shift[0] + _GAP for box in boxes), default=left)
            cabinets = tuple(
                _info(known.get(label) or CabinetInfo(label, None, None), place, shift, survey)
                for label, place in setup.places.items()
                if expect_absent or label in known or place.id in survey.cabinets
            )
            key = keys.get(screen_id) or screen_id.strip("{}")
            while screen_id not in keys and key in keys.values():
                # It has come back, and the screen that replaced it has its key.
                key += "+"
            name = setup.name or f"Screen {len(screens) + 1}"
            screens.append(ExpectedScreen(key, screen_id, name, cabinets))
        return tuple(screens)


def _info(known: CabinetInfo, place: Place, shift: tuple[int, int], survey: Survey) -> CabinetInfo:
    cabinet, reading = survey.cabinets.get(place.id), survey.monitor.readings.get(place.id)
    box = place.box
    return CabinetInfo(
        known.label,
        (cabinet and cabinet.model) or known.model,
        (cabinet and cabinet.firmware) or known.firmware,
        (box[0] + shift[0], box[1] + shift[1], *box[2:]) if box else known.box,
        known.measures_humidity or bool(reading and reading.humidity),
    )
