"""The time, and the sun at Home Assistant's location."""

import asyncio
from functools import partial
from time import time

from astral.sun import elevation
from homeassistant.core import HomeAssistant
from homeassistant.helpers.sun import get_astral_observer
from homeassistant.util import dt as dt_util

from ..dimming.sun import Sun

_CLOCK_TOLERANCE = 2.0


def system_time() -> float:
    """Return the system clock's seconds since the epoch. It jumps when the clock is set."""
    return time()


def _elevation(hass: HomeAssistant, moment: float) -> float:
    return float(elevation(get_astral_observer(hass), dt_util.utc_from_timestamp(moment)))


def sun_at_home(hass: HomeAssistant) -> Sun:
    """Return the sun. It follows a change of the location."""
    return Sun(partial(_elevation, hass))


class SteadyClock:
    """Seconds since the epoch that jump only in `correct`, so that fades can be moved along."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._epoch = time() - loop.time()
        self._reached = loop.time()

    def now(self) -> float:
        """Return the time."""
        return self._epoch + max(self._loop.time(), self._reached)

    def correct(self) -> float:
        """Follow the system's clock, and return by how many seconds it was set forward."""
        error = time() - self._loop.time() - self._epoch
        if abs(error) < _CLOCK_TOLERANCE:
            return 0
        self._epoch += error
        return error

    def loop_time(self, moment: float) -> float:
        """Return a time as the event loop counts it."""
        return moment - self._epoch

    def reach(self, loop_time: float) -> None:
        """Note that a timer has fired. It can be early, and its step is due all the same."""
        self._reached = max(self._reached, loop_time)
