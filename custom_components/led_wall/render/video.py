"""Video files and live streams, decoded in real time."""

import errno
import time
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack
from typing import BinaryIO, override

import av
from av.format import Flags
from av.stream import Disposition

from ..base.errors import InputError
from ..protocols.display import Frame
from . import container
from .container import open_container, video_errors
from .decoder import Packet, choose_decoder, decode, tune
from .fit import Framing
from .picture import check_pixels
from .remote import Remote
from .scaler import Scaler
from .timeline import Mark, Now, ResumableReader, Thinner

_MOST_LAG = 1.0
"""When playback is more seconds behind than this, only key frames are decoded to catch up."""
_UNBUFFERED_READ_TIME = 0.003
"""A packet that takes this long to read was not waiting in a buffer."""
_LONGEST_STEP = 10.0
"""In a stream, a larger step between time stamps is a cut, or a clock that was reset."""
_LONGEST_HOLD = 86400.0
"""The same limit for a recording, which may hold one frame for a long time."""
_DEFAULT_RATE = 25
_MOST_DELAYED_FRAMES = 32
_OUTRUNS_BELOW = 0.85
"""With frames shorter than this share of the wall's, enough are unseen to be worth predicting."""


class VideoReader(ResumableReader):
    """One pass through a video. It owns the file, if it is given one."""

    def __init__(self, source: Remote | BinaryIO, framing: Framing, frame_interval: float) -> None:
        with ExitStack() as opened:
            if not isinstance(source, Remote):
                opened.enter_context(source)
            self._container, self._all_packets = open_container(source)
            opened.enter_context(self._container)
            self._set_up(framing)
            self._detect_live(source if isinstance(source, Remote) else None)
            self._opened = opened.pop_all()
        self._thinner = Thinner(frame_interval)
        self._outruns_wall = self._step < _OUTRUNS_BELOW * frame_interval
        self._frames: Iterator[av.VideoFrame] | None = None
        self._stamp: float | None = None
        self._position = 0.0
        self._began = self._last_waited = time.monotonic()
        self._dropped_packets = self._skipped_to_resume = False
        self._resume_key_frame: int | None = None
        self._key_packets: deque[int | None] = deque(maxlen=_MOST_DELAYED_FRAMES)

    def _set_up(self, framing: Framing) -> None:
        source = self._container
        videos = [s for s in source.streams.video if Disposition.attached_pic not in s.disposition]
        if not videos or videos[0].codec_context is None:
            raise InputError("no_video")
        self._stream = stream = videos[0]
        for other in source.streams:
            if other is not stream:
                other.discard = av.stream.Discard.all
        self._codec = codec = choose_decoder(stream)
        check_pixels(codec.width * codec.height)
        # AVI stores the order in which frames are decoded, but not when they are shown.
        self._has_display_times = source.format.name != "avi"
        self._shrink = codec.width / framing.scaled((codec.width or 1, codec.height or 1))[0]
        self._step = 1 / float(stream.guessed_rate or _DEFAULT_RATE)
        self._scaler = Scaler(framing, float(stream.sample_aspect_ratio or 1))

    def _detect_live(self, remote: Remote | None) -> None:
        """Tell a recording from a live stream. A download without a size may be either."""
        source = self._container
        hls, mp4, motion_jpeg = (name in source.format.name for name in ("hls", "mp4", "jpeg"))
        self._size_unknown = remote is not None and not hls and (source.size or 0) <= 0
        # A fragmented MP4 reports only the length of its first fragment.
        fragments = self._size_unknown and mp4 and not self._stream.frames
        if source.duration and source.duration > 0 and not fragments:
            self.length = source.duration / av.time_base
        self.holds_port = remote is not None and remote.url.startswith(("udp:", "rtp:"))
        self.live = self.length is None and (hls or self._size_unknown)
        download = remote is not None and remote.is_download
        self.finite = not self.live or (download and not hls and not motion_jpeg)
        # HLS and MP4 come in bursts, so they are played by their time stamps even when live.
        self._as_it_arrives = not (self.finite or hls or mp4)
        jumps = self.live or Flags.ts_discont in Flags(source.format.flags)
        self._longest_step = _LONGEST_STEP if jumps else _LONGEST_HOLD

    @property
    @override
    def dropped_frames(self) -> bool:
        return self._dropped_packets or self._thinner.dropped_late

    @override
    def resume_after(self, mark: Mark) -> None:
        self._thinner.resume_after(mark)
        self._resume_key_frame = mark.key_frame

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
                    due = self._thinner.take(self._start_time(frame), self.end, now())
                if due is not None:
                    return due, self._scaler.fit(frame)
        return None

    def _advance_position(self, packet: Packet) -> None:
        """Advance to a packet's time. Time stamps may start anywhere, jump, or be missing."""
        ticks = packet.pts if packet.dts is None else packet.dts
        stamp = None if ticks is None or not packet.time_base else float(ticks * packet.time_base)
        step = None if stamp is None or self._stamp is None else stamp - self._stamp
        if step is None or not -1 <= step <= self._longest_step:
            step = self._step
        self._position += step
        self._stamp = stamp

    def _start_time(self, frame: av.VideoFrame) -> float:
        """Return when a frame starts, and note when it ends."""
        # The decoder delays frames, so this one may predate the last packet or a jump in time.
        if self._has_display_times and frame.pts is not None and self._stamp is not None:
            ahead = frame.time - self._stamp
            start = self._position + ahead if abs(ahead) <= self._longest_step else self.end
        else:
            start = max(self._position, self.end)
        if not self.end:
            self._position, start = self._position - start, 0
        lasts = float(frame.duration * frame.time_base) if frame.time_base else 0
        self.end = max(self.end, start + (lasts if 0 < lasts <= self._longest_step else self._step))
        return start

    def _demux(self) -> Iterator[Packet]:
        try:
            yield from self._all_packets
        except OSError as err:
            # An MP4 download of unknown size ends with EIO, which is then no error.
            if err.errno != errno.EIO or not self._size_unknown or not self._position:
                raise
            # An empty packet flushes the frames that are still in the decoder.
            (end := av.Packet()).stream = self._stream
            yield end

    def _packets(self) -> Iterator[Packet]:
        """Yield the video's packets, and note when a read last had to wait for data."""
        asked = last = time.monotonic()
        for packet in self._demux():
            if (arrived := time.monotonic()) - asked > _UNBUFFERED_READ_TIME:
                self._last_waited = arrived
            if packet.stream is self._stream:
                if packet.is_keyframe:
                    self._key_packets.append(packet.pts)
                yield packet
                last = time.monotonic()
            elif arrived - last > container.STALL_TIMEOUT:
                raise InputError("stream_stalled")
            asked = time.monotonic()

    def _before_resuming(self, packet: Packet) -> bool:
        """Return whether a packet comes before the key frame to resume from."""
        if self._resume_key_frame is None:
            return False
        if packet.is_keyframe and packet.pts == self._resume_key_frame:
            self._resume_key_frame = None
            if self._skipped_to_resume:
                self._codec.flush_buffers()
        elif self.end:
            # Until then packets are decoded, because all times count from the first frame.
            self._skipped_to_resume = True
            return True
        return False

    def _is_unseen(self, packet: Packet) -> bool:
        """Return whether it is known before decoding that the wall won't show a packet's frame."""
        if self.live or not (self._has_display_times and self.end):
            return False
        if packet.pts is None or self._stamp is None or not (packet.duration and packet.time_base):
            return False
        start = self._position + float(packet.pts * packet.time_base) - self._stamp
        return self._thinner.falls_between(start, start + float(packet.duration * packet.time_base))

    def _decode(self, now: Now) -> Iterator[av.VideoFrame]:
        catching_up, last_frame = False, time.monotonic()
        for packet in tune(self._codec, self._packets(), self._shrink, self._step):
            if (arrived := time.monotonic()) - last_frame > container.OPEN_TIMEOUT:
                # Packets arrive, but none of them decodes to a frame.
                raise InputError("stream_stalled")
            if packet.size:
                self._advance_position(packet)
            if self._before_resuming(packet):
                last_frame = arrived
                continue
            if packet.is_keyframe or not catching_up:
                lag = arrived - self._last_waited if self._as_it_arrives else now() - self._position
                catching_up = lag > _MOST_LAG
            if catching_up and packet.size and not packet.is_keyframe:
                last_frame, self._dropped_packets = arrived, True
                continue
            if self._outruns_wall:
                # The decoder still decodes an unseen frame if others are built on it.
                self._codec.skip_frame = "NONREF" if self._is_unseen(packet) else "DEFAULT"
            for frame in decode(self._codec, packet):
                if frame.key_frame and frame.pts in self._key_packets:
                    self.key_frame = frame.pts
                yield frame
                last_frame = time.monotonic()

    @override
    def close(self) -> None:
        self._frames, self._all_packets = None, iter(())
        self._opened.close()
