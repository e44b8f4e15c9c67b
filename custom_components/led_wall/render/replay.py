"""Plays a video file from the clip cache as far as that goes, and decodes and stores the rest."""

import os
from contextlib import ExitStack
from typing import BinaryIO, override

from ..protocols.display import Frame
from .clip_cache import ClipCache, ClipKey
from .on_demand import open_video
from .timeline import Mark, Now, Reader, ResumableReader

_GRACE = 1.0
"""While frames are stored, the decoder may be this many seconds later before it drops any."""


class ReplayReader(Reader):
    """One pass through a video file. It owns the file."""

    finite = True

    def __init__(self, file: BinaryIO, key: ClipKey, cache: ClipCache) -> None:
        self._file = file
        self._cache = cache
        self._decoder: ResumableReader | None = None
        self._index = 0
        self._last_replayed: Mark | None = None
        self._pause = 0.0
        """How long the picture stood still while the decoder found its place."""
        with ExitStack() as opened:
            opened.enter_context(file)
            stat = os.fstat(file.fileno())
            version = (stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)
            self._clip = clip = cache.clip(key, version)
            if not clip.marks:
                clip.length = self._open_decoder().length
            self.length = clip.length
            opened.pop_all()

    def _open_decoder(self) -> ResumableReader:
        key = self._clip.key
        self._decoder = open_video(self._file, key.framing, key.frame_interval)
        return self._decoder

    @override
    def read(self, now: Now) -> tuple[float, Frame] | None:
        clip = self._clip
        if decoder := self._decoder:
            storing = not (decoder.dropped_frames or clip.out_of_room)
            return self._decode(decoder, lambda: now() - self._pause - (_GRACE if storing else 0))
        if clip.end is not None and self._index == len(clip.marks):
            self.end = clip.end
            return None
        return self._replay(now) or self._resume(now)

    def _replay(self, now: Now) -> tuple[float, Frame] | None:
        marks, count, index = self._clip.marks, self._clip.replayable, self._index
        while index + 1 < count and marks[index + 1].due < now():
            index += 1
        if index >= count or (frame := self._cache.load(self._clip, index)) is None:
            return None
        self._index, self._last_replayed = index + 1, marks[index]
        self.end = marks[index].end
        return marks[index].due, frame

    def _resume(self, now: Now) -> tuple[float, Frame] | None:
        """Go on by decoding. The video waits for that, so that the clip grows without a gap."""
        decoder = self._open_decoder()
        if self._last_replayed:
            decoder.resume_after(self._last_replayed)
        if (timed := self._decode(decoder, lambda: 0)) is None:
            return None
        self._pause = max(0, now() - timed[0])
        return timed[0] + self._pause, timed[1]

    def _decode(self, decoder: ResumableReader, now: Now) -> tuple[float, Frame] | None:
        clip, timed = self._clip, decoder.read(now)
        self.end = decoder.end + self._pause
        # Nothing is stored after a dropped frame. The next pass decodes from there again.
        whole = not decoder.dropped_frames
        if timed is None:
            if whole and self._index == len(clip.marks):
                clip.end = decoder.end
            return None
        due, frame = timed
        if whole:
            self._cache.store(clip, self._index, Mark(due, decoder.end, decoder.key_frame), frame)
        self._index += 1
        return due + self._pause, frame

    @override
    def close(self) -> None:
        with self._file:
            if self._decoder:
                self._decoder.close()
