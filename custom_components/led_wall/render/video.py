"""Video files and live streams, decoded in real time."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from typing import BinaryIO, override

import av
from av.stream import Disposition

from ..display import Frame
from ..errors import InputError
from . import container
from .container import open_container, video_errors
from .decoder import Packet, decode, tune
from .fit import Framing
from .picture import check_pixels
from .scaler import Scaler
from .timeline import Now, Reader, Thinner

_MOST_LAG = 1.0
"""Further behind than this, only key frames are decoded until we have caught up."""
_WAITED = 0.003
"""A packet that takes this long to read was not waiting in a buffer."""
_LONGEST_STEP = 10.0
"""A larger step between time stamps is a cut, or a clock that was reset."""
_DEFAULT_RATE = 25


class VideoReader(Reader):
    """One pass through a video. It owns the file, if it is given one."""

    def __init__(self, source: str | BinaryIO, framing: Framing, frame_interval: float) -> None:
        with ExitStack() as opened:
            if not isinstance(source, str):
                opened.enter_context(source)
            self._container = opened.enter_context(open_container(source))
            self._set_up(framing, is_url=isinstance(source, str))
            self._opened = opened.pop_all()
        self._thinner = Thinner(frame_interval)
        self._frames: Iterator[av.VideoFrame] | None = None
        self._last_stamp: float | None = None
        self._start = 0.0
        self._began = self._last_waited = time.monotonic()

    def _set_up(self, framing: Framing, *, is_url: bool) -> None:
        source = self._container
        videos = [s for s in source.streams.video if Disposition.attached_pic not in s.disposition]
        if not videos or videos[0].codec_context is None:
            raise InputError("no_video")
        self._stream = stream = videos[0]
        for other in source.streams:
            if other is not stream:
                other.discard = av.stream.Discard.all
        codec = stream.codec_context
        check_pixels(codec.width * codec.height)
        if source.duration and source.duration > 0:
            self.length = source.duration / av.time_base
        hls = source.format.name == "hls"
        self.live = is_url and self.length is None and (hls or (source.size or 0) <= 0)
        self.finite = not self.live
        # HLS comes in bursts of seconds, so even live it is played by its time stamps.
        self._as_it_arrives = self.live and not hls
        self._shrink = codec.width / framing.scaled((codec.width or 1, codec.height or 1))[0]
        self._step = 1 / float(stream.guessed_rate or _DEFAULT_RATE)
        self._scaler = Scaler(framing, float(stream.sample_aspect_ratio or 1))

    @override
    def read(self, now: Now) -> tuple[float, Frame] | None:
        self._frames = self._frames or self._decode(now)
        with video_errors():
            for frame in self._frames:
                if self._as_it_arrives:
                    arrived = time.monotonic() - self._began
                    wanted = self._thinner.take(arrived, arrived + self._step / 2, 0) is not None
                    due = 0.0 if wanted else None
                else:
                    self._advance(frame)
                    due = self._thinner.take(self._start, self.end, now())
                if due is not None:
                    return due, self._scaler.fit(frame)
        return None

    def _advance(self, frame: av.VideoFrame) -> None:
        """Move on to a frame's time. Streams' stamps start anywhere, jump, or are missing."""
        stamp = None if frame.pts is None else frame.time
        step = None if stamp is None or self._last_stamp is None else stamp - self._last_stamp
        self._start = self._start + step if step and 0 < step <= _LONGEST_STEP else self.end
        self._last_stamp = stamp
        lasts = float(frame.duration * frame.time_base) if frame.time_base else 0
        self.end = self._start + (lasts if 0 < lasts <= _LONGEST_STEP else self._step)

    def _packets(self) -> Iterator[Packet]:
        """Yield the video's packets, and note when one was last waited for."""
        asked = last = time.monotonic()
        for packet in self._container.demux():
            if (arrived := time.monotonic()) - asked > _WAITED:
                self._last_waited = arrived
            if packet.stream is self._stream:
                yield packet
                last = time.monotonic()
            elif arrived - last > container.STALL_TIMEOUT:
                raise InputError("stream_stalled")
            asked = time.monotonic()

    def _decode(self, now: Now) -> Iterator[av.VideoFrame]:
        catching_up, last_frame = False, time.monotonic()
        for packet in tune(self._stream, self._packets(), self._shrink, self._step):
            if (arrived := time.monotonic()) - last_frame > container.OPEN_TIMEOUT:
                # Packets come, but nothing that can be shown.
                raise InputError("stream_stalled")
            if packet.is_keyframe or not catching_up:
                lag = arrived - self._last_waited if self._as_it_arrives else now() - self.end
                catching_up = lag > _MOST_LAG
            if catching_up and not packet.is_keyframe:
                self._skip(packet)
                last_frame = arrived
                continue
            for frame in decode(self._stream.codec_context, packet):
                yield frame
                last_frame = time.monotonic()

    def _skip(self, packet: Packet) -> None:
        """Count a packet's time, so that the gap to the next key frame isn't taken for a cut."""
        if packet.pts is not None and packet.time_base and self._last_stamp is not None:
            step = float(packet.pts * packet.time_base) - self._last_stamp
            if 0 < step <= _LONGEST_STEP:
                self._last_stamp += step
                self._start += step

    @override
    def close(self) -> None:
        self._frames = None
        self._opened.close()
