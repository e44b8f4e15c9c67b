"""What the config flow steps of every kind of wall share."""

import asyncio
import itertools
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any, override

import probatio
from homeassistant.components import usb
from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_DEVICE
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import selector

from ..base.errors import LedWallError
from ..dimming.plan import Mode
from ..protocols.exchanges import ExchangeLog
from .const import CONF_DIMMING, DOMAIN
from .evidence import async_keep_setup
from .twilight import twilight_placeholders

type Input = dict[str, Any]
type Step = Callable[[], Awaitable[ConfigFlowResult]]

ADVANCED = "advanced"
SEARCH_DELAY = 0.7
"""If a search ends before the dialog has begun to listen for its end, the dialog waits forever."""


def whole_number(low: int, high: int, unit: str | None = None) -> probatio.All[int]:
    """Return a field for an integer."""
    config = selector.NumberSelectorConfig(min=low, max=high, mode=selector.NumberSelectorMode.BOX)
    if unit:
        config["unit_of_measurement"] = unit
    return probatio.All(selector.NumberSelector(config), probatio.Coerce(int))


def choice(translation_key: str, options: list[str]) -> selector.SelectSelector:
    """Return a drop-down of translated options."""
    return selector.SelectSelector(
        selector.SelectSelectorConfig(
            options=options,
            translation_key=translation_key,
            mode=selector.SelectSelectorMode.DROPDOWN,
        )
    )


COLOR_ORDER = choice("color_order", ["".join(order) for order in itertools.permutations("rgb")])
SERIAL_FORM = probatio.Schema({probatio.Required(CONF_DEVICE): selector.SerialPortSelector()})
_DIMMING = selector.SelectSelectorConfig(
    options=[mode.value for mode in Mode],
    translation_key=CONF_DIMMING,
    mode=selector.SelectSelectorMode.LIST,
)
_DIMMING_FORM = probatio.Schema(
    {probatio.Required(CONF_DIMMING, default=Mode.MANUAL.value): selector.SelectSelector(_DIMMING)}
)


@dataclass(frozen=True, slots=True)
class _Search:
    task: asyncio.Task[LedWallError | None]
    action: str
    found: Step
    failed: Step


class BaseSteps(ConfigFlow):
    """A flow goes from a form through a search to an entry, or back to the form with an error."""

    def __init__(self) -> None:
        self._data: dict[str, Any] = {}
        self._entered: Mapping[str, Any] = {}
        self._error: LedWallError | None = None
        self._exchanges = ExchangeLog()
        self._search: _Search
        self._entry_title: str
        self._entry_options: Input | None

    @property
    def _entry(self) -> ConfigEntry | None:
        """Return the entry that is being reconfigured."""
        return self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None

    def _form(
        self,
        step_id: str,
        schema: probatio.Schema,
        suggested: Mapping[str, Any],
        **placeholders: str,
    ) -> ConfigFlowResult:
        """Show a form, with the error that led back to it."""
        error, self._error = self._error, None
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, suggested),
            errors={"base": error.key} if error else None,
            description_placeholders=placeholders | (error.details if error else {}),
        )

    async def _serial_device(self, user_input: Input) -> str:
        """Return the chosen port by a name that survives a changed ttyUSB number."""
        chosen: str = user_input[CONF_DEVICE].strip()
        device = await self.hass.async_add_executor_job(usb.get_serial_by_id, chosen)
        self._abort_if_taken({CONF_DEVICE: device})
        return device

    def _abort_if_taken(self, link: Mapping[str, Any]) -> None:
        """Refuse a second entry on one link. Most walls have no serial number to rely on."""
        for entry in self._async_current_entries(include_ignore=False):
            if entry is not self._entry and link.items() <= entry.data.items():
                raise AbortFlow("already_configured")

    @asynccontextmanager
    async def _borrow_link(self) -> AsyncIterator[None]:
        """Unload the entry being reconfigured to free its link, and reload it afterwards."""
        entries, entry = self.hass.config_entries, self._entry
        if entry is None or entry.disabled_by:
            yield
            return
        try:
            # An entry can't be unloaded while it is still starting.
            async with entry.setup_lock:
                pass
            # Shielded: an entry that is cancelled half way through unloading never loads again.
            await asyncio.shield(self.hass.async_create_task(entries.async_unload(entry.entry_id)))
            yield
        finally:
            if entries.async_get_entry(entry.entry_id) and not self.hass.is_stopping:
                entries.async_schedule_reload(entry.entry_id)

    def _start_search(
        self, action: str, search: Callable[[], Awaitable[None]], *, found: Step, failed: Step
    ) -> ConfigFlowResult:
        """Run a search behind a progress step."""

        async def run() -> LedWallError | None:
            await asyncio.sleep(SEARCH_DELAY)
            try:
                async with self._borrow_link():
                    await search()
            except LedWallError as err:
                self._exchanges.note_failure("search", err)
                return err
            return None

        task = self.hass.async_create_task(run(), f"{DOMAIN} search", eager_start=False)
        self._search = _Search(task, action, found, failed)
        return self.async_show_progress(
            step_id="search", progress_action=action, progress_task=task
        )

    async def async_step_search(self, _user_input: Input | None = None) -> ConfigFlowResult:
        """Wait for the search."""
        search = self._search
        if search.task.done():
            return self.async_show_progress_done(next_step_id="searched")
        return self.async_show_progress(
            step_id="search", progress_action=search.action, progress_task=search.task
        )

    async def async_step_searched(self, _user_input: Input | None = None) -> ConfigFlowResult:
        """Go to the next step, or back to the form if the search failed."""
        self._error = self._search.task.result()
        return await (self._search.failed if self._error else self._search.found)()

    def _finish(
        self, title: str, options: Input | None = None, *, has_light: bool = True
    ) -> ConfigFlowResult:
        """Update the entry that is being reconfigured, or go to the last step of a new one."""
        if entry := self._entry:
            if CONF_DIMMING in entry.data:
                self._data[CONF_DIMMING] = entry.data[CONF_DIMMING]
            keeping = async_keep_setup(self.hass, entry, self._exchanges)
            self.hass.async_create_task(keeping, f"{DOMAIN} setup's exchanges")
            return self.async_update_reload_and_abort(entry, data=self._data)
        if not has_light:
            return self.async_create_entry(title=title, data=self._data, options=options)
        self._entry_title = title
        self._entry_options = options
        return self._form("dimming", _DIMMING_FORM, {}, **twilight_placeholders(self.hass))

    async def async_step_dimming(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Offer the plan. The entry keeps the choice only as its lights' first mode."""
        if user_input is None:
            return self._finish(self._entry_title, self._entry_options)
        # Another flow may have added this wall while the form was open.
        self._abort_if_taken(self._data)
        return self.async_create_entry(
            title=self._entry_title, data=self._data | user_input, options=self._entry_options
        )

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Keep the search's exchanges for the new entry's diagnostics."""
        await async_keep_setup(self.hass, result["result"], self._exchanges)
        return result
