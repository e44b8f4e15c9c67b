"""What the decoders of animations and video share."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from ..protocols.display import Frame

type Now = Callable[[], float]
"""Seconds since the first frame was shown."""

_LONGEST_GAP = 0.25
"""After this many seconds without a frame, even a late one is shown."""
_ROUNDING = 1e-6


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


class Mark(NamedTuple):
    """A frame's place in a video."""

    due: float
    end: float
    key_frame: int | None
    """The time stamp of the key frame that decoding it starts from. None is the video's start."""


class ResumableReader(Reader):
    """A reader that can go on where an earlier one stopped."""

    key_frame: int | None = None
    """The time stamp of the last key frame that it decoded."""

    @property
    @abstractmethod
    def dropped_frames(self) -> bool:
        """Return whether it has left out a frame because it was late."""

    @abstractmethod
    def resume_after(self, mark: Mark) -> None:
        """Before the first read: leave out the frames up to and including this one."""


class Thinner:
    """Picks the frames that a wall has time for, so that the rest needn't be scaled."""

    def __init__(self, frame_interval: float) -> None:
        self._interval = frame_interval
        self._wall_free_at = 0.0
        self._last_taken: float | None = None
        self._shown_until = 0.0
        self.dropped_late = False

    def resume_after(self, mark: Mark) -> None:
        """Go on as if this frame had just been taken."""
        self._wall_free_at, self._shown_until = mark.due + self._interval, mark.end + _ROUNDING

    def falls_between(self, start: float, end: float) -> bool:
        """Return whether a coming frame begins and ends between two of the wall's frames."""
        since_last = (start - self._wall_free_at) % self._interval
        return _ROUNDING < since_last < self._interval - (end - start) - _ROUNDING

    def take(self, start: float, end: float, now: float) -> float | None:
        """Return when to show a frame, or None if it would be over before the wall is free."""
        # A decoder that can't keep up is always late, and must still show something.
        starved = self._last_taken is None or time.monotonic() - self._last_taken > _LONGEST_GAP
        if end <= max(self._wall_free_at, self._shown_until):
            return None
        if end <= now and not starved:
            self.dropped_late = True
            return None
        due = max(start, self._wall_free_at)
        self._wall_free_at, self._last_taken = due + self._interval, time.monotonic()
        return due
