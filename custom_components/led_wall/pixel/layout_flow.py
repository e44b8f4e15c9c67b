"""Arrange the modules or panels of a wall, while each shows its number."""

import asyncio
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import override

import probatio
from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import callback
from homeassistant.helpers import selector

from ..base.errors import InputError, LedWallError
from ..common.const import CONF_INTERFACE, CONF_LAYOUT, DOMAIN
from ..common.flow import BaseSteps, Input, choice, whole_number
from ..protocols.adapters import list_adapters
from ..protocols.tiles import ROTATIONS, Layout, Tile, arrange, likely_columns
from ..render.labels import label_parts
from .wall import DisplayFactory

CONF_BY_HAND = "by_hand"
CONF_COLUMNS = "columns"
CONF_ORDER = "order"
CONF_ROTATION = "rotation"
CONF_TILES = "tiles"

NUMBERS_TIME = 15 * 60
"""Seconds to show the numbers. Then the entry gets its wall back, even if the dialog stays open."""

_ROTATION = choice("rotation", [str(degrees) for degrees in ROTATIONS])


def _pixels(low: int) -> selector.ObjectSelectorField:
    number = {"min": low, "max": 65535, "mode": "box", "unit_of_measurement": "px"}
    return {"required": True, "selector": {"number": number}}


_TILES = selector.ObjectSelector(
    selector.ObjectSelectorConfig(
        multiple=True,
        label_field="id",
        translation_key="tiles",
        fields={
            "id": {"required": True, "selector": {"text": {}}},
            "width": _pixels(1),
            "height": _pixels(1),
            "x": _pixels(0),
            "y": _pixels(0),
        },
    )
)


