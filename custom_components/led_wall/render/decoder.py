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
_ALPHA_DECODERS = {"vp8": "libvpx", "vp9": "libvpx-vp9"}


def decode(codec: av.VideoCodecContext, packet: Packet) -> list[av.VideoFrame]:
    """Return the frames that a packet completes. A damaged packet is skipped."""
    try:
        return codec.decode(packet)
    except av.InvalidDataError:
        return []


def choose_decoder(stream: av.VideoStream) -> av.VideoCodecContext:
    """Return the stream's own decoder, or another if that one would drop the video's alpha."""
    codec = stream.codec_context
    has_alpha = any(
        tag.lower() == "alpha_mode" and on == "1" for tag, on in stream.metadata.items()
    )
    if has_alpha and (name := _ALPHA_DECODERS.get(codec.name, "")) in av.codecs_available:
        return _decoder_like(codec, name)
    return codec


def _decoder_like(codec: av.VideoCodecContext, name: str) -> av.VideoCodecContext:
    """Return a new decoder for the same stream."""
    new = av.CodecContext.create(name, "r")
    assert isinstance(new, av.VideoCodecContext)  # noqa: S101
    new.extradata, new.width, new.height = codec.extradata, codec.width, codec.height
    # HAP and ProRes tell their variants apart by the tag, and QuickTime RLE by the depth.
    new.codec_tag, new.bits_per_coded_sample = codec.codec_tag, codec.bits_per_coded_sample
    new.colorspace, new.color_range = codec.colorspace, codec.color_range
    return new


def tune(
    codec: av.VideoCodecContext, packets: Iterator[Packet], shrink: float, frame_time: float
) -> Iterator[Packet]:
    """Configure a decoder, and return the packets again from their start."""
    options = {"max_pixels": str(MOST_PIXELS)}
    if shrink >= _SKIP_DEBLOCKING_FROM:
        options |= {"skip_loop_filter": "all", "flags2": "+fast"}
    codec.options, codec.thread_count = dict(options), 1
    if codec.width * codec.height <= _SMALL_VIDEO_PIXELS:
        return packets

    # Threads cost a tenth more CPU and delay frames, so first test whether one thread keeps up.
    trial = _decoder_like(codec, codec.name)
    trial.options, trial.thread_count = options, 1
    first, times = list(itertools.islice(packets, _TRIAL_PACKETS)), [0.0]
    for packet in first:
        start = time.thread_time()
        decode(trial, packet)
        times.append(time.thread_time() - start)
    if statistics.median(times) > _MOST_LOAD * frame_time:
        codec.thread_type, codec.thread_count = "AUTO", 0
    return itertools.chain(first, packets)
