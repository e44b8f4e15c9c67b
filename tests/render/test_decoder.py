import io
import itertools
from types import SimpleNamespace

import av
import pytest

from custom_components.led_wall.render import decoder
from tests.helpers import quadrants
from tests.pixel.videos import write_video

AS_MANY_AS_CORES = 0


@pytest.mark.parametrize(
    ("size", "seconds_per_frame", "threads"),
    [((1024, 512), 0.039, AS_MANY_AS_CORES), ((1024, 512), 0.001, 1), ((128, 64), 0.039, 1)],
)
def test_only_a_large_video_that_is_slow_to_decode_gets_threads(
    monkeypatch, size, seconds_per_frame, threads
):
    clock = itertools.count(step=seconds_per_frame)
    monkeypatch.setattr(decoder, "time", SimpleNamespace(thread_time=lambda: next(clock)))
    file = write_video(io.BytesIO(), [quadrants(*size)] * 8, "mp4")
    with av.open(io.BytesIO(file.getvalue())) as container:
        stream = container.streams.video[0]
        codec = stream.codec_context
        packets = decoder.tune(codec, container.demux(stream), shrink=1, frame_time=0.04)
        assert codec.thread_count == threads
        assert sum(len(decoder.decode(codec, packet)) for packet in packets) == 8
