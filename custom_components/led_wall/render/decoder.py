"""Configure a video decoder to use as little CPU as possible while it keeps up."""

import itertools
import statistics
import time
from collections.abc import Iterator
from typing import Any

import av

from .picture import MOST_PIXELS

type Packet = av.Packet[Any]

_SKIP_DEBLOCKING_FROM = 4
"""Shrunk this many times, a picture looks the same without the deblocking filter."""
_SMALL_VIDEO_PIXELS = 640 * 480
_TRIAL_PACKETS = 5
_MOST_LOAD = 0.6
"""Use more threads if one needs more than this share of a frame's time to decode it."""


def decode(codec: av.VideoCodecContext, packet: Packet) -> list[av.VideoFrame]:
    """Return the frames that a packet completes. A damaged packet is skipped."""
    try:
        return codec.decode(packet)
    except av.InvalidDataError:
        return []


def tune(
    stream: av.VideoStream, packets: Iterator[Packet], shrink: float, frame_time: float
) -> Iterator[Packet]:
    """Configure the stream's decoder, and return the packets again from their start."""
    codec = stream.codec_context
    options = {"max_pixels": str(MOST_PIXELS)}
    if shrink >= _SKIP_DEBLOCKING_FROM:
        options |= {"skip_loop_filter": "all", "flags2": "+fast"}
    codec.options, codec.thread_count = dict(options), 1
    if codec.width * codec.height <= _SMALL_VIDEO_PIXELS:
        return packets

    # Threads cost a tenth more CPU and delay frames, so first test whether one thread keeps up.
    trial = av.CodecContext.create(codec.codec, "r")
    assert isinstance(trial, av.VideoCodecContext)  # noqa: S101
    trial.extradata, trial.options, trial.thread_count = codec.extradata, options, 1
    trial.width, trial.height = codec.width, codec.height
    first, times = list(itertools.islice(packets, _TRIAL_PACKETS)), [0.0]
    for packet in first:
        start = time.thread_time()
        decode(trial, packet)
        times.append(time.thread_time() - start)
    if statistics.median(times) > _MOST_LOAD * frame_time:
        codec.thread_type, codec.thread_count = "AUTO", 0
    return itertools.chain(first, packets)
