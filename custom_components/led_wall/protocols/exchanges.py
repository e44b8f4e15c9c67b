"""The last exchanges with a device, for a bug report.

Nobody on the project has a wall, so this is how we learn what real ones do. Noting an exchange only
keeps its facts. They are put into words, without anything private, when a report is asked for.

A wall is polled or streamed to all the time, which would push a command or a failure out of one
common list within seconds. So each *sort* of exchange keeps its own first few and last few.
"""

import itertools
import json
import time
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from ..base.errors import LedWallError

_FIRST = 3
_LAST = 12
_MOST_SORTS = 300
_LONGEST_LINE = 12_000
_LINE_OVERHEAD = 12
"""The indentation and punctuation around a line in the downloaded file."""

type _Entry = tuple[float, Callable[..., str], tuple[Any, ...]]


class Aliases:
    """Stand-ins for private values. Within one report, equal values get the same one."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}

    def of(self, value: Hashable) -> str:
        """Return a value's stand-in, such as `<3>`."""
        return f"<{self._numbers.setdefault(value, len(self._numbers) + 1)}>"


@dataclass(slots=True)
class _Sort:
    first: list[_Entry]
    last: deque[_Entry]


def _failure(_aliases: Aliases, what: str, key: str) -> str:
    return f"! {what}: {key}"


class ExchangeLog:
    """Any thread may use it. In a line, `>` marks what we sent, `<` a reply and `!` a failure."""

    def __init__(self) -> None:
        self._sorts: dict[Hashable, _Sort] = {}

    def note[*Facts](
        self, sort: Hashable, describe: Callable[[Aliases, *Facts], str], *facts: *Facts
    ) -> None:
        """Keep an exchange. Its facts must be small, and must never change."""
        entry = (time.time(), describe, facts)
        if (kept := self._sorts.get(sort)) is None:
            self._add(sort, _Sort([entry], deque(maxlen=_LAST)))
        elif len(kept.first) < _FIRST:
            kept.first.append(entry)
        else:
            kept.last.append(entry)

    def note_large[*Facts](
        self, sort: Hashable, describe: Callable[[Aliases, *Facts], str], *facts: *Facts
    ) -> None:
        """Keep only the newest exchange of a sort whose facts take much memory."""
        self._add(sort, _Sort([(time.time(), describe, facts)], deque()))

    def note_failure(self, what: str, error: LedWallError) -> None:
        """Keep an error's key. Its details may hold an address."""
        self.note((what, error.key), _failure, what, error.key)

    def _add(self, sort: Hashable, kept: _Sort) -> None:
        self._sorts[sort] = kept
        if len(self._sorts) > _MOST_SORTS:
            self._sorts.pop(list(self._sorts)[_MOST_SORTS // 2], None)

    def report(self, size: int) -> list[str]:
        """Return lines in order of time that take at most `size` bytes as JSON. This may block."""
        queues = [_by_worth(kept) for kept in list(self._sorts.values())]
        aliases = Aliases()
        lines = []
        # Each sort in turn, so that every one has a line before any has two.
        for entry in itertools.chain.from_iterable(itertools.zip_longest(*queues)):
            if entry is None:
                continue
            line = _line(entry, aliases)
            cost = len(json.dumps(line)) + _LINE_OVERHEAD
            if cost <= size:
                size -= cost
                lines.append((entry[0], line))
        return [line for _, line in sorted(lines, key=lambda each: each[0])]


def _by_worth(kept: _Sort) -> list[_Entry]:
    """Return a sort's newest exchange, its first ones, and then the rest from the newest back."""
    first = list(kept.first)
    last = list(kept.last)[::-1]
    return [*last[:1], *first, *last[1:]]


def _line(entry: _Entry, aliases: Aliases) -> str:
    moment, describe, facts = entry
    stamp = datetime.fromtimestamp(moment, UTC).isoformat(timespec="milliseconds")
    text = describe(aliases, *facts)
    if len(text) > _LONGEST_LINE:
        text = text[:_LONGEST_LINE] + "..."
    return f"{stamp.removesuffix('+00:00')}Z {text}"
