"""Keeps a wall's rotation in step with its config subentries, without a reload."""

import asyncio
import math

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.start import async_at_started

from ..base.tasks import Tasks
from ..common.alerts import Alerts
from ..playback.rotation import Rotation
from .page import ALERT_GROUP, WallPage
from .requests import ContentBuilder

PAGE = "page"
"""The type of subentry."""


class Pages:
    """The pages of one wall."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        builder: ContentBuilder,
        rotation: Rotation,
        alerts: Alerts,
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._builder = builder
        self._rotation = rotation
        self._alerts = alerts
        self._pages: dict[str, WallPage] = {}
        self._loading = asyncio.Lock()
        self._tasks = Tasks()
        self._listeners: list[CALLBACK_TYPE] = []

    async def async_start(self) -> None:
        """Load the pages, and follow any change."""
        # An update listener would break the options flow, which reloads the entry.
        self._listeners.append(
            async_dispatcher_connect(self._hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._entry_changed)
        )
        await self._async_load()
        if not all(page.loaded for page in self._pages.values()):
            # A condition on a device is valid only once that device's integration has started.
            self._listeners.append(async_at_started(self._hass, self._load_soon))

    async def async_stop(self) -> None:
        """Let go of all pages."""
        while self._listeners:
            self._listeners.pop()()
        await self._tasks.stop()
        while self._pages:
            self._pages.popitem()[1].async_unload()

    @callback
    def _entry_changed(self, _change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry is self._entry:
            self._load_soon(self._hass)

    @callback
    def _load_soon(self, _hass: HomeAssistant) -> None:
        self._tasks.start(self._async_load())

    async def _async_load(self) -> None:
        async with self._loading:
            old = self._pages
            new = {}
            still_invalid = set()
            for subentry in list(self._entry.subentries.values()):
                if subentry.subentry_type != PAGE:
                    continue
                page = old.get(subentry.subentry_id)
                same = page and (page.title, page.stored) == (subentry.title, subentry.data)
                if not (page and same and page.loaded):
                    page = WallPage(self._hass, self._alerts, subentry, self._builder)
                    await page.async_load()
                if same and not page.loaded:
                    still_invalid.add(page.id)
                new[page.id] = page
            self._end_alerts_of_deleted_pages()
            if new == old:
                return
            self._pages = new
            for page in old.values():
                if new.get(page.id) is page:
                    continue
                page.async_unload()
                if page.id not in still_invalid:
                    page.report(None)
            # Pages without a position come last. Equal ones stay in the order of their creation.
            self._rotation.set_pages(
                sorted(new.values(), key=lambda page: page.stored.get("position", math.inf))
            )

    def _end_alerts_of_deleted_pages(self) -> None:
        """End them also for pages that were deleted while the wall wasn't loaded."""
        existing = {ALERT_GROUP + page_id for page_id in self._entry.subentries}
        for group in self._alerts.groups - existing:
            if group.startswith(ALERT_GROUP):
                self._alerts.async_show(group, [])
