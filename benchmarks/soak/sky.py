"""Sunsets and sunrises, in turn."""

import asyncio

from scripts.hass.server import Server
from scripts.hass.sun import (
    DAY_LEVEL,
    NIGHT_LEVEL,
    evening,
    longitude_where,
    morning,
    move_home,
    move_stopped_home,
)

TWILIGHT = 3
"""Twilight lasts while the sun is within this many degrees of the horizon."""
_MOVES = 12


class Sky:
    """The sun over one Home Assistant. It starts in the morning."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._is_day = True

    @property
    def planned_level(self) -> int:
        """Return the level of a wall with a plan, once the latest twilight is over."""
        if self._is_day:
            return DAY_LEVEL
        return NIGHT_LEVEL

    async def start(self) -> None:
        """Make it morning."""
        await move_home(self._server.client, morning())

    async def pass_twilight(self, seconds: float) -> None:
        """Let the sun set or rise within some seconds.

        A real twilight takes 24 minutes. So the home is moved through most of it in the first half
        of the time, and the clock alone ends it in the second.
        """
        self._is_day = not self._is_day
        end = -TWILIGHT
        if self._is_day:
            end = TWILIGHT
        half = seconds / 2
        for move in range(_MOVES + 1):
            degrees = end * (2 * move / _MOVES - 1)
            longitude = longitude_where(degrees, rising=self._is_day, in_seconds=half)
            await move_home(self._server.client, longitude)
            await asyncio.sleep(half / _MOVES)
        await asyncio.sleep(half)

    def pass_twilight_unseen(self) -> None:
        """Let the sun set or rise while Home Assistant is down."""
        self._is_day = not self._is_day
        if self._is_day:
            move_stopped_home(self._server.folder, morning())
        else:
            move_stopped_home(self._server.folder, evening())
