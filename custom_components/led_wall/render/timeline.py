"""What the decoders of animations and video share."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable

from ..protocols.display import Frame

type Now = Callable[[], float]
"""Seconds since the first frame was shown."""

_LONGEST_GAP = 0.25


class Reader(ABC):
    """Decodes one pass as it plays. One thread makes it, reads it and closes it."""

    live = False
    """Whether it may be a stream, with no past to resume."""
    finite = False
    """Whether it is a video with an end. An animation always starts again."""
    length: float | None = None
    """How long a video takes, if it says."""
    end = 0.0
    """When the newest frame is over."""

    @abstractmethod
    def read(self, now: Now) -> tuple[float, Frame] | None:
        """Return the next frame worth showing and when it is due, or None after the last."""

    @abstractmethod
    def close(self) -> None:
        """Release the file or connection."""


class Thinner:
    """Picks the frames that a wall has time for, so that the rest needn't be scaled."""

    def __init__(self, frame_interval: float) -> None:
        self._interval = frame_interval
        self._free = 0.0
        self._last_taken: float | None = None

    def take(self, start: float, end: float, now: float) -> float | None:
        """Return when to show a frame, or None if it would be over before the wall is free."""
        # A decoder that can't keep up is always late, and must still show something.
        starved = self._last_taken is None or time.monotonic() - self._last_taken > _LONGEST_GAP
        if end <= self._free or (end <= now and not starved):
            return None
        due = max(start, self._free)
        self._free, self._last_taken = due + self._interval, time.monotonic()
        return due
