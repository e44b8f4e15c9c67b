"""Videos as phones, editors and broadcasters make them, and the frames that they must give."""

import gc
import io
import struct

import av
import numpy as np
import pytest
from PIL import Image

from custom_components.led_wall.render.fit import Fit, Framing
from custom_components.led_wall.render.video import VideoReader
from tests.helpers import quadrants

BT709, BT601, BT2020, PQ, HLG = 1, 6, 9, 16, 18
LUMA = {BT709: (0.2126, 0.0722), BT601: (0.299, 0.114), BT2020: (0.2627, 0.0593)}


def encode(frame, codec="libx264", file_format="mov", *, matrix=None, options=None, **settings):
    with av.open(file := io.BytesIO(), "w", file_format) as output:
        stream = output.add_stream(codec, 25, options)
        stream.width, stream.height, stream.pix_fmt = frame.width, frame.height, frame.format.name
        for name, value in settings.items():
            setattr(stream.codec_context, name, value)
        if matrix:
            stream.set_display_matrix(matrix)
        output.mux([*stream.encode(frame), *stream.encode()])
    return file.getvalue()


def shown(data, size=(32, 16), **framing):
    reader = VideoReader(io.BytesIO(data), Framing(size, **framing), 0.04)
    try:
        frame = reader.read(lambda: 0)[1]
    finally:
        reader.close()
    assert (frame.shape, frame.dtype) == ((size[1], size[0], 3), np.uint8)
    return frame.astype(int)


def near(color, tolerance=4):
    return pytest.approx(color, abs=tolerance)


def flat_yuv(signal, matrix, size=(64, 32), bits=8, *, full_range=False):
    """Return a frame of one R'G'B' signal, from 0 to 1, converted without FFmpeg."""
    (red, green, blue), (kr, kb) = signal, LUMA[matrix]
    luma = kr * red + (1 - kr - kb) * green + kb * blue
    black, luma_span, chroma_span = (0, 255, 255) if full_range else (16, 219, 224)
    chroma = ((blue - luma) / (2 - 2 * kb), (red - luma) / (2 - 2 * kr))
    levels = (black + luma_span * luma, *(128 + chroma_span * value for value in chroma))
    frame = av.VideoFrame(*size, "yuv420p" if bits == 8 else "yuv420p10le")
    for plane, level in zip(frame.planes, levels, strict=True):
        np.frombuffer(plane, "u1" if bits == 8 else "<u2")[:] = round(level * 2 ** (bits - 8))
    return frame


def hdr(signal, transfer, **tags):
    tags = {"colorspace": BT2020, "color_primaries": BT2020, "color_trc": transfer} | tags
    return encode(flat_yuv(signal, BT2020, bits=10), options={"qp": "0"}, **tags)


@pytest.mark.parametrize(
    ("transfer", "signal", "color"),
    [
        # Diffuse white, an 18 % grey card, and BT.709's red and blue, as bright as in that white.
        (HLG, (0.75, 0.75, 0.75), (247, 247, 247)),
        (HLG, (0.38, 0.38, 0.38), (101, 101, 101)),
        (HLG, (0.708, 0.266, 0.13), (247, 0, 0)),
        (HLG, (0, 0, 0), (0, 0, 0)),
        (HLG, (1, 1, 1), (255, 255, 255)),
        (PQ, (0.58, 0.58, 0.58), (247, 247, 247)),
        (PQ, (0.38, 0.38, 0.38), (101, 101, 101)),
        (PQ, (0.5325, 0.327, 0.2201), (247, 0, 0)),
        (PQ, (0.2896, 0.1968, 0.5692), (0, 0, 247)),
        (PQ, (0, 0, 0), (0, 0, 0)),
        (PQ, (1, 1, 1), (255, 255, 255)),
    ],
)
def test_hdr_is_tone_mapped(transfer, signal, color):
    assert shown(hdr(signal, transfer), (30, 15))[8, 16] == near(color, 6)


def test_hdr_without_a_matrix_or_primaries_is_bt2020():
    data = hdr((0.708, 0.266, 0.13), HLG, colorspace=2, color_primaries=2)
    assert shown(data)[8, 16] == near((247, 0, 0), 6)


def test_a_highlight_keeps_its_hue():
    # 1000, 250 and 0 cd/m². With each channel clipped by itself, this orange would be yellow.
    data = hdr((0.7518, 0.6025, 0), PQ, color_primaries=BT709)
    assert shown(data)[8, 16] == near((255, 137, 0))


@pytest.mark.parametrize("wall", [(32, 16), (320, 180)])
@pytest.mark.parametrize(
    ("size", "matrix", "tags"),
    [
        ((1280, 720), BT709, {}),
        ((720, 1280), BT709, {}),
        ((1280, 536), BT709, {}),
        ((720, 576), BT601, {}),
        ((480, 854), BT601, {}),
        ((1280, 720), BT601, {"colorspace": BT601}),
        ((640, 360), BT709, {"colorspace": BT709}),
        ((640, 360), BT709, {"colorspace": BT709, "color_range": 2}),
    ],
)
def test_the_colour_matrix_goes_by_the_tag_or_else_the_size(wall, size, matrix, tags):
    frame = flat_yuv((0.2, 0.8, 0.2), matrix, size, full_range="color_range" in tags)
    data = encode(frame, options={"preset": "ultrafast"}, **tags)
    assert shown(data, wall, fit=Fit.STRETCH)[8, 16] == near((51, 204, 51))


