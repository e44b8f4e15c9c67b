"""Stored fields in which texts are templates."""

import logging
from collections.abc import Callable, Collection, Mapping
from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import TemplateError
from homeassistant.helpers.event import TrackTemplate, async_track_template_result
from homeassistant.helpers.template import Template, is_template_string

from ..base.errors import InputError
from ..common.const import LOGGER

_NOTHING = ("", "None")


def _each_leaf(value: Any, change: Callable[[Any], Any]) -> Any:
    """Return nested lists and mappings with the same shape, and each value in them changed."""
    if isinstance(value, Mapping):
        return {key: _each_leaf(item, change) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_each_leaf(item, change) for item in value]
    return change(value)


class LiveFields:
    """Each text is rendered by itself, once. So a sensor's value can't add an element or run."""

    def __init__(
        self, hass: HomeAssistant, title: str, fields: Mapping[str, Any], live: Collection[str]
    ) -> None:
        self._hass = hass
        self._title = title
        self._templates: list[Template] = []
        self._warned = False
        self._fields = {
            key: _each_leaf(value, self._compile) if key in live else value
            for key, value in fields.items()
        }

    def _compile(self, value: Any) -> Any:
        if isinstance(value, str) and is_template_string(value):
            self._templates.append(value := Template(value, self._hass))
        return value

    def _render(self, value: Any) -> Any:
        if not isinstance(value, Template):
            return value
        try:
            # Not parsed: "21.50" keeps its zero, and a value that looks like a list stays text.
            return value.async_render(parse_result=False, log_fn=self._warn)
        except TemplateError as err:
            raise InputError("page_template_failed", error=err) from None

    def _warn(self, level: int, message: str) -> None:
        """Log one warning only: a page is rendered twice a second. An error gets a repair."""
        if level == logging.WARNING and not self._warned:
            self._warned = True
            LOGGER.warning("The page %s uses an undefined value: %s", self._title, message)

    def render_one(self, key: str) -> Any:
        """Return one field. A template that gives None gives an empty text."""
        field = self._fields[key]
        value = _each_leaf(field, self._render)
        return "" if isinstance(field, Template) and value in _NOTHING else value

    def render(self) -> dict[str, Any]:
        """Return all fields."""
        return {key: self.render_one(key) for key in self._fields}

    @callback
    def async_watch(self, on_change: Callable[[], None]) -> Callable[[], None]:
        """Call back whenever a template's result may have changed. Return what ends that."""
        if not self._templates:
            return lambda: None
        tracked = [TrackTemplate(template, None) for template in self._templates]
        tracker = async_track_template_result(
            self._hass, tracked, callback(lambda *_: on_change()), log_fn=self._warn
        )
        # A value may have changed since it was last rendered.
        on_change()
        return tracker.async_remove
