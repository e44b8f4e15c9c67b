"""Show what spoils a wall's picture as repairs."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..common.const import DOMAIN
from ..protocols.display import Problems


class ProblemRepairs:
    """One repair for each problem of a wall, for as long as it lasts."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._hass = hass
        self._entry = entry
        self._shown: set[str] = set()

    @callback
    def async_show(self, problems: Problems) -> None:
        """Show these problems and no others. Each text also gets the wall's `name`."""
        for key in self._shown - problems.keys():
            ir.async_delete_issue(self._hass, DOMAIN, self._issue_id(key))
        for key, details in problems.items():
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                self._issue_id(key),
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key=key,
                translation_placeholders={"name": self._entry.title, **details},
            )
        self._shown = set(problems)

    def _issue_id(self, key: str) -> str:
        return f"{key}_{self._entry.entry_id}"