def clear_beside_faint_white(size):
    image = Image.new("RGBA", size, (0, 255, 0, 0))
    image.paste((255, 255, 255, 64), (size[0] // 2, 0, *size))
    return av.VideoFrame.from_ndarray(np.asarray(image), "rgba")


def hap(size):
    """Return the same picture in HAP Alpha, for which PyAV has no encoder: plain DXT5 blocks."""
    clear, faint = (
        struct.pack("<BB6xHH4x", a, a, rgb, rgb) for a, rgb in ((0, 0x7E0), (64, 65535))
    )
    texture = (clear * (size[0] // 8) + faint * (size[0] // 8)) * (size[1] // 4)
    with av.open(file := io.BytesIO(), "w", "mov") as output:
        stream = output.add_stream("qtrle", 25)
        stream.width, stream.height, stream.pix_fmt = *size, "argb"
        packet = av.Packet(len(texture).to_bytes(3, "little") + b"\xae" + texture)
        packet.stream, packet.pts, packet.dts, packet.is_keyframe = stream, 0, 0, True
        output.mux(packet)
    return file.getvalue().replace(b"rle ", b"Hap5")


def with_alpha(codec, size):
    if codec == "hap":
        return hap(size)
    pixel_format, file_format, options = {
        "libvpx": ("yuva420p", "webm", {"auto-alt-ref": "0", "deadline": "realtime"}),
        "libvpx-vp9": ("yuva420p", "webm", {"deadline": "realtime", "cpu-used": "8"}),
        "prores_ks": ("yuva444p10le", "mov", {"profile": "4444"}),
        "qtrle": ("argb", "mov", None),
    }[codec]
    frame = clear_beside_faint_white(size).reformat(format=pixel_format)
    return encode(frame, codec, file_format, options=options)


# The larger size takes the trial that decides on threads.
@pytest.mark.parametrize("size", [(64, 32), (800, 400)])
@pytest.mark.parametrize("codec", ["libvpx", "libvpx-vp9", "prores_ks", "qtrle", "hap"])
def test_alpha_shows_the_background(codec, size):
    data = with_alpha(codec, size)
    assert shown(data)[8, [4, 28]] == near(np.array([(0, 0, 0), (64, 64, 64)]))
    on_blue = shown(data, background=(0, 0, 255))
    assert on_blue[8, [4, 28]] == near(np.array([(0, 0, 255), (64, 64, 255)]))


def test_the_hidden_colour_does_not_bleed_into_edges():
    stripes = np.tile(np.array([(0, 255, 0, 0), (255, 0, 0, 255)], np.uint8), (32, 32, 1))
    frame = av.VideoFrame.from_ndarray(stripes, "rgba").reformat(format="argb")
    assert shown(encode(frame, "qtrle"))[8, 16] == near((128, 0, 0))


@pytest.mark.parametrize(
    ("a", "b", "c", "d", "method"),
    [
        (1, 0, 0, 1, None),
        (-1, 0, 0, 1, Image.Transpose.FLIP_LEFT_RIGHT),
        (1, 0, 0, -1, Image.Transpose.FLIP_TOP_BOTTOM),
        (-1, 0, 0, -1, Image.Transpose.ROTATE_180),
        (0, 1, -1, 0, Image.Transpose.ROTATE_270),
        (0, -1, 1, 0, Image.Transpose.ROTATE_90),
        (0, 1, 1, 0, Image.Transpose.TRANSPOSE),
        (0, -1, -1, 0, Image.Transpose.TRANSVERSE),
    ],
)
def test_all_eight_track_matrices(a, b, c, d, method):
    image = quadrants(64, 32)
    matrix = [a << 16, b << 16, 0, c << 16, d << 16, 0, 0, 0, 1 << 30]
    data = encode(av.VideoFrame.from_image(image).reformat(format="yuv420p"), matrix=matrix)
    right = image if method is None else image.transpose(method)
    corners = np.ix_([4, -4], [4, -4])
    assert shown(data, right.size)[corners] == near(np.asarray(right)[corners], 12)


def test_decoded_frames_do_not_wait_for_the_garbage_collector():
    data = encode(flat_yuv((1, 0, 0), BT601, (66, 34)))
    gc.disable()
    try:
        shown(data)
        assert not [o for o in gc.get_objects() if type(o) is av.VideoFrame and o.width == 66]
    finally:
        gc.enable()


INTERLACED = {"flags": "+ildct+ilme", "preset": "ultrafast", "qp": "4"}


@pytest.mark.parametrize("wall", [(32, 18), (320, 180), (640, 360)])
def test_interlaced_video_has_no_combing(wall):
    frame = flat_yuv((1, 1, 1), BT601, (640, 360))
    np.frombuffer(frame.planes[0], "u1").reshape(360, -1)[1::2] = 16
    assert shown(encode(frame, options=INTERLACED), wall).min() > 250


@pytest.mark.parametrize("tags", [{}, {"colorspace": BT709, "color_range": 2}])
def test_interlaced_video_keeps_its_colours(tags):
    frame = flat_yuv((0.2, 0.8, 0.2), BT709, (1280, 720), full_range=bool(tags))
    assert shown(encode(frame, options=INTERLACED, **tags))[8, 16] == near((51, 204, 51))
