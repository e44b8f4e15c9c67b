"""Today's dusk and dawn in words, so that an owner notices a wrong location during setup."""

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..dimming.sun import DAY, Sun
from .sky import sun_at_home, system_time

_HOUR = 3600


def twilight_placeholders(hass: HomeAssistant) -> dict[str, str]:
    """Return `dawn` and `dusk` as spans of local time, and the `time_zone` that they are in."""
    sun = sun_at_home(hass)
    today = dt_util.as_local(dt_util.utc_from_timestamp(system_time()))
    midnight = dt_util.start_of_local_day(today).timestamp()
    # With a wrong location, the sun can be highest at any hour.
    noon = max((midnight + hour * _HOUR for hour in range(24)), key=sun.elevation)
    return {
        "dawn": _twilight_between(sun, noon - DAY / 2, noon),
        "dusk": _twilight_between(sun, noon, noon + DAY / 2),
        "time_zone": hass.config.time_zone,
    }


def _twilight_between(sun: Sun, start: float, end: float) -> str:
    """Return when twilight begins and ends. Near the poles it may do only one, or neither."""
    times = []
    while (start := sun.phase_ends(start)) < end:
        times.append(f"{dt_util.as_local(dt_util.utc_from_timestamp(start)):%H:%M}")
    return "\N{EN DASH}".join(times) or "\N{EM DASH}"
