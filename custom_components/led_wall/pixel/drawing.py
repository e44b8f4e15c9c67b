"""Fetch the pictures, fonts and history that a drawing needs, and draw it."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Mapping, Sized
from datetime import timedelta
from typing import Any

from homeassistant.components import recorder
from homeassistant.components.recorder import history
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import State
from homeassistant.util import dt as dt_util

from ..base.errors import InputError
from ..common.const import LOGGER
from ..common.translate import describe
from ..protocols.display import Frame, Size
from ..render.draw import Drawing, Place
from ..render.draw.canvas import History, Supplies
from ..render.draw.element import drawing_color, is_no_value
from ..render.picture import check_bytes
from .access import Access
from .fetch import async_read, async_read_font

_SOURCE_DOWN = ("no_picture", "entity_missing", "download_failed", "download_slow")


class FaultLog:
    """Logs why a wall's drawings lack an element, once for each fault."""

    def __init__(self, entry: ConfigEntry) -> None:
        self._entry = entry
        self._logged: set[tuple[str | None, ...]] = set()

    def add(self, fault: InputError) -> None:
        """Log a fault, unless the log already has it."""
        # Without the value: a sensor that flips between unknown and unavailable is one fault.
        identity = (fault.key, *map(fault.details.get, ("number", "type", "key", "reason")))
        if identity not in self._logged:
            self._logged.add(identity)
            LOGGER.warning(
                "%s leaves out part of a drawing: %s", self._entry.title, describe(fault)
            )


async def async_draw(access: Access, size: Size, data: Mapping[str, Any], log: FaultLog) -> Frame:
    """Return the drawing that a call describes, or raise an error that names the element.

    An element whose sensor or source is down is left out, and logged.
    """
    background = drawing_color(data.get("background", "black"))
    drawing = await asyncio.to_thread(Drawing, data["payload"])
    total = 0

    async def fetch[K, V: Sized](
        needed: Mapping[K, Place], get: Callable[[Access, K], Awaitable[V]]
    ) -> dict[K, V]:
        nonlocal total
        found = {}
        for key, place in needed.items():
            try:
                found[key] = await get(access, key)
                # All of a drawing's files are in memory at once, so they share one limit.
                total += len(found[key])
                check_bytes(total)
            except InputError as err:
                fault = InputError("draw_fetch_failed", **place, reason=describe(err))
                if key in found or not (_is_down(err) or is_no_value(key)):
                    raise fault from None
                drawing.skipped.append(fault)
        return found

    supplies = Supplies(
        await fetch(drawing.images, async_read),
        await fetch(drawing.fonts, async_read_font),
        await fetch(drawing.histories, _async_history),
    )
    rotate = data.get("rotate", 0)
    frame = await asyncio.to_thread(drawing.render, size, background, supplies, rotate)
    for fault in drawing.skipped:
        log.add(fault)
    return frame


def _is_down(err: InputError) -> bool:
    """Return whether a source may come back by itself. A server's own errors (5xx) count."""
    return err.key in _SOURCE_DOWN or err.details.get("status", "").startswith("5")


async def _async_history(access: Access, wanted: tuple[str, float]) -> History:
    hass, (entity_id, seconds) = access.hass, wanted
    await access.async_check_entity(entity_id)
    if recorder.DOMAIN not in hass.config.components:
        raise InputError("no_recorder")
    now, current = dt_util.utcnow(), hass.states.get(entity_id)

    def read() -> History:
        start = now - timedelta(seconds=seconds)
        found = history.state_changes_during_period(hass, start, now, entity_id, no_attributes=True)
        points = [
            ((state.last_changed - now).total_seconds(), _number(state))
            for state in found.get(entity_id, ())
        ]
        # Add the current state, because the recorder is some seconds behind.
        return [*points, (0, _number(current) if current else None)]

    return await recorder.get_instance(hass).async_add_executor_job(read)


def _number(state: State) -> float | None:
    try:
        value = float({"on": 1, "off": 0}.get(state.state, state.state))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
