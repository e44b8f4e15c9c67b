"""A loaded controlled wall: its devices and entities, its overheating alarm and the card's data."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, Self, override

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.entity import Entity

from ..common.card import async_update_cards
from ..common.const import DOMAIN
from ..common.plan_entities import plan_entities
from ..common.storage import ALERTS, MESSAGES, SCREENS
from ..common.wall import Wall
from ..protocols.controller import Controller
from . import rows
from .alarms import cabinet_alerts, cable_alerts
from .cables import CableWatch
from .control import ScreenControl
from .coordinator import Coordinator
from .entities import ENTITY_TYPES, Rows
from .light import ScreenLight
from .parts import CabinetPart, Part, ScreenPart

_ASSIST = "conversation"
_ALARMS = "alarms"
_OVERHEATING = "overheating"
_SMOKING = "smoking"
"""With `_OVERHEATING`, the stored labels of the cabinets that had the fault when last read."""
_CABLES = "failing_cables"
"""The group of their alert, and the stored labels of the cabinet at each fault."""
DEFAULT_THRESHOLD = 65.0
_COOLING = 2.0
"""How far below the threshold a cabinet stops overheating, so that the alarm doesn't flutter."""


class ControlledWall[C: Controller](Coordinator[C], Wall):
    """What every kind of controlled wall shares. A kind adds its own entities."""

    platforms = (Platform.LIGHT, *ENTITY_TYPES)
    controls: Sequence[ScreenControl]

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, controller: C) -> None:
        super().__init__(hass, entry, controller)
        self.device = dr.async_get(hass).async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            manufacturer=controller.manufacturer,
            model=controller.model,
            name=entry.title,
            sw_version=controller.firmware,
        )
        self.cabinets: list[CabinetPart[Any]] = [
            CabinetPart(self, info) for info in controller.expected
        ]
        self.overheating: set[str] = set()

    # Entities

    @property
    def screens(self) -> list[ScreenPart[Self]]:
        """Return the screens, once the wall is started."""
        return [ScreenPart(self, control) for control in self.controls]

    @abstractmethod
    def own_rows(self) -> Rows:
        """Return the entities that only this kind of wall has, and the parts they belong to."""

    def _shared_rows(self) -> Rows:
        whole = [rows.RELEASE_LINK, *rows.summary_rows(self.controller.expected)]
        screens = ((part, rows.screen_rows(part.screen)) for part in self.screens)
        cabinets = ((cabinet, rows.cabinet_rows(cabinet)) for cabinet in self.cabinets)
        return [(Part(self), whole), *screens, *cabinets]

    @override
    def entities(self, platform: Platform) -> Iterable[Entity]:
        if platform is Platform.LIGHT:
            yield from map(ScreenLight, self.screens)
            return
        for screen in self.screens:
            yield from plan_entities(platform, screen.control, screen.id, screen.device_info)
        row_type, entity_type = ENTITY_TYPES[platform]
        yield from (
            self._kept_from_assist(platform, entity_type(part, row))
            for part, table in (*self._shared_rows(), *self.own_rows())
            for row in table
            if isinstance(row, row_type)
        )

    def _kept_from_assist(self, platform: Platform, entity: Entity) -> Entity:
        """Stop exposing an entity that has gained a category, such as Freeze since release 1.0.

        Home Assistant exposed it by default while it had none. One that its owner has named is in
        use, and stays. This happens once, because adding the entity stores its category.
        """
        registry = er.async_get(self.hass)
        entity_id = registry.async_get_entity_id(platform, DOMAIN, entity.unique_id or "")
        if entity.entity_category and entity_id and (row := registry.async_get(entity_id)):
            in_use = row.name or any(isinstance(alias, str) for alias in row.aliases)
            exposed = _ASSIST in row.options and row.options[_ASSIST].get("should_expose")
            if exposed and row.entity_category is None and not in_use:
                async_expose_entity(self.hass, _ASSIST, entity_id, should_expose=False)
        return entity

    @abstractmethod
    def stop_expecting(self, label: str) -> None:
        """Remove a lost cabinet from the config entry, and reload it."""

    @callback
    @override
    def async_forget(self, device: dr.AnyDeviceEntry) -> bool:
        if cabinet := next((each for each in self.cabinets if each.is_device(device)), None):
            if lost := cabinet.label in self.data.lost:
                self.stop_expecting(cabinet.label)
            return lost
        parts = (Part(self), *self.screens, *(part for part, _ in self.own_rows()))
        return not any(part.is_device(device) for part in parts)

    # Readings

    def readings(self, name: Literal["temperature", "voltage"]) -> dict[str, float]:
        """Return the cabinets' valid readings of one sort, by label."""
        values = ((label, getattr(each, name)) for label, each in self.data.readings.items())
        return {label: value for label, value in values if value is not None}

    @property
    def threshold(self) -> float:
        """Return the temperature at which a cabinet is overheating, in °C."""
        return float(self.memory.data.get("threshold", DEFAULT_THRESHOLD))

    async def async_set_threshold(self, celsius: float) -> None:
        """Change the temperature at which a cabinet is overheating."""
        self.memory.async_update(threshold=celsius)
        # A cabinet that is only a little below the new threshold isn't cooling down.
        self._store_labels(_OVERHEATING, self._stored_labels(_OVERHEATING) - self.overheating)

    @callback
    @override
    def async_update_listeners(self) -> None:
        was_hot = self._stored_labels(_OVERHEATING)
        self.overheating = {
            label
            for label, celsius in self.readings("temperature").items()
            if celsius >= self.threshold
            or (label in was_hot and celsius > self.threshold - _COOLING)
        }
        super().async_update_listeners()
        async_update_cards(self.hass, self.config_entry, self)
        self._show_alarms()

    # Alerts

    def show_own_alerts(self, *, answers: bool) -> None:
        """Show the alerts that only this kind of wall has. Without an answer, none is known."""

    def _show_alarms(self) -> None:
        answers = self.available and not self._error
        self.show_own_alerts(answers=answers)
        self._show_cable_alert(answers=answers)
        lost = self.data.lost
        # The controller may stay on while the cabinets' power is switched off for the night.
        switched_off = self.alerts.expects_outages and lost and not self.data.readings
        if switched_off or not answers:
            self.alerts.async_suspend(_ALARMS)
            return
        # A cabinet that can't be read keeps its fault: one that has burnt out is no all-clear.
        expected = {cabinet.label for cabinet in self.cabinets}
        unmeasured = expected.difference(self.readings("temperature"))
        overheating = self.overheating | (self._stored_labels(_OVERHEATING) & unmeasured)
        smoking = {label for label, reading in self.data.readings.items() if reading.smoke}
        smoking |= self._stored_labels(_SMOKING) & lost
        self._store_labels(_OVERHEATING, overheating)
        self._store_labels(_SMOKING, smoking)
        alerts = cabinet_alerts(self.cabinets, smoking=smoking, overheating=overheating, lost=lost)
        self.alerts.async_show(_ALARMS, alerts)

    @cached_property
    def _cables(self) -> CableWatch:
        """Return the watch on the cables. It is first used after the store has been loaded."""
        expected = {cabinet.label for cabinet in self.cabinets}
        return CableWatch(self._stored_labels(_CABLES) & expected)

    def _show_cable_alert(self, *, answers: bool) -> None:
        counts = {}
        if answers:
            counts = {label: reading.bit_errors for label, reading in self.data.readings.items()}
        self._cables.update(counts, self.hass.loop.time())
        faults = self._cables.faults
        self._store_labels(_CABLES, faults)
        experimental = self.controller.experimental_bit_errors
        alerts = cable_alerts(self.cabinets, faults, experimental=experimental)
        self.alerts.async_show(_CABLES, alerts)

    def _stored_labels(self, fault: str) -> set[str]:
        return set(self.memory.data.get(fault, ()))

    def _store_labels(self, fault: str, labels: set[str]) -> None:
        if labels != self._stored_labels(fault):
            self.memory.async_update(**{fault: sorted(labels)})

    # The card and diagnostics

    @override
    def card_data(self) -> dict[str, Any]:
        # On a large wall most readings have no enabled entity, so the card gets them from here.
        return {
            "cabinets": [self._cabinet_for_card(cabinet) for cabinet in self.cabinets],
            "experimental_bit_errors": self.controller.experimental_bit_errors,
        }

    def _cabinet_for_card(self, cabinet: CabinetPart[Any]) -> dict[str, Any]:
        device, reading = cabinet.device, cabinet.reading if self.available else None
        status = "overheating" if cabinet.label in self.overheating else "ok"
        return {
            "label": cabinet.label,
            "name": device and device.name_by_user,
            "device_id": device and device.id,
            "box": cabinet.info.box,
            "model": cabinet.info.model,
            "firmware": cabinet.info.firmware,
            "status": (status if cabinet.answers else "offline") if reading else "unknown",
            "temperature": reading and reading.temperature,
            "voltage": reading and reading.voltage,
            "bit_errors": reading and reading.bit_errors,
        }

    @override
    def diagnostics(self) -> dict[str, Any]:
        # An alert may name the address.
        stored = {k: v for k, v in self.memory.data.items() if k not in (ALERTS, MESSAGES)}
        # A screen's key can be its id.
        stored[SCREENS] = list(stored.get(SCREENS, {}).values())
        state = {"connected": self.available, "stored": stored}
        return state | self.controller.diagnostics()
