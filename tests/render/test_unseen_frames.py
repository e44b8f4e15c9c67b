import io
from contextlib import closing

import pytest

from custom_components.led_wall.render import video
from custom_components.led_wall.render.fit import Framing
from tests.pixel.videos import write_video


def with_b_frames(stream):
    stream.gop_size, stream.options = 30, {"x264-params": "b-adapt=0:bframes=3:scenecut=0"}


@pytest.mark.parametrize("file_format", ["mp4", "matroska"])
def test_frames_that_the_wall_has_no_time_for_are_not_decoded(monkeypatch, file_format):
    colors = [(4 * n, 90, 0) for n in range(61)]
    data = write_video(io.BytesIO(), colors, file_format, prepare=with_b_frames).getvalue()
    decode, decoded = video.decode, []

    def counting(codec, packet):
        decoded.extend(frames := decode(codec, packet))
        return frames

    def play():
        decoded.clear()
        with closing(video.VideoReader(io.BytesIO(data), Framing((8, 4)), 0.103)) as reader:
            shown = iter(lambda: reader.read(lambda: 0), None)
            return [(round(due, 5), frame.tobytes()) for due, frame in shown], len(decoded)

    monkeypatch.setattr(video, "decode", counting)
    shown, count = play()
    monkeypatch.setattr(video, "_OUTRUNS_BELOW", 0)
    assert play() == (shown, 61)
    assert count < 50
