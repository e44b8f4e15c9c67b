"""Drawings as people write them for OpenEPaperLink."""

from unittest.mock import patch

import numpy as np
import pytest
import yaml

from custom_components.led_wall.render.draw import Drawing, pictures
from custom_components.led_wall.render.draw.canvas import Supplies
from tests.helpers import BLACK, BLUE, GREEN, RED, WHITE, YELLOW, corners

from .test_draw import SAMPLES, SUPPLIES, draw, sample, where
from .test_text import ink

TAG = (296, 128)
WEATHER = """
- {type: text, value: "12:45", font: ppb.ttf, x: 4, y: 4, size: 40, color: black}
- {type: icon, value: temperature, x: 116, y: 4, size: 32, color: r}
- {type: text, value: "21.5 °C", x: 148, y: 10, size: 26, color: bl}
- {type: line, x_start: 0, x_end: 100%, y_start: 42, y_end: 42, dashed: true, fill: hb}
- {type: text, value: "Bins: [g]garden[/g], [red]paper[/red] → Привет", parse_colors: true,
   font: rbm.ttf, x: 4, size: 16, y_padding: 4}
- {type: multiline, value: "Mon 4°|Tue 7°", delimiter: "|", x: 4, size: 14, offset_y: 16}
- {type: icon_sequence, icons: [weather-rainy, "mdi:weather-sunny"], x: 80, y: 76, size: 28}
- {type: rectangle_pattern, x_start: 160, x_size: 14, x_offset: 4, x_repeat: 7, fill: hg,
   y_start: 74, y_size: 14, y_offset: 4, y_repeat: 2, outline: black, corners: top_left}
- {type: progress_bar, x_start: 4, y_start: 112, x_end: 290, y_end: 124, progress: unavailable}
"""
TEXT = {"type": "text", "value": "HH", "x": 5, "size": 12}


def test_a_weather_tag():
    drawing = Drawing(yaml.safe_load(WEATHER))
    frame = drawing.render(TAG, WHITE, Supplies())
    assert where(frame[:40], BLACK)[2] < 110 < where(frame[:40], RED)[0]
    assert where(frame[:40], BLUE)[2] < 250
    assert where(frame[44:], (0, 128, 0))[2] < where(frame[44:], RED)[0]
    assert (frame[112:] == WHITE).all()
    assert [fault.details["key"] for fault in drawing.skipped] == ["progress"]


@pytest.mark.parametrize("font", ["ppb.ttf", "rbm.ttf", None])
def test_text_is_as_wide_as_on_a_tag(font):
    clock = TEXT | {"value": "12:45", "font": font, "x": 0, "size": 40}
    assert ink(Drawing(clock).render(TAG, BLACK, Supplies()))[2] == pytest.approx(100, abs=4)


@pytest.mark.parametrize(
    ("names", "color"),
    [
        ("g green", (0, 128, 0)),
        ("bl", BLUE),
        ("hg half_green", (128, 255, 128)),
        ("hbl half_blue", (128, 128, 255)),
    ],
)
def test_colour_names(names, color):
    assert {tuple(draw(sample("circle", fill=name))[50, 50]) for name in names.split()} == {color}


def test_an_icon_has_aliases():
    alias, name = (draw(sample("icon", value=v)) for v in ("mdi:temperature", "thermometer"))
    assert np.array_equal(alias, name)


@pytest.mark.parametrize(
    ("rotate", "expected"),
    [
        (90, [GREEN, YELLOW, RED, BLUE]),
        (180, [YELLOW, BLUE, GREEN, RED]),
        (270, [BLUE, RED, YELLOW, GREEN]),
    ],
)
def test_a_turned_drawing_fills_the_wall(rotate, expected):
    whole = sample("dlimg", xsize="100%", ysize="100%")
    frame = Drawing(whole).render((60, 20), BLACK, SUPPLIES, rotate)
    assert (frame.shape, corners(frame)) == ((20, 60, 3), expected)


