from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.render.caption import Caption
from custom_components.led_wall.render.colors import parse_color
from custom_components.led_wall.render.fonts import clean
from custom_components.led_wall.render.patterns import PATTERNS, clock_face
from custom_components.led_wall.render.text import TextStyle, lay_out

INTERVAL = 0.04
SIZES = [(32, 32), (128, 128), (512, 192)]


def scene(message, size=(128, 128), **style):
    return lay_out(message, size, TextStyle(**style), INTERVAL)


def ink(frame):
    """Return the left, top, right and bottom of what is lit."""
    rows, columns = np.nonzero(frame.any(axis=2))
    return columns.min(), rows.min(), columns.max(), rows.max()


@pytest.mark.parametrize("size", [(48, 48), *SIZES[1:]])
def test_short_text_is_still_large_and_centred(size):
    still = scene("21°", size)
    left, top, right, bottom = ink(still.frame(0))
    assert still.step is None
    assert right - left > 0.7 * size[0] or bottom - top > 0.7 * size[1]
    assert abs(left + right - size[0]) < 0.12 * size[0]
    assert abs(top + bottom - size[1]) < 0.12 * size[1]


def test_text_wraps_as_if_it_had_newlines():
    assert np.array_equal(scene("Fresh bread").frame(0), scene("Fresh\r\nbread").frame(0))


def test_european_letters_and_units_have_glyphs_of_their_own():
    letters = "üßŁőčğøñЖяїΩλ°€µ²±‰§\uffff"
    assert len({scene(letter, (32, 32)).frame(0).tobytes() for letter in letters}) == len(letters)
    assert np.array_equal(scene("u\u0308\ufe0f").frame(0), scene("ü").frame(0))


def test_a_reading_stands_still_on_a_small_wall_and_a_long_word_can_be_split():
    assert scene("21.5°C", (32, 32)).step is None
    _, top, _, bottom = ink(scene("1234567890", (32, 32), scroll=False).frame(0))
    assert bottom - top >= 10


@pytest.mark.parametrize("speed", [None, 7, 30, 200])
@pytest.mark.parametrize("size", SIZES)
def test_long_text_scrolls_evenly_and_comes_round(size, speed):
    ticker = scene("Wavy façade jig " * 600, size, speed=speed)
    first, second = ticker.frame(0), ticker.frame(1)
    stride = ink(first)[0] - ink(second)[0]
    assert ticker.step >= INTERVAL
    assert speed is None or stride / ticker.step == pytest.approx(speed)
    for index in (*range(60), *range(ticker.count - 60, ticker.count)):
        assert np.array_equal(ticker.frame(index)[:, stride:], ticker.frame(index + 1)[:, :-stride])


def test_an_icon_stays_while_the_text_moves():
    ticker = scene("Moving", (96, 32), icon="mdi:door", scroll=True)
    frames = [ticker.frame(index) for index in (0, 40)]
    assert frames[0][:, :32].any()
    assert np.array_equal(*(frame[:, :32] for frame in frames))
    assert not np.array_equal(*frames)


@pytest.mark.parametrize("message", ["word " * 25, "word " * 2000, "w" * 500])
def test_text_that_may_not_scroll_shrinks_and_is_then_cut(message):
    still = scene(message, scroll=False)
    left, _, right, bottom = ink(still.frame(0))
    assert (still.step, left > 0, right < 127, bottom < 127) == (None, True, True, True)


@settings(max_examples=60)
@given(
    st.text(max_size=40),
    st.integers(1, 70),
    st.integers(1, 40),
    st.sampled_from([None, True, False]),
    st.booleans(),
)
def test_any_text_on_any_wall(message, width, height, scroll, icon):
    size = (width, height)
    frames = [scene(message, size, scroll=scroll, icon="home" if icon else None).frame(3)]
    frames += [pattern(size) for pattern in PATTERNS.values()]
    frames.append(clock_face(size, datetime(2026, 1, 1, tzinfo=UTC), (9, 9, 9)))
    frames.append(Caption(message, size, INTERVAL).apply(frames[0], 1.5))
    assert {(frame.shape, str(frame.dtype)) for frame in frames} == {((height, width, 3), "uint8")}


@pytest.mark.parametrize(
    ("style", "error"),
    [({"icon": "mdi:nothing"}, "icon_unknown"), ({"font": b"x"}, "font_invalid")],
)
def test_a_bad_icon_or_font(style, error):
    with pytest.raises(InputError, match=error):
        scene("a", **style)


@pytest.mark.parametrize(
    "value",
    [
        "Dark Orange",
        "#FF8C00",
        "ff8c00",
        [255, 140.2, 0],
        "255, 140, 0",
        "[255,140,0]",
        "rgb(255,140,0)",
    ],
)
def test_colours(value):
    assert parse_color(value) == (255, 140, 0)


@pytest.mark.parametrize(
    "value", [None, "", "#12", [1, 2], [0, 0, 256], ["a", 0, 0], {}, [1e999, 0, 0]]
)
def test_what_is_no_colour(value):
    with pytest.raises(InputError, match="color_invalid"):
        parse_color(value)


def test_invisible_marks_are_dropped_and_unit_signs_spelled_out():
    assert clean("\u2068Anna\u2069 1\u200b 12 \u338d/\u33a5", "auto") == "Anna 1 12 \u03bcg/m3"


@pytest.mark.parametrize(("value", "color"), [(0, (0, 0, 0)), (112233, (17, 34, 51))])
def test_a_number_that_yaml_left_as_it_was_typed_is_a_colour(value, color):
    assert parse_color(value) == color


@pytest.mark.parametrize("value", [594, 255, 32767, 1122867, -100, 1.5])
def test_any_other_number_asks_for_quotes(value):
    with pytest.raises(InputError, match="color_unquoted"):
        parse_color(value)


def test_a_changed_text_can_take_over_a_position_at_any_speed():
    old, new = (
        scene(f"Power now {watts}", (64, 16), speed=speed, scroll=True)
        for watts, speed in (("5 W", 25), ("1200 W", 10))
    )
    seconds = new.seconds_to(old.position((old.count + 12) * old.step))
    assert np.array_equal(new.frame(round(seconds / new.step)), old.frame(12))
    assert old.seconds_to(new.position((new.count - 1) * new.step)) == 0
