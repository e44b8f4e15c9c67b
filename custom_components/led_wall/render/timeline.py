"""What the decoders of animations and video share."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable

from ..protocols.display import Frame

type Now = Callable[[], float]
"""Seconds since the first frame was shown."""

_LONGEST_GAP = 0.25
"""After this many seconds without a frame, even a late one is shown."""


class Reader(ABC):
    """Decodes a video or animation once, as it plays. Create, read and close it in one thread."""

    live = False
    """Whether it may be a live stream, which can't resume where it was paused."""
    finite = False
    """Whether it is a video with an end. An animation always starts again."""
    holds_port = False
    """Whether it listens on a port, which no other reader can use until this one is closed."""
    length: float | None = None
    """The video's length in seconds, if the file states it."""
    end = 0.0
    """When the last decoded frame ends, in seconds from the start."""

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
        self._wall_free_at = 0.0
        self._last_taken: float | None = None

    def take(self, start: float, end: float, now: float) -> float | None:
        """Return when to show a frame, or None if it would be over before the wall is free."""
        # A decoder that can't keep up is always late, and must still show something.
        starved = self._last_taken is None or time.monotonic() - self._last_taken > _LONGEST_GAP
        if end <= self._wall_free_at or (end <= now and not starved):
            return None
        due = max(start, self._wall_free_at)
        self._wall_free_at, self._last_taken = due + self._interval, time.monotonic()
        return due
