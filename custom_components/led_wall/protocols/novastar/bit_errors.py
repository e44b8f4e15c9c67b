"""Reads the cabinets' counters of bit errors, a few in each poll. It never clears one.

Reading every counter would double a poll, so each poll spends a small budget on three things:

1. It checks the ends of a few cables. Errors travel down a cable, so its end shows new ones.
2. It reads on along the cables whose end has changed, to find where the errors begin.
3. With what is left, it reads on through a round of all cabinets.

Counts are reported only from 2 and 3, which both go down a cable from its start. If the checks
were reported too, a cable's end would show growth long before the cabinet at the fault does.
"""

from collections import deque
from collections.abc import Collection, Sequence
from typing import Any

from ..controller import FULL_COUNTER
from . import registers
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import Target

_FRAMING = 40
"""The bytes of a request and its reply, without the data."""
_LEAST_BUDGET = 200
_BUDGET_PER_CABINET = 1.4
"""In bytes on the line for each poll. A cabinet's temperature and voltage take 44."""
_SHARE_OF_CHECKS = 0.2
_POLLS_OF_REST = 30
"""After a read that timed out. A controller may ignore these registers, and timeouts are slow."""


class BitErrors:
    """The counters of the cabinets on all cables."""

    def __init__(self, client: Client, cables: Sequence[Sequence[Target]]) -> None:
        self.counts: dict[Target, int] = {}
        """The newest count of each cabinet that has a valid one."""
        self._client = client
        self._cables = cables
        self._has_counter: dict[Target, bool] = {}
        self._blind: set[Target] = set()
        """The cabinets whose counter was unknown or full, so that it can't show new errors."""
        self._last_checks: dict[Target, int] = {}
        self._ends: deque[Target] = deque()
        self._suspects: deque[Target] = deque()
        self._round: deque[Target] = deque()
        self._to_check: set[Target] = set()
        self._to_report: set[Target] = set()
        self._rest = 0

    def forget(self, target: Target) -> None:
        """Note that a cabinet is lost. Another card may come back in its place."""
        self.counts.pop(target, None)
        self._has_counter.pop(target, None)
        self._blind.discard(target)

    def ask_again(self) -> None:
        """Note that the link was down. Cards may have been swapped meanwhile."""
        self._has_counter.clear()
        self._blind.clear()
        self._rest = 0

    def diagnostics(self) -> dict[str, Any]:
        """Return the counts, and the cabinets that say that they have no counter."""
        without = [target for target, has in self._has_counter.items() if not has]
        return {
            "counts": {target.label: count for target, count in sorted(self.counts.items())},
            "without_counter": [target.label for target in sorted(without)],
        }

    def begin_poll(self, offline: Collection[Target]) -> None:
        """Choose the counters that this poll reads."""
        if self._rest:
            self._rest -= 1
            return
        if not self._ends:
            self._ends.extend(self._cable_ends(offline))
        if not self._round:
            self._round.extend(self._unsuspected(offline))
        cabinets = sum(len(cable) for cable in self._cables)
        budget = max(_LEAST_BUDGET, _BUDGET_PER_CABINET * cabinets)
        self._to_check = self._take(self._ends, budget * _SHARE_OF_CHECKS)
        budget -= sum(map(self._cost, self._to_check))
        self._to_report = self._take(self._suspects, budget)
        budget -= sum(map(self._cost, self._to_report))
        self._to_report |= self._take(self._round, budget)

    def _cable_ends(self, offline: Collection[Target]) -> list[Target]:
        """Return the last cabinet on each cable that may show new errors."""
        ends = []
        for cable in self._cables:
            usable = [each for each in cable if each not in offline and each not in self._blind]
            ends += usable[-1:]
        return ends

    def _unsuspected(self, offline: Collection[Target]) -> list[Target]:
        """Return the cabinets that answer, on the cables that aren't being read as suspects."""
        suspects = set(self._suspects)
        cables = [cable for cable in self._cables if suspects.isdisjoint(cable)]
        return [each for cable in cables for each in cable if each not in offline]

    def _take(self, queue: deque[Target], budget: float) -> set[Target]:
        taken = set()
        while queue and budget > 0:
            target = queue.popleft()
            taken.add(target)
            budget -= self._cost(target)
        return taken

    def _cost(self, target: Target) -> int:
        """Return how many bytes it takes to learn a cabinet's count."""
        counter = _FRAMING + registers.BIT_ERRORS.length
        if target not in self._has_counter:
            return counter + _FRAMING + registers.HAS_ERROR_COUNTER.length
        if self._has_counter[target]:
            return counter
        return 0

    async def read_if_due(self, target: Target) -> None:
        """Read a cabinet's counter if it has its turn. Call this right after reading its health.

        A card answers for a register that it lacks with the bytes of the reply before. Those of
        another counter would pass for a count, and those of the health block don't.
        """
        if target not in self._to_check and target not in self._to_report:
            return
        count = await self._read(target)
        if count is None or count == FULL_COUNTER:
            self._blind.add(target)
        else:
            self._blind.discard(target)
        if count is None:
            self.counts.pop(target, None)
            return
        if target in self._to_report:
            self.counts[target] = count
        if target in self._to_check:
            self._check(target, count)

    async def _read(self, target: Target) -> int | None:
        """Return a cabinet's count. A failure costs only that: the cabinet isn't lost by it."""
        try:
            has_counter = self._has_counter.get(target)
            if has_counter is None:
                has_counter = await self._client.read(registers.HAS_ERROR_COUNTER, target)
                self._has_counter[target] = has_counter
            if has_counter:
                return await self._client.read(registers.BIT_ERRORS, target)
        except RefusedError:
            pass
        except AbsentError, SilenceError:
            self._rest = _POLLS_OF_REST
            self._to_check.clear()
            self._to_report.clear()
        return None

    def _check(self, end: Target, count: int) -> None:
        """Have a whole cable read next, if the count at its end has changed."""
        if count == self._last_checks.setdefault(end, count):
            return
        cable = next(set(cable) for cable in self._cables if end in cable)
        if cable.isdisjoint(self._suspects):
            self._last_checks[end] = count
            self._suspects.extend(sorted(cable))
            self._round = deque(each for each in self._round if each not in cable)
