"""Keeps the frames of videos on disk, at a wall's size, so that they are decoded only once."""

import logging
import os
import shutil
import threading
import time
import uuid
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..protocols.display import Frame
from .fit import Framing
from .timeline import Mark

_LOGGER = logging.getLogger(__name__)

MOST_BYTES = 1 << 30
LEAST_FREE_BYTES = 2 << 30
"""Leave this much of the disk to Home Assistant's database, backups and updates."""
_LEAST_FRAME_COST = 16384
"""A smaller frame counts as this many bytes, which limits the marks that are held in memory."""
_IN_ROTATION = 3600.0
"""A clip that played within this many seconds keeps its room.

Otherwise pages that don't all fit would push each other out, and be written again at each turn.
"""
_LONGEST_UNUSED = 2 * 86400.0


@dataclass(frozen=True, slots=True)
class ClipKey:
    """A video file, and all else that decides its frames."""

    source: Path
    framing: Framing
    frame_interval: float


@dataclass(eq=False, slots=True)
class Clip:
    """A video's frames from the first one on, without a gap. Its file is bare RGB."""

    key: ClipKey
    version: Hashable
    path: Path
    used: float = 0.0
    marks: list[Mark] = field(default_factory=list)
    length: float | None = None
    """The length that the video states."""
    end: float | None = None
    """When the video ends, once all of its frames are here."""
    out_of_room: bool = False
    last_key_frame: int = 0
    """The index of the first frame since the latest key frame."""

    @property
    def frame_bytes(self) -> int:
        """Return the size of one frame."""
        width, height = self.key.framing.size
        return width * height * 3

    @property
    def frame_cost(self) -> int:
        """Return how much one frame counts towards the cache's limit."""
        return max(self.frame_bytes, _LEAST_FRAME_COST)

    @property
    def replayable(self) -> int:
        """Return how many frames to replay before decoding.

        A clip that can't grow hands over at every pass. At a key frame, that takes no pause.
        """
        return (
            min(len(self.marks), self.last_key_frame + 1) if self.out_of_room else len(self.marks)
        )


class ClipCache:
    """The clips of all walls, in a folder that it owns. Any thread may call it, and it blocks."""

    def __init__(self, folder: Path, now: Callable[[], float] = time.monotonic) -> None:
        self._folder = folder
        self._now = now
        self._clips: dict[ClipKey, Clip] = {}
        self._lock = threading.Lock()

    def clip(self, key: ClipKey, version: Hashable) -> Clip:
        """Return a video's clip, which may be empty. Drop those of other versions of its file."""
        with self._lock:
            self._drop(lambda old: old.key.source == key.source and old.version != version)
            if (clip := self._clips.get(key)) is None:
                clip = self._clips[key] = Clip(key, version, self._folder / uuid.uuid4().hex)
            clip.used = self._now()
            return clip

    def load(self, clip: Clip, index: int) -> Frame | None:
        """Return a frame. If it can't be read, drop the clip and return None."""
        clip.used = self._now()
        width, height = clip.key.framing.size
        frame = np.empty((height, width, 3), np.uint8)
        with suppress(OSError), clip.path.open("rb", buffering=0) as file:
            file.seek(index * clip.frame_bytes)
            if file.readinto(frame.data) == clip.frame_bytes:
                return frame
        with self._lock:
            self._drop(lambda each: each is clip)
        return None

    def store(self, clip: Clip, index: int, mark: Mark, frame: Frame) -> None:
        """Add a frame, if it is the one that the clip needs next and there is room."""
        clip.used = self._now()
        with self._lock:
            if index != len(clip.marks) or self._clips.get(clip.key) is not clip:
                return
            try:
                clip.out_of_room = not (self._make_room(clip) and _write(clip, frame))
            except OSError as err:
                _LOGGER.debug("Can't keep the frames of %s: %s", clip.key.source, err)
                clip.out_of_room = True
            if not clip.out_of_room:
                if clip.marks and clip.marks[-1].key_frame != mark.key_frame:
                    clip.last_key_frame = index
                clip.marks.append(mark)

    def tidy(self) -> None:
        """Delete clips that are unused or whose video is gone, and files from an earlier run."""
        with self._lock:
            self._drop(
                lambda clip: (
                    self._now() - clip.used > _LONGEST_UNUSED or not os.path.exists(clip.key.source)  # noqa: PTH110
                )
            )
            self._delete_strays()

    def clear(self) -> None:
        """Delete everything. A video that is playing goes on by decoding."""
        with self._lock:
            self._clips.clear()
            self._delete_strays()

    def _make_room(self, clip: Clip) -> bool:
        self._folder.mkdir(parents=True, exist_ok=True)
        while (
            sum(len(each.marks) * each.frame_cost for each in self._clips.values())
            > MOST_BYTES - clip.frame_cost
            or shutil.disk_usage(self._folder).free < LEAST_FREE_BYTES + clip.frame_bytes
        ):
            oldest = min(self._clips.values(), key=lambda each: each.used)
            if oldest is clip or self._now() - oldest.used < _IN_ROTATION:
                return False
            _delete(self._clips.pop(oldest.key).path)
        return True

    def _drop(self, unwanted: Callable[[Clip], bool]) -> None:
        for clip in list(filter(unwanted, self._clips.values())):
            _delete(self._clips.pop(clip.key).path)

    def _delete_strays(self) -> None:
        with suppress(OSError):
            for path in set(self._folder.iterdir()) - {clip.path for clip in self._clips.values()}:
                _delete(path)


def _write(clip: Clip, frame: Frame) -> bool:
    """Write the next frame, and return whether all of it fitted."""
    # Only the first frame creates the file, or one that was deleted would come back with a hole.
    with clip.path.open("r+b" if clip.marks else "wb", buffering=0) as file:
        file.seek(len(clip.marks) * clip.frame_bytes)
        return file.write(np.ascontiguousarray(frame).data) == clip.frame_bytes


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
