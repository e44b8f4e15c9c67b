"""Tracks which modules or panels of a wall are present, by whether they answer."""

import asyncio
from collections.abc import Callable, Iterable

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
    ) -> None:
        self._expected = set(expected)
        self._ask = ask
        self._report = report
        self._heard: set[str] = set()
        self._missing = set(self._expected)
        self._all_heard = asyncio.Event()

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
        for _ in range(attempts):
            self._ask()
            try:
                async with asyncio.timeout(ANSWER_TIME):
                    if self._expected:
                        await self._all_heard.wait()
            except TimeoutError:
                continue
            break
        self._missing = self._expected - self._heard
        self._publish()

    async def watch(self) -> None:
        """Check at intervals, until cancelled."""
        while True:
            await asyncio.sleep(CHECK_INTERVAL)
            await self.check()

    def _publish(self) -> None:
        anyone = not self._expected or self._missing != self._expected
        self._report(anyone, tuple(sorted(self._missing)))
