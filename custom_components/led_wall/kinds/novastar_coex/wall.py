"""A loaded COEX controller: its own entities, and following its layout."""

from collections.abc import Mapping
from typing import override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.issue_registry import IssueSeverity

from ...common.alerts import FAULT_DELAY, UNREACHABLE_DELAY, Alert, listed
from ...common.const import CONF_LAYOUT, Stored
from ...controlled.entities import Rows
from ...controlled.parts import Part
from ...controlled.wall import ControlledWall
from ...protocols.coex.api import Api
from ...protocols.coex.controller import CoexController
from ...protocols.coex.layout import Layout
from ...protocols.controller import port_of
from ...protocols.exchanges import ExchangeLog
from .rows import controller_rows, link_rows, screen_rows

_FAULT = "controller_fault"
_PORT_DOWN = "port_down"
_UNWATCHED = "cabinets_unwatched"
_LINKS_SEEN = "links_seen"
"""The stored labels of the outputs that have had a link since the last Rescan."""


def api(hass: HomeAssistant, data: Stored, exchanges: ExchangeLog) -> Api:
    """Return the API at an entry's address."""
    return Api(async_get_clientsession(hass), data[CONF_HOST], data[CONF_PORT], exchanges)


class CoexWall(ControlledWall[CoexController]):
    """A controller with one screen or several."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        layout = Layout.from_dict(entry.data[CONF_LAYOUT])
        controller = CoexController(api(hass, entry.data, ExchangeLog()), layout, entry.unique_id)
        super().__init__(hass, entry, controller)
        controller.on_layout = self._expect

    @override
    def own_rows(self) -> Rows:
        screens = zip(self.screens, self.controller.screens, strict=True)
        return [
            (Part(self), controller_rows(self.controller)),
            (Part(self), link_rows(self._lost_links, self._async_rescan)),
            *((part, screen_rows(screen)) for part, screen in screens),
        ]

    # Output links

    @property
    def _links_seen(self) -> set[str]:
        return set(self.memory.data.get(_LINKS_SEEN, ()))

    def _store_links(self, labels: set[str]) -> None:
        self.memory.async_update(**{_LINKS_SEEN: sorted(labels)})

    def _lost_links(self) -> list[str] | None:
        return self.controller.lost_links(self._links_seen)

    async def _async_rescan(self) -> None:
        """Expect only the links that are up now."""
        await self.async_refresh()
        self._store_links(self.controller.live_links)

    @callback
    @override
    def async_update_listeners(self) -> None:
        self._store_links(self._links_seen | self.controller.live_links)
        super().async_update_listeners()

    # Alerts

    @override
    def show_own_alerts(self, *, answers: bool) -> None:
        # Both are None while the monitor page can't be read.
        faulty = self.controller.survey.monitor.faulty
        ports = self._lost_links()
        if not answers or faulty is None:
            self.alerts.async_suspend(_FAULT)
        else:
            self._show_fault(_FAULT, {}, present=faulty)
        if not answers or ports is None or self._lost_cabinets_explain(ports):
            self.alerts.async_suspend(_PORT_DOWN)
        else:
            self._show_fault(_PORT_DOWN, listed(ports), present=bool(ports))
        if not answers:
            self.alerts.async_suspend(_UNWATCHED)
        elif self.controller.survey.cabinets_current:
            self.alerts.async_show(_UNWATCHED, [])
        else:
            self.alerts.async_show(_UNWATCHED, [Alert(_UNWATCHED, delay=UNREACHABLE_DELAY)])

    def _show_fault(self, key: str, details: Mapping[str, str], *, present: bool) -> None:
        alerts = []
        if present:
            alerts.append(Alert(key, details, FAULT_DELAY, IssueSeverity.ERROR))
        self.alerts.async_show(key, alerts)

    def _lost_cabinets_explain(self, ports: list[str]) -> bool:
        """Return whether lost cabinets account for these ports. One pulled cable is one alert."""
        if not ports:
            return False
        if self.data.lost and not self.data.readings:
            # Cabinets without power take their backup cables' links with them.
            return True
        return {port_of(label) for label in self.data.lost}.issuperset(ports)

    # The layout

    @override
    def stop_expecting(self, label: str) -> None:
        # From the entry, which is ahead of the controller while several are removed in a row.
        self._expect(Layout.from_dict(self.config_entry.data[CONF_LAYOUT]).without(label))

    @callback
    def _expect(self, layout: Layout) -> None:
        emptied = self.controller.layout.ports - layout.ports
        self._store_links(self._links_seen - emptied)
        entries, entry = self.hass.config_entries, self.config_entry
        if entries.async_update_entry(entry, data=entry.data | {CONF_LAYOUT: layout.as_dict()}):
            entries.async_schedule_reload(entry.entry_id)
