"""The alarms of a wall."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .novastar.entity import NovaStarEntity, Row, named, numbered
from .novastar.readings import controller, monitor
from .pixel.entity import PixelEntity
from .pixel.wall import PixelWall
from .protocols.novastar.codec import Target
from .protocols.novastar.topology import Cabinet, Card, Sender
from .runtime import LedWallConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class Description(Row, BinarySensorEntityDescription):
    """A binary sensor, and where its value is."""

    value: Callable[[NovaStarEntity], bool | None]


def _any_cabinet(
    key: str, kind: BinarySensorDeviceClass, which: Callable[[NovaStarEntity], Collection[Target]]
) -> Description:
    """Return an alarm for the whole wall that names the cabinets that raised it."""

    def attributes(entity: NovaStarEntity) -> dict[str, Any]:
        targets = which(entity)
        cabinets = [cab for cab in entity.wall.topology.cabinets if cab.target in targets]
        return {"cabinets": [entity.coordinator.name_of(cabinet) for cabinet in cabinets]}

    return Description(
        **named(key), device_class=kind, value=lambda e: bool(which(e)), attributes=attributes
    )


def _smoking(entity: NovaStarEntity) -> set[Target]:
    readings = entity.wall.cabinets.health.items()
    return {target for target, health in readings if health.monitor and health.monitor.smoke}


def _door(index: int) -> Description:
    return Description(
        **numbered("door", index + 1),
        device_class=BinarySensorDeviceClass.DOOR,
        value=monitor(lambda card: card.doors[index]),
    )


WALL = (
    _any_cabinet(
        "cabinet_lost", BinarySensorDeviceClass.PROBLEM, lambda e: e.wall.cabinets.offline
    ),
    _any_cabinet("overheating", BinarySensorDeviceClass.HEAT, lambda e: e.coordinator.overheating),
)
WALL_SMOKE = _any_cabinet("any_smoke", BinarySensorDeviceClass.SMOKE, _smoking)
MONITOR_CARD = (
    Description(
        key="smoke",
        device_class=BinarySensorDeviceClass.SMOKE,
        value=monitor(lambda card: card.smoke),
    ),
    *map(_door, range(2)),
)
CLASSIC_SENDER = (
    Description(
        **named("input_signal"),
        device_class=BinarySensorDeviceClass.CONNECTIVITY,
        value=lambda e: controller(e).input_signal,
    ),
    Description(
        **named("redundant_port"),
        entity_category=EntityCategory.DIAGNOSTIC,
        value=lambda e: None if (ports := controller(e).redundant_ports) is None else bool(ports),
        attributes=lambda e: {"ports": [port + 1 for port in controller(e).redundant_ports or ()]},
    ),
)


def _rows(card: Card) -> Iterator[Description]:
    yield from MONITOR_CARD if isinstance(card, Cabinet) and card.monitor else ()
    yield from CLASSIC_SENDER if isinstance(card, Sender) and card.classic else ()


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: LedWallConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the alarms that the wall's hardware can raise."""
    runtime = entry.runtime_data
    if isinstance(runtime, PixelWall):
        async_add_entities([PartMissing(runtime, "part_missing")])
        return
    monitored = any(cabinet.monitor for cabinet in runtime.wall.topology.cabinets)
    wall = (*WALL, WALL_SMOKE) if monitored else WALL
    async_add_entities(BinarySensor.create_all(runtime, wall, _rows))


class BinarySensor(NovaStarEntity, BinarySensorEntity):
    """One condition of a NovaStar wall."""

    entity_description: Description
    _unrecorded_attributes = frozenset({"cabinets"})

    @property
    @override
    def is_on(self) -> bool | None:
        return self.entity_description.value(self)


class PartMissing(PixelEntity, BinarySensorEntity):
    """Whether some modules or panels of a pixel wall don't answer."""

    _attr_device_class = BinarySensorDeviceClass.PROBLEM

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.wall.display.missing)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return {"parts": list(self.wall.display.missing)}
