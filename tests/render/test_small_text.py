"""Text on walls of 8 and 16 rows."""

from datetime import UTC, datetime

import numpy as np
import pytest

from custom_components.led_wall.render.caption import Caption
from custom_components.led_wall.render.draw import Drawing
from custom_components.led_wall.render.draw.canvas import Supplies
from custom_components.led_wall.render.fonts import Face
from custom_components.led_wall.render.glyphs import FOLDER
from custom_components.led_wall.render.labels import label_parts
from custom_components.led_wall.render.patterns import clock_face
from custom_components.led_wall.render.text import TextStyle, lay_out

from .test_text import INTERVAL, ink, scene

SCRIPTS = ["fit", "ÄÖÜ gjpq", "21.5 °C", "Привет", "欢迎光临", "שלום", "مرحبا", "Łódź ✔"]


def with_room(message, size, **style):
    return lay_out(message, (128, 32), TextStyle(size=size, **style), INTERVAL).frame(0)


def levels(frame):
    return set(np.unique(frame))


def cropped(frame):
    left, top, right, bottom = ink(frame)
    return frame[top : bottom + 1, left : right + 1]


@pytest.mark.parametrize("scroll", [None, True, False])
@pytest.mark.parametrize("size", [(32, 8), (16, 16), (64, 16), (128, 14)])
def test_every_pixel_is_on_or_off(size, scroll):
    for message in SCRIPTS:
        assert levels(scene(message, size, scroll=scroll).frame(1)) == {0, 255}, message


@pytest.mark.parametrize("size", range(5, 17))
def test_a_drawings_small_text_is_in_the_same_fonts(size):
    element = {"type": "text", "value": "Äfit 21", "x": 2, "y": 2, "size": size}
    drawn = Drawing([element]).render((96, 32), (0, 0, 0), Supplies())
    assert levels(drawn) == {0, 255}
    assert np.array_equal(cropped(drawn), cropped(with_room("Äfit 21", size)))


@pytest.mark.parametrize("rows", [7, 8, 10, 12, 16])
@pytest.mark.parametrize("scroll", [None, True])
@pytest.mark.parametrize("message", ["fit", "ÄÖÜ", "ÄÖÜ gjpq", "Égypte", "Йогурт"])
def test_no_top_and_no_descender_is_lost(message, scroll, rows):
    shown = cropped(scene(message, (256, rows), scroll=scroll).frame(0)[:, :200])
    whole = (cropped(with_room(message, size)) for size in (6, 8, 11, 14, 16))
    assert any(np.array_equal(shown, one) for one in whole)


def test_a_line_that_is_too_high_keeps_its_capitals():
    shown = cropped(scene("Tag", (64, 5), scroll=True).frame(0)[:, :50])
    assert np.array_equal(shown, cropped(with_room("Tag", 6))[:5])


@pytest.mark.parametrize("size", [(32, 8), (16, 16), (16, 8), (32, 16), (64, 16), (64, 32)])
def test_a_changing_digit_moves_no_other(size):
    def lit(hour, minute):
        return clock_face(size, datetime(2026, 1, 1, hour, minute, tzinfo=UTC), (255, 0, 0))

    frames = [lit(20, minute) for minute in range(60)]
    assert len({frame.tobytes() for frame in frames}) == len(frames)
    hours = np.s_[: size[1] // 2] if size[0] == size[1] else np.s_[:, : size[0] // 2 - 1]
    minutes = np.s_[size[1] // 2 + 1 :] if size[0] == size[1] else np.s_[:, size[0] // 2 + 1 :]
    assert len({frame[hours].tobytes() for frame in frames}) == 1
    assert len({lit(hour, 48)[minutes].tobytes() for hour in range(24)}) == 1


@pytest.mark.parametrize("size", range(6, 17))
def test_digits_have_one_width(size):
    assert len({Face("auto", size).width(digit) for digit in "0123456789"}) == 1


@pytest.mark.parametrize("size", [(32, 8), (16, 16)])
def test_it_scrolls_a_pixel_at_a_time(size):
    ticker = scene("Fresh bread, 11 € 😀", size)
    for index in range(ticker.count):
        assert np.array_equal(ticker.frame(index)[:, 1:], ticker.frame(index + 1)[:, :-1])


def test_a_named_font_is_obeyed():
    own = (FOLDER / "Roboto-Medium.woff").read_bytes()
    auto, *named, from_file = (
        with_room("fit 21", 12, font=font).tobytes()
        for font in ("auto", "regular", "bold", "ppb.ttf", "rbm.ttf", own)
    )
    assert len({auto, *named}) == 5
    assert from_file == named[-1]


def test_larger_text_is_in_dejavu():
    assert np.array_equal(with_room("Äfit 21", 17), with_room("Äfit 21", 17, font="bold"))


@pytest.mark.parametrize(("size", "band"), [((32, 8), 8), ((16, 16), 8), ((64, 32), 11)])
def test_a_caption_is_crisp_and_leaves_room_for_the_picture(size, band):
    photo = np.full((size[1], size[0], 3), 200, np.uint8)
    frame = Caption("Garden", size, INTERVAL).apply(photo, 0)
    assert levels(frame[-band:]) == {50, 255}
    assert np.array_equal(frame[:-band], photo[:-band])


def test_a_label_stays_inside_a_tile_of_8_by_8():
    number = (label_parts((8, 8), [("8", (0, 0, 8, 8))]) == 200).all(axis=2)
    assert list(np.flatnonzero(number.any(axis=1))) == [2, 3, 4, 5, 6]


def test_a_small_icon_fills_its_square_and_is_mostly_fully_lit():
    frame = scene("", (8, 8), icon="mdi:home").frame(0)
    assert ink(frame)[::2] == (0, 7)
    assert (frame == 255).sum() > 0.6 * (frame > 0).sum()
