"""Decides from the cabinets' counts of bit errors which cables are failing. It does no I/O.

A count's size means nothing: working walls show steady counts in the hundreds, and replugging a
cable adds a burst. A cable is failing when a count on it rises again and again. Errors travel down
the cable, so the first cabinet whose count does that marks the fault.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..protocols.controller import FULL_COUNTER, port_of

_RISES = 3
"""A count keeps growing once it has risen this often within `_WINDOW` seconds."""
_WINDOW = 1800
_BURST = 60
"""Rises within this many seconds are one, since a burst can be spread over several readings."""
_QUIET_TIME = 3600
"""For how many seconds a count must be seen not to rise before its cable is well again."""


def _place(label: str) -> int:
    return int(label.rpartition("-")[2])


@dataclass(slots=True)
class _Counter:
    """What one cabinet's count has done."""

    count: int
    rises: list[float] = field(default_factory=list)
    """When it rose, within the window."""
    quiet: float = 0
    """For how many seconds it has been seen not to rise."""

    def note(self, count: int, now: float, watched: float) -> None:
        """Take a count, which has been in sight for `watched` seconds since the one before."""
        self.rises = [moment for moment in self.rises if now - moment <= _WINDOW]
        self.quiet += watched
        if count < self.count:
            # The cabinet has restarted, or someone has cleared its counter.
            self.rises = []
        elif count > self.count:
            self.quiet = 0
            if not self.rises or now - self.rises[-1] >= _BURST:
                self.rises.append(now)
        self.count = count


class CableWatch:
    """Follows a wall's counts. Cabinets are known by their labels: card, port and place."""

    def __init__(self, faults: Iterable[str] = ()) -> None:
        """Begin with the faults that were known before a restart."""
        self._faults = {port_of(label): label for label in faults}
        self._counters: dict[str, _Counter] = {}
        self._in_sight: set[str] = set()
        self._updated = 0.0

    @property
    def faults(self) -> set[str]:
        """Return the first cabinet with growing errors on each failing cable."""
        return set(self._faults.values())

    def update(self, counts: Mapping[str, int | None], now: float) -> None:
        """Take the newest counts. A missing or full one is neither growth nor an all-clear."""
        in_sight = set()
        for label, count in counts.items():
            if count is None or count >= FULL_COUNTER:
                continue
            watched = 0.0
            if label in self._in_sight:
                watched = now - self._updated
            self._counters.setdefault(label, _Counter(count)).note(count, now, watched)
            in_sight.add(label)
        self._in_sight = in_sight
        self._updated = now
        self._end_faults()
        self._find_faults()

    def _end_faults(self) -> None:
        for label in self.faults & self._in_sight:
            if self._counters[label].quiet >= _QUIET_TIME:
                del self._faults[port_of(label)]

    def _find_faults(self) -> None:
        for cable, label in self._first_to_rise(_RISES).items():
            if cable in self._faults:
                self._faults[cable] = min(self._faults[cable], label, key=_place)
            else:
                # Where counters are read in turn, the cabinet at the fault can be one rise behind.
                self._faults[cable] = self._first_to_rise(_RISES - 1)[cable]

    def _first_to_rise(self, times: int) -> dict[str, str]:
        """Return, by cable, the first cabinet whose count has risen that often."""
        risen = [label for label in self._in_sight if len(self._counters[label].rises) >= times]
        first: dict[str, str] = {}
        for label in sorted(risen, key=_place):
            first.setdefault(port_of(label), label)
        return first
