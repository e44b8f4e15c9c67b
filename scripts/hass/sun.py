"""Sets the sun's height, by moving the home along the equator. The clock stays the real one."""

import json
import time
from datetime import UTC, datetime
from pathlib import Path

from astral import Observer
from astral.sun import elevation

from .client import Client

BY_THE_SUN = {"dimming": {"dimming": "sun"}}
"""For `add_entry`: the choice in setup's last step."""
DAY_LEVEL = 204
NIGHT_LEVEL = 26
"""The plan's default levels, 80 % and 10 %."""
_WELL_PAST_TWILIGHT = 15


def longitude_where(degrees: float, *, rising: bool, in_seconds: float = 0) -> float:
    """Return where on the equator the sun has this height, now or some seconds from now."""
    moment = time.time() + in_seconds
    date = datetime.fromtimestamp(moment, UTC)
    high = (12 - moment / 3600) * 15
    low = high + 180
    if rising:
        low = high - 180
    for _ in range(30):
        middle = (high + low) / 2
        if elevation(Observer(0, _wrapped(middle)), date) > degrees:
            high = middle
        else:
            low = middle
    return _wrapped(high)


def _wrapped(longitude: float) -> float:
    return (longitude + 180) % 360 - 180


def morning() -> float:
    """Return a longitude where the sun rose an hour ago."""
    return longitude_where(_WELL_PAST_TWILIGHT, rising=True)


def evening() -> float:
    """Return a longitude where the sun set an hour ago."""
    return longitude_where(-_WELL_PAST_TWILIGHT, rising=False)


async def move_home(client: Client, longitude: float) -> None:
    """Move a running Home Assistant."""
    await client.command("config/core/update", latitude=0, longitude=longitude)


def move_stopped_home(folder: Path, longitude: float) -> None:
    """Move a Home Assistant that isn't running, and that `move_home` has moved before."""
    path = folder / ".storage/core.config"
    stored = json.loads(path.read_text())
    stored["data"]["longitude"] = longitude
    path.write_text(json.dumps(stored))
