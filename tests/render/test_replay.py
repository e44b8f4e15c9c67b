import errno
import itertools
import os
from contextlib import closing
from types import SimpleNamespace

import pytest

from custom_components.led_wall.render import clip_cache, timeline, video
from custom_components.led_wall.render.clip_cache import ClipCache, ClipKey
from custom_components.led_wall.render.fit import Framing
from custom_components.led_wall.render.replay import ReplayReader
from tests.pixel.videos import write_video

FRAMING, INTERVAL, FRAME_BYTES = Framing((128, 64)), 0.041, 128 * 64 * 3
COLORS = [(4 * n, 90, 255 - 4 * n) for n in range(60)]


def long_groups(stream):
    stream.gop_size, stream.options = 12, {"sc_threshold": "0"}


def frames(reader, count=None, now=lambda: 0):
    with closing(reader):
        timed = itertools.islice(iter(lambda: reader.read(now), None), count)
        return [(round(due, 5), hash(frame.tobytes())) for due, frame in timed], round(
            reader.end, 5
        )


class Sign:
    def __init__(self, folder):
        self.time = self.decoded = 0
        self.folder = folder / "cache"
        self.cache = ClipCache(self.folder, lambda: self.time)

    def open(self, path, framing=FRAMING):
        return ReplayReader(path.open("rb"), ClipKey(path, framing, INTERVAL), self.cache)

    def play(self, path, *args, **kwargs):
        self.decoded = 0
        return frames(self.open(path), *args, **kwargs)

    def stored(self):
        return sorted(path.stat().st_size / FRAME_BYTES for path in self.folder.glob("*"))


def decoded(path, framing=FRAMING):
    return frames(video.VideoReader(path.open("rb"), framing, INTERVAL))


@pytest.fixture
def sign(tmp_path, monkeypatch):
    sign, decode = Sign(tmp_path), video.decode

    def counting(codec, packet):
        sign.decoded += 1
        return decode(codec, packet)

    monkeypatch.setattr(video, "decode", counting)
    monkeypatch.setattr(clip_cache, "LEAST_FREE_BYTES", 0)
    return sign


def make(path, colors=COLORS, codec="libx264"):
    write_video(path, colors, codec=codec, prepare=long_groups)
    return path


@pytest.fixture
def clip(tmp_path):
    return make(tmp_path / "a.mp4")


def test_a_second_pass_is_the_same_without_decoding_or_writing(sign, clip):
    assert sign.play(clip) == (whole := decoded(clip))
    os.utime(file := next(sign.folder.iterdir()), (0, 0))
    assert sign.play(clip) == whole
    assert (sign.decoded, file.stat().st_mtime) == (0, 0)
    with closing(sign.open(clip)) as reader:
        assert reader.length == 2.4


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        *((f"a.{suffix}", "libx264") for suffix in ("mp4", "mkv", "ts", "avi", "h264")),
        ("a.mpg", "mpeg2video"),
        ("a.webm", "libvpx"),
    ],
)
def test_short_turns_are_replayed_and_longer_ones_add_to_them(sign, tmp_path, name, codec):
    whole = decoded(clip := make(tmp_path / name, codec=codec))
    for count in (1, 2, 12, 13, 24, 30, 50):
        assert sign.play(clip, count)[0] == whole[0][:count]
        assert sign.play(clip, count)[0] == whole[0][:count]
        assert (sign.decoded, sign.stored()) == (0, [count])
    assert sign.play(clip) == whole
    # A bare stream has no time stamps to find a key frame by.
    assert sign.decoded < 25 or name == "a.h264"


def test_the_video_waits_while_the_decoder_finds_its_place(sign, clip):
    whole, end = decoded(clip)
    sign.play(clip, 20)
    late = whole[20][0] + 5
    shown, ended = sign.play(clip, now=lambda: late if sign.decoded else 0)
    assert shown[20:] == [(pytest.approx(due + 5), frame) for due, frame in whole[20:]]
    assert ended == pytest.approx(end + 5)