class LayoutSteps(BaseSteps):
    """The steps after a search has found tiles."""

    def __init__(self) -> None:
        super().__init__()
        self._tiles: Sequence[Tile] = ()
        self._rotation = 0
        self._title = ""
        self._check_tile: Callable[[Tile], Tile]
        self._create_display: DisplayFactory
        self._numbers: asyncio.Task[None] | None = None

    async def _adapter_field(self) -> dict[probatio.Marker, selector.SelectSelector]:
        """Return the field that picks a network adapter."""
        adapters = await self.hass.async_add_executor_job(list_adapters)
        options = [
            selector.SelectOptionDict(
                value=adapter.name,
                label=" · ".join([adapter.name, *(str(ip.ip) for ip in adapter.addresses)]),
            )
            for adapter in sorted(adapters, key=lambda adapter: not adapter.addresses)
        ]
        config = selector.SelectSelectorConfig(
            options=options, mode=selector.SelectSelectorMode.DROPDOWN, custom_value=True
        )
        return {probatio.Required(CONF_INTERFACE): selector.SelectSelector(config)}

    def _propose(
        self,
        title: str,
        found: Sequence[Tile],
        check: Callable[[Tile], Tile],
        create_display: DisplayFactory,
    ) -> None:
        """Lay out what a search found. A wall that is reconfigured keeps its layout."""
        self._title, self._check_tile, self._create_display = title, check, create_display
        if (entry := self._entry) is None:
            self._tiles = arrange(found, likely_columns(len(found))) if found else ()
            return
        layout = Layout.from_dict(entry.data[CONF_LAYOUT])
        kept = sorted(map(check, layout.tiles), key=lambda tile: (tile.y, tile.x))
        new = [tile for tile in found if tile.id not in {old.id for old in kept}]
        self._rotation = layout.rotation
        self._tiles = arrange([*kept, *new], _columns(kept)) if new else kept

    async def async_step_layout(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for the columns, the order and the rotation."""
        numbers = ", ".join(str(number + 1) for number in range(len(self._tiles)))
        if user_input is None:
            self._numbers = self._numbers or self.hass.async_create_background_task(
                self._show_numbers(), f"{DOMAIN} numbers"
            )
        else:
            try:
                self._rotation = int(user_input[CONF_ROTATION])
                ordered = _in_order(self._tiles, user_input[CONF_ORDER])
                tiles: Sequence[Tile] = self._tiles
                # If order and columns are unchanged, keep any positions that were set by hand.
                if (ordered, user_input[CONF_COLUMNS]) != (list(tiles), _columns(tiles)):
                    tiles = arrange(ordered, user_input[CONF_COLUMNS])
                if user_input[CONF_BY_HAND]:
                    return self._tiles_form({CONF_TILES: [asdict(tile) for tile in tiles]})
                return await self._finish_layout(tiles)
            except InputError as err:
                self._error = err
        schema = {
            probatio.Required(CONF_COLUMNS, default=_columns(self._tiles)): whole_number(1, 255),
            probatio.Required(CONF_ORDER, default=numbers): selector.TextSelector(),
            probatio.Required(CONF_ROTATION, default=str(self._rotation)): _ROTATION,
            probatio.Required(CONF_BY_HAND, default=False): selector.BooleanSelector(),
        }
        return self._form(
            "layout", probatio.Schema(schema), user_input or {}, parts=self._tile_list()
        )

    async def async_step_tiles(self, user_input: Input | None = None) -> ConfigFlowResult:
        """Ask for each tile's id, size and position."""
        if user_input is None:
            return self._tiles_form({CONF_TILES: [asdict(tile) for tile in self._tiles]})
        self._rotation = int(user_input[CONF_ROTATION])
        rows = user_input[CONF_TILES]
        try:
            return await self._finish_layout(
                [
                    self._check_tile(
                        Tile(row["id"], *(int(row[key]) for key in ("width", "height", "x", "y")))
                    )
                    for row in (rows if isinstance(rows, list) else [rows])
                ]
            )
        except InputError as err:
            self._error = err
        return self._tiles_form(user_input)

    def _tiles_form(self, values: Input) -> ConfigFlowResult:
        schema = {
            probatio.Required(CONF_TILES, default=values[CONF_TILES]): _TILES,
            probatio.Required(CONF_ROTATION, default=str(self._rotation)): _ROTATION,
        }
        return self._form("tiles", probatio.Schema(schema), {}, parts=self._tile_list())

    def _tile_list(self) -> str:
        return "\n".join(
            f"{number}. `{tile.id}` ({tile.width} \N{MULTIPLICATION SIGN} {tile.height})"
            for number, tile in enumerate(self._tiles, 1)
        )

    async def _finish_layout(self, tiles: Sequence[Tile]) -> ConfigFlowResult:
        self._data[CONF_LAYOUT] = Layout(tuple(tiles), self._rotation).as_dict()
        # Building the client raises InputError if the layout exceeds the protocol's limits.
        self._create_display(self._data, {})
        if self._numbers:
            self._numbers.cancel()
            await asyncio.wait([self._numbers])
        return self._finish(self._title)

    async def _show_numbers(self) -> None:
        # The numbers are a help; the form works without them.
        with suppress(LedWallError):
            layout = Layout(tuple(self._tiles))
            options = self._entry.options if self._entry else {}
            display = self._create_display(self._data | {CONF_LAYOUT: layout.as_dict()}, options)
            boxes = [
                (str(number), (tile.x, tile.y, tile.width, tile.height))
                for number, tile in enumerate(layout.tiles, 1)
            ]
            labels = await self.hass.async_add_executor_job(label_parts, layout.size, boxes)
            async with self._borrow_link():
                try:
                    await display.start()
                    await display.identify(labels)
                    await asyncio.sleep(NUMBERS_TIME)
                finally:
                    await display.stop()

    @callback
    @override
    def async_remove(self) -> None:
        if self._numbers:
            self._numbers.cancel()


def _columns(tiles: Sequence[Tile]) -> int:
    top = min(tile.y for tile in tiles)
    return sum(tile.y == top for tile in tiles)


def _in_order(tiles: Sequence[Tile], order: str) -> list[Tile]:
    """Return the tiles in the order of a list of numbers or ids. Unlisted tiles are dropped."""
    names = {tile.id.upper(): tile for tile in tiles}
    names |= {str(number): tile for number, tile in enumerate(tiles, 1)}
    ordered = []
    for name in re.findall(r"[^\s,;]+", order):
        if name.upper() not in names:
            raise InputError("order_unknown", name=name, count=len(tiles))
        ordered.append(names[name.upper()])
    return ordered