def test_dashes_and_the_grid():
    line = {"type": "line", "x_start": 0, "x_end": 17, "y_start": 0, "dashed": True}
    assert "".join(".#"[int(v > 0)] for v in draw(line)[0, :20, 0]) == "#####...#####...##.."
    grid = draw(sample("debug_grid", dashed=False))
    assert (grid == WHITE).all(axis=(0, 2)).nonzero()[0].tolist() == [0, 20, 40, 60, 80]
    assert where(grid[:20, 41:60], RED)[:2] == pytest.approx((1, 2), abs=1)


@pytest.mark.parametrize(("align", "share"), [("left", 0), ("center", 0.5), ("right", 1)])
def test_lines_are_aligned_within_their_block(align, share):
    frame = draw(TEXT | {"value": "HHHHH\nH", "y": 0, "align": align})
    long, short = ink(frame[:12]), ink(frame[12:])
    room = (long[2] - long[0]) - (short[2] - short[0])
    assert (long[0], short[0]) == pytest.approx((6, 6 + share * room), abs=1)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"max_width": 30},
        {"max_width": 45, "truncate": True},
        {"type": "multiline", "delimiter": " "},
    ],
)
def test_tags_colour_letters_without_moving_them(keys):
    text = TEXT | {"y": 20} | keys
    tagged = draw(text | {"value": "H [red]HH HH[/red] [x]H[/x]", "parse_colors": True})
    untagged = draw(text | {"value": "H HH HH [x]H[/x]"})
    assert np.array_equal(tagged[..., 0], untagged[..., 0])
    red, one = (tagged == RED).all(axis=2).sum(), draw(text | {"value": "H"}).any(axis=2).sum()
    assert red >= 2 * one if keys.get("truncate") else red == 4 * one


def test_tags_are_text_unless_asked_for_and_follow_the_reading_direction():
    assert not (draw(TEXT | {"value": "[red]H[/red]"}) == RED).all(axis=2).any()
    frame = draw(TEXT | {"value": "[red]אב[/red] גד", "parse_colors": True})
    assert where(frame, WHITE)[2] < where(frame, RED)[0]


@pytest.mark.parametrize("kind", sorted(SAMPLES.keys() - {"debug_grid", "plot", "dlimg", "arc"}))
def test_text_without_y_goes_below_any_element(kind):
    above = sample(kind)
    top = where(draw(above, TEXT | {"color": "#00f", "y_padding": 2}), BLUE)[1]
    assert 0 < top - ink(draw(above))[3] <= 6


def test_a_multiline_without_y_keeps_its_top():
    lines = sample("multiline", value="H|H", size=12)
    assert draw(lines | {"y": None}).sum() == draw(lines).sum()


@pytest.mark.parametrize("dead", [None, "unavailable", "unknown", "None", "unknown %", "nan"])
@pytest.mark.parametrize(
    ("kind", "key"),
    [("progress_bar", "progress"), ("arc", "end_angle"), ("icon", "value"), ("polygon", "points")],
)
def test_a_dead_sensor_costs_only_its_element(kind, key, dead):
    drawing = Drawing([sample("line"), sample(kind, **{key: dead}), sample("circle")])
    frame = drawing.render((100, 100), BLACK, SUPPLIES)
    assert np.array_equal(frame, draw(sample("line"), sample("circle")))
    assert [(err.details["number"], err.details["key"]) for err in drawing.skipped] == [("2", key)]


@pytest.mark.parametrize("kind", sorted(SAMPLES))
def test_a_skipped_element_leaves_no_trace(kind):
    skips = 0
    for key in {*SAMPLES[kind], "color", "bgcolor", "fill", "outline", "width"} - {"font"}:
        for dead in (None, "unavailable"):
            drawing = Drawing([sample(kind, **{key: dead}), TEXT])
            frame = drawing.render((100, 100), BLACK, SUPPLIES)
            skips += len(drawing.skipped)
            assert not drawing.skipped or np.array_equal(frame, draw(TEXT)), key
    assert skips


def test_a_repeated_picture_is_decoded_once():
    with patch.object(pictures, "decode_still", wraps=pictures.decode_still) as decode:
        frame = draw(*(sample("dlimg", xsize=side, ysize=side) for side in (100, 40, 40)))
    assert (decode.call_count, corners(frame[:40, :40])) == (1, [RED, GREEN, BLUE, YELLOW])
