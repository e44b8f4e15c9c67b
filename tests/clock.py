"""The system clock as the integration sees it, so that no test depends on the time of day.

Home Assistant's test location is San Diego. There, on the day that the clock starts at, dawn lasts
from 06:35 to 07:07 with sunrise at 06:44, and dusk from 16:27 to 16:58 with sunset at 16:49.
"""

import asyncio
import time
from datetime import datetime
from zoneinfo import ZoneInfo

MIDNIGHT = datetime(2026, 12, 21, tzinfo=ZoneInfo("US/Pacific")).timestamp()
HOUR = 3600
NOON, DUSK, EVENING, DAWN = "12:00", "16:42", "21:00", "06:51"


class Clock:
    """It runs with the event loop's clock, so `let_pass` moves it too."""

    def reset(self):
        self._offset = MIDNIGHT - time.monotonic()

    def time(self):
        return asyncio.get_running_loop().time() + self._offset

    def put_forward(self, seconds):
        """Set the clock. While an entry isn't loaded, that is the same as time passing."""
        self._offset += seconds

    def seconds_until(self, hours_and_minutes):
        hours, minutes = map(int, hours_and_minutes.split(":"))
        return (MIDNIGHT + hours * HOUR + minutes * 60 - self.time()) % (24 * HOUR)

    def set(self, hours_and_minutes):
        """Put the clock forward to a local time."""
        self.put_forward(self.seconds_until(hours_and_minutes))


CLOCK = Clock()
