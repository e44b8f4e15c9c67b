"""Picture files as people really have them."""

import io
import random
import struct
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.render.animation import AnimationReader
from custom_components.led_wall.render.fit import Fit, Framing
from custom_components.led_wall.render.picture import decode_still, open_picture, still_frame
from tests.helpers import BLUE, GREEN, RED, WHITE, YELLOW, corners, encoded, near, quadrants

from .heic_files import box, heic

TILED = (Path(__file__).parents[1] / "fixtures/tiled.heic").read_bytes()
PHOTO = quadrants(160, 96)
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
RED_FOR_BLUE = SRGB.replace(b"rXYZ", b"_XYZ").replace(b"bXYZ", b"rXYZ").replace(b"_XYZ", b"bXYZ")


def shown(data, size=(16, 16), fit=Fit.STRETCH):
    return still_frame(open_picture(data), Framing(size, fit))


def refusal(data):
    with pytest.raises(InputError) as caught:
        shown(data)
    return caught.value.key


def noise(width, height):
    return Image.fromarray(np.random.default_rng(1).integers(0, 256, (height, width, 3), np.uint8))


def test_a_tiled_heic_is_put_together_at_the_size_that_is_needed():
    assert near(corners(shown(TILED)), [RED, GREEN, BLUE, WHITE])
    assert decode_still(open_picture(TILED), None).size == (1200, 900)
    small = np.asarray(decode_still(open_picture(TILED), (16, 16)))
    assert small.shape == (57, 75, 3)
    assert near(small[30:, 39:], WHITE)


@pytest.mark.parametrize("tile", [None, 64])
@pytest.mark.parametrize(
    ("boxes", "size", "colors"),
    [
        ([], (160, 96), [RED, GREEN, BLUE, YELLOW]),
        ([(b"irot", b"\1")], (96, 160), [GREEN, YELLOW, RED, BLUE]),
        ([(b"irot", b"\3")], (96, 160), [BLUE, RED, YELLOW, GREEN]),
        ([(b"imir", b"\0")], (160, 96), [BLUE, YELLOW, RED, GREEN]),
        ([(b"irot", b"\3"), (b"imir", b"\1")], (96, 160), [RED, BLUE, GREEN, YELLOW]),
        ([(b"clap", struct.pack(">8i", 80, 1, 48, 1, 80, 2, -24, 1))], (80, 48), GREEN),
        ([(b"colr", b"prof" + RED_FOR_BLUE)], (160, 96), [BLUE, GREEN, RED, (0, 255, 255)]),
    ],
    ids=["plain", "left", "right", "flipped", "selfie", "cropped", "profile"],
)
def test_a_heics_properties_are_applied(tile, boxes, size, colors):
    data = heic(PHOTO, *(box(*each) for each in boxes), tile=tile)
    assert decode_still(open_picture(data), None).size == size
    assert near(corners(shown(data, (12, 12))), colors, 20)


def test_a_heic_with_ten_bits_transparency_or_full_range():
    assert near(shown(heic(Image.new("RGB", (64, 64), RED), pixel_format="yuv422p10le")), RED)
    white = Image.new("RGB", (64, 64), WHITE)
    assert near(shown(heic(white, alpha=Image.new("RGB", (64, 64), (64,) * 3))), (64,) * 3, 2)
    full_range = box(b"colr", b"nclx", struct.pack(">3HB", 1, 13, 6, 0x80))
    assert near(shown(heic(white, full_range)), (235,) * 3, 2)


@pytest.mark.parametrize("tile", [None, 64])
def test_an_hdr_heic_is_tone_mapped(tile):
    # In HLG, white paper is at 75 % of the signal.
    hlg = box(b"colr", b"nclx", struct.pack(">3HB", 9, 18, 9, 0))
    paper = Image.new("RGB", (160, 160), (191,) * 3)
    assert near(shown(heic(paper, hlg, tile=tile, pixel_format="yuv420p10le")), WHITE, 12)


