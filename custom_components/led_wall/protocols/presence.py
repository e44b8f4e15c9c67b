"""Tracks which modules or panels of a wall are present, by whether they answer."""

import asyncio
import logging
from collections.abc import Callable, Iterable

_LOGGER = logging.getLogger(__name__)

CHECK_INTERVAL = 10.0
ANSWER_TIME = 1.0
_ATTEMPTS = 3


class Presence:
    """Asks for signs of life, and reports whether any part answers and which don't."""

    def __init__(
        self,
        expected: Iterable[str],
        ask: Callable[[], None],
        report: Callable[[bool, tuple[str, ...]], None],
        on_silence: Callable[[], None] = lambda: None,
    ) -> None:
        """`on_silence` is called if nobody answers a check's first question, before the second."""
        self._expected = set(expected)
        self._ask = ask
        self._report = report
        self._on_silence = on_silence
        self._heard: set[str] = set()
        self._missing = set(self._expected)
        self._logged_missing: set[str] = set()
        self._all_heard = asyncio.Event()

    @property
    def answering(self) -> set[str]:
        """Return the parts that answered the last check, or have been heard since."""
        return self._expected - self._missing

    def heard(self, part: str) -> None:
        """Note a sign of life. From now on the part is expected."""
        self._expected.add(part)
        self._heard.add(part)
        if self._heard >= self._expected:
            self._all_heard.set()
        if part in self._missing:
            self._missing.discard(part)
            self._publish()

    async def check(self, attempts: int = _ATTEMPTS) -> None:
        """Ask, and ask again for those that don't answer: one lost packet means nothing."""
        self._heard.clear()
        self._all_heard.clear()
        for attempt in range(attempts):
            if attempt == 1 and not self._heard:
                self._on_silence()
            self._ask()
            try:
                async with asyncio.timeout(ANSWER_TIME):
                    if self._expected:
                        await self._all_heard.wait()
            except TimeoutError:
                continue
            break
        self._missing = self._expected - self._heard
        self._log_changes()
        self._publish()

    async def watch(self) -> None:
        """Check at intervals, until cancelled."""
        while True:
            await asyncio.sleep(CHECK_INTERVAL)
            await self.check()

    def _log_changes(self) -> None:
        # If no part answers, the wall is logged as unavailable instead.
        if not self._heard:
            return
        for part in sorted(self._missing - self._logged_missing):
            _LOGGER.warning("The wall's part %s doesn't answer. Check its power and cable", part)
        for part in sorted(self._logged_missing - self._missing):
            _LOGGER.info("The wall's part %s answers again", part)
        self._logged_missing = set(self._missing)

    def _publish(self) -> None:
        anyone = not self._expected or self._missing != self._expected
        self._report(anyone, tuple(sorted(self._missing)))