@pytest.mark.parametrize("lag", [1.6, 4])
def test_frames_that_a_busy_machine_dropped_are_in_the_next_pass(sign, clip, monkeypatch, lag):
    monkeypatch.setattr(timeline, "_LONGEST_GAP", 1000)
    whole = decoded(clip)
    busy, _ = sign.play(clip, now=lambda: 0.8 + lag if sign.decoded > 20 else 0)
    assert len(busy) < len(whole[0])
    assert sign.play(clip) == sign.play(clip) == whole
    assert sign.decoded == 0


def test_a_late_replay_skips_to_the_frame_that_is_due(sign, clip):
    whole, _ = sign.play(clip)
    assert sign.play(clip, 1, now=lambda: 1)[0] == [whole[24]]


def test_two_walls_fill_one_clip_and_another_size_gets_its_own(sign, clip):
    whole = decoded(clip)
    with closing(sign.open(clip)) as one, closing(sign.open(clip)) as other:
        for reader in [one] * 5 + [other] * 9 + [one] * 6:
            reader.read(lambda: 0)
    assert sign.stored() == [11]
    assert sign.play(clip) == whole
    assert frames(sign.open(clip, small := Framing((8, 4)))) == decoded(clip, small)


def test_a_changed_file_is_decoded_again(sign, clip):
    sign.play(clip)
    make(clip, COLORS[:-11:-1])
    assert sign.play(clip) == decoded(clip)
    assert sign.stored() == [10]


@pytest.mark.parametrize("limit", ["cap", "free space", "write error"])
def test_without_room_the_rest_is_decoded_until_there_is_room(sign, clip, monkeypatch, limit):
    whole, write = decoded(clip), clip_cache._write  # noqa: SLF001

    def failing(clip, frame):
        if len(clip.marks) == 30:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(clip, frame)

    def usage(_):
        return SimpleNamespace(free=(30 - sum(sign.stored())) * FRAME_BYTES)

    with monkeypatch.context() as patch:
        if limit == "cap":
            patch.setattr(clip_cache, "MOST_BYTES", 30 * FRAME_BYTES)
        elif limit == "free space":
            patch.setattr(clip_cache.shutil, "disk_usage", usage)
        else:
            patch.setattr(clip_cache, "_write", failing)
        assert sign.play(clip) == sign.play(clip) == whole
        assert sign.stored() == [30]
        sign.play(clip, 26)
        assert 0 < sign.decoded < 10, "the decoder takes over at a key frame"
    assert sign.play(clip) == whole
    assert sign.stored() == [len(whole[0])]


def test_plays_when_the_folder_cannot_be_made(sign, clip):
    sign.folder.touch()
    sign.cache.tidy()
    assert sign.play(clip) == sign.play(clip) == decoded(clip)


@pytest.mark.parametrize("damage", [os.unlink, lambda path: os.truncate(path, 7 * FRAME_BYTES + 9)])
def test_a_damaged_clip_is_made_again(sign, clip, damage):
    whole = sign.play(clip)
    damage(next(sign.folder.iterdir()))
    assert sign.play(clip) == sign.play(clip) == sign.play(clip) == whole
    assert sign.decoded == 0


def test_only_a_clip_that_is_out_of_rotation_gives_way(sign, clip, tmp_path, monkeypatch):
    monkeypatch.setattr(clip_cache, "MOST_BYTES", 30 * FRAME_BYTES)
    sign.play(clip, 25)
    sign.play(other := make(tmp_path / "b.mp4"), 20)
    assert sign.stored() == [5, 25]
    sign.time += 3601
    sign.play(other, 20)
    assert sign.stored() == [20]


def test_tidying_deletes_what_is_unused_gone_or_left_over(sign, clip, tmp_path):
    sign.play(make(tmp_path / "old.mp4"), 1)
    sign.time += 3 * 86400
    sign.play(gone := make(tmp_path / "gone.mp4"), 2)
    gone.unlink()
    sign.play(clip, 3)
    (sign.folder / "left over").touch()
    sign.cache.tidy()
    assert sign.stored() == [3]
