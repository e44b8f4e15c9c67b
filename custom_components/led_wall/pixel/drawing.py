"""Fetch the pictures, fonts and history that a drawing needs, and draw it."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Mapping, Sized
from datetime import timedelta

from homeassistant.components import recorder
from homeassistant.components.recorder import history
from homeassistant.core import State
from homeassistant.util import dt as dt_util

from ..base.errors import InputError
from ..common.translate import describe
from ..protocols.display import Frame, Size
from ..render.draw import Drawing, Place
from ..render.draw.canvas import History, Supplies
from ..render.fit import Rgb
from ..render.picture import check_bytes
from .access import Access
from .fetch import async_read, async_read_font


async def async_draw(access: Access, payload: object, size: Size, background: Rgb) -> Frame:
    """Return the drawing, or raise an error that names the element."""
    drawing = await asyncio.to_thread(Drawing, payload)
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
                raise InputError("draw_fetch_failed", **place, reason=describe(err)) from None
        return found

    supplies = Supplies(
        await fetch(drawing.images, async_read),
        await fetch(drawing.fonts, async_read_font),
        await fetch(drawing.histories, _async_history),
    )
    return await asyncio.to_thread(drawing.render, size, background, supplies)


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
