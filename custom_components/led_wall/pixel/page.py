"""One page of a pixel wall: its conditions, its templates and its content."""

from collections.abc import Callable, Mapping
from contextvars import Context
from dataclasses import replace
from typing import Any, override

import probatio
from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import condition, config_validation as cv

from ..base.errors import InputError, LedWallError
from ..common.alerts import Alert, Alerts
from ..common.translate import describe_locally
from ..playback.content import Text
from ..playback.rotation import Page
from ..playback.showing import Item
from .access import Access
from .folder import Folder, async_open_folder
from .requests import ContentBuilder, ContentType
from .templates import LiveFields

DEFAULT_DURATION = 10.0
ALERT_GROUP = "page "
"""With its id after it, a page's group of alerts."""
_CONTENT_TYPES = {
    "text": ContentType.TEXT,
    "picture": ContentType.IMAGE,
    "camera": ContentType.CAMERA,
    "drawing": ContentType.DRAWING,
}
_OWN_FIELDS = ("kind", "duration", "position", "conditions", "exclusive", "shuffle")
_TEMPLATE_FIELDS = ("message", "icon", "caption", "media", "payload")
_SCROLL = {"auto": None, "always": True, "never": False}
_FILES_TRIED = 10
"""A folder's page counts as broken once this many of its files in a row can't be shown."""


def _action_fields(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Return a page's fields as the matching action has them."""
    fields = {key: value for key, value in stored.items() if key not in _OWN_FIELDS}
    for key in ("media", "font"):
        if isinstance(fields.get(key), Mapping):
            fields[key] = fields[key]["media_content_id"]
    for key in ("size", "rotate"):
        if key in fields:
            fields[key] = int(fields[key])
    if "scroll" in fields:
        fields["scroll"] = _SCROLL.get(fields["scroll"], fields["scroll"])
    return fields


class WallPage(Page):
    """A config subentry as a page. An edit makes a new one."""

    def __init__(
        self,
        hass: HomeAssistant,
        alerts: Alerts,
        subentry: ConfigSubentry,
        builder: ContentBuilder,
    ) -> None:
        self.id, self.title, self.stored = subentry.subentry_id, subentry.title, subentry.data
        self.exclusive = bool(self.stored.get("exclusive"))
        self._hass = hass
        self._alerts = alerts
        self._builder = builder
        # Only administrators make pages, so they have an automation's rights.
        self._access = Access(hass, None)
        self._fields = LiveFields(hass, self.title, _action_fields(self.stored), _TEMPLATE_FIELDS)
        self._shown: dict[str, Any] | None = None
        """The rendered fields of the content that was last prepared."""
        self._conditions: condition.ConditionChecker | None = None
        self._conditions_error: InputError | None = None
        self._folder: tuple[str, Folder | None] | None = None
        """What `media` last gave, and the folder if it is one."""
        self._file = ""

    async def async_load(self) -> None:
        """Get the conditions ready. If they are invalid, the page is broken."""
        self._conditions_error = None
        if not (raw := self.stored.get("conditions")):
            return
        try:
            config = cv.CONDITION_SCHEMA({"condition": "and", "conditions": list(raw)})
            config = await condition.async_validate_condition_config(self._hass, config)
            self._conditions = await condition.async_from_config(self._hass, config)
        except (probatio.Invalid, HomeAssistantError) as err:
            self._conditions_error = InputError("page_condition_failed", error=err)

    @property
    def loaded(self) -> bool:
        """Return whether `async_load` succeeded."""
        return self._conditions_error is None

    @callback
    def async_unload(self) -> None:
        """Let go of the conditions."""
        if self._conditions:
            self._conditions.async_unload()

    @override
    def is_due(self) -> bool:
        if self._conditions_error:
            raise self._conditions_error.with_traceback(None)
        try:
            # Each check adds to a trace in its context, which nothing would ever empty.
            if self._conditions and Context().run(self._conditions.async_check) is False:
                return False
        except HomeAssistantError as err:
            raise InputError("page_condition_failed", error=err) from None
        # A page whose template gives nothing has nothing to say.
        main = next((key for key in ("message", "media") if key in self.stored), None)
        return main is None or bool(self._fields.render_one(main))

    @override
    async def prepare(self, *, new_turn: bool) -> Item:
        self._shown = fields = self._fields.render()
        if not (folder := await self._async_folder(fields.get("media"))):
            return await self._async_build(fields)
        tries = _FILES_TRIED
        while True:
            if new_turn or not self._file or tries < _FILES_TRIED:
                self._file = await folder.async_next()
            try:
                return await self._async_build(fields | {"media": self._file})
            except InputError:
                if not (tries := tries - 1):
                    raise

    async def _async_folder(self, media: str | None) -> Folder | None:
        if not media:
            return None
        if not (self._folder and self._folder[0] == media and self._folder[1]):
            shuffle = bool(self.stored.get("shuffle"))
            self._folder = (media, await async_open_folder(self._access, media, shuffle=shuffle))
            self._file = ""
        return self._folder[1]

    async def _async_build(self, fields: Mapping[str, Any]) -> Item:
        content_type = _CONTENT_TYPES[self.stored["kind"]]
        item = await self._builder.async_build(self._access, content_type, fields, standing=False)
        return replace(item, title=self.title, scroll_key=self.id, memo={})

    @override
    def turn_length(self, item: Item) -> float:
        duration = float(self.stored.get("duration", DEFAULT_DURATION))
        plays_through = isinstance(item.content, Text) or self.is_slideshow
        return max(duration, item.content.length or 0) if plays_through else duration

    @property
    @override
    def is_slideshow(self) -> bool:
        return bool(self._folder and self._folder[1])

    @property
    @override
    def is_outdated(self) -> bool:
        try:
            return self._fields.render() != self._shown
        except InputError:
            return True

    @override
    def watch(self, on_change: Callable[[], None]) -> Callable[[], None]:
        return self._fields.async_watch(on_change)

    @override
    def report(self, error: LedWallError | None) -> None:
        if error and self._hass.state is not CoreState.running:
            # The page may need an integration that hasn't started yet. It is tried again.
            return
        alerts = []
        if error:
            details = {"page": self.title, "reason": describe_locally(self._hass, error)}
            alerts.append(Alert("page_broken", details, subject=self.id))
        self._alerts.async_show(ALERT_GROUP + self.id, alerts)