def test_a_bad_heic_is_refused():
    assert refusal(heic(PHOTO, tile=64, size=(12000, 11000))) == "too_many_pixels"
    assert refusal(heic(PHOTO, tile=64, size=(160, 200))) == "damaged_picture"
    assert refusal(TILED.replace(b"hvc1", b"vvc1")) == "unknown_format"
    for length in range(30, len(TILED), 97):
        assert refusal(TILED[:length]) == "damaged_picture"


@pytest.mark.parametrize(
    "options", [{}, {"progressive": True}, {"restart_marker_rows": 1}], ids=lambda o: "".join(o)
)
def test_a_jpeg_may_lack_its_end_marker_but_nothing_more(options):
    data = encoded(noise(64, 64), "JPEG", comment=b"\xff\xd9", **options)
    for missing in (1, 2):
        assert (shown(data[:-missing]) == shown(data)).all()
    cuts = random.Random(1).sample(range(20, len(data) - 100), 20)
    if "restart_marker_rows" in options:
        cuts.append(data.rindex(b"\xff\xd1"))
    for length in cuts:
        assert refusal(data[:length]) in ("damaged_picture", "unknown_format")


@pytest.mark.parametrize("saved", [16, 48, 320, 500])
@pytest.mark.parametrize("scale", [1, 3])
def test_pixel_art_stays_crisp_at_whatever_size_it_was_saved(saved, scale):
    art = noise(16, 16)
    data = encoded(art.resize((saved, saved), Image.Resampling.NEAREST))
    expected = np.asarray(art).repeat(scale, 0).repeat(scale, 1)
    assert (shown(data, (16 * scale,) * 2) == expected).all()


@pytest.mark.parametrize("line", [(0, 101, 320, 103), (101, 0, 103, 320), (0, 0, 2, 320)])
def test_a_line_that_is_thinner_than_an_led_is_not_lost(line):
    image = Image.new("RGB", (320, 320))
    image.paste(WHITE, line)
    assert 10 < shown(encoded(image)).max() < 40


def test_a_profile_is_applied_to_a_palette_and_beside_transparency():
    image = Image.new("RGB", (16, 16), RED)
    image.paste(GREEN, (0, 8, 16, 16))
    palette = image.quantize(2)
    for source, options, below in (
        (palette, {}, GREEN),
        (palette, {"transparency": palette.getpixel((0, 15))}, (0, 0, 0)),
        (image, {"transparency": GREEN}, (0, 0, 0)),
    ):
        frame = shown(encoded(source, icc_profile=RED_FOR_BLUE, **options))
        assert near(corners(frame), [BLUE, BLUE, below, below])


def test_a_grey_profile_is_applied():
    linear = SRGB[:16] + b"GRAY" + SRGB[20:128]
    linear += struct.pack(">I4s2I", 1, b"kTRC", 144, 12) + b"curv" + bytes(8)
    linear = len(linear).to_bytes(4) + linear[4:]
    assert near(shown(encoded(Image.new("L", (8, 8), 55), icc_profile=linear)), (128,) * 3, 2)


@pytest.mark.parametrize(
    ("name", "delay", "lasts"),
    [
        ("PNG", 17, 0.017),
        ("WEBP", 17, 0.017),
        ("AVIF", 17, 0.017),
        ("PNG", 0, 0.1),
        ("GIF", 10, 0.1),
        ("GIF", 20, 0.02),
    ],
)
def test_only_a_gifs_short_delays_are_lengthened(name, delay, lasts):
    first, *rest = (Image.new("RGB", (16, 16), color) for color in (RED, GREEN, BLUE))
    data = encoded(first, name, save_all=True, append_images=rest, duration=delay)
    with closing(AnimationReader(io.BytesIO(data), Framing((8, 8)), 0.01)) as reader:
        while reader.read(lambda: 0):
            pass
        assert reader.end == pytest.approx(3 * lasts)


def test_svg_is_refused_by_name():
    svg = '<svg xmlns="http://www.w3.org/2000/svg"/>'
    prolog = '<?xml version="1.0"?>\r\n<!-- Made with Inkscape -->\r\n'
    for data in (svg.encode(), (prolog + svg).encode("utf-8-sig")):
        assert refusal(data) == "svg_picture"
    assert refusal(f"<!DOCTYPE html><html>{svg}".encode()) == "unknown_format"
