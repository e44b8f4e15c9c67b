import numpy as np
import pytest
import segno
from hypothesis import given, settings, strategies as st
from PIL import Image

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.render.draw import Drawing
from custom_components.led_wall.render.draw.canvas import Supplies
from tests.helpers import BLACK, BLUE, GREEN, RED, WHITE, YELLOW, corners, encoded, quadrants

from .test_text import ink

HALF_CLEAR = Image.new("RGBA", (4, 4), (255, 0, 0, 128))
SUPPLIES = Supplies(
    {"photo": encoded(quadrants(20, 20)), "glass": encoded(HALF_CLEAR), "junk": b"x"},
    {"junk.ttf": b"x"},
    {("sensor.a", 86400): [(-90000, 0), (-43200, 10), (-30000, None), (0, 5)]},
)
BOX = {"x_start": 10, "y_start": "20%", "x_end": "50", "y_end": 39.6}
AT = {"x": 50, "y": 50}
SAMPLES = {
    "text": {
        "value": "Hi there",
        **AT,
        "size": 12,
        "max_width": 30,
        "stroke_width": 1,
        "anchor": "mm",
    },
    "multiline": {"value": "a|b", "delimiter": "|", **AT, "offset_y": 20},
    "line": BOX | {"width": 1, "dashed": False, "dash_length": 5, "space_length": 3},
    "debug_grid": {"spacing": 20, "label_step": 40, "label_color": "red", "label_font_size": 9},
    "icon_sequence": {"icons": ["square"] * 2, **AT, "size": 24, "spacing": 0, "stroke_width": 0},
    "rectangle_pattern": {"x_start": 1, "x_size": 9, "x_offset": 2, "x_repeat": 3, "corners": None}
    | {"y_start": 5, "y_size": 4, "y_offset": 1, "y_repeat": 2, "radius": 0},
    "rectangle": BOX | {"radius": 3, "outline": "w", "corners": "top_left"},
    "ellipse": BOX | {"fill": "accent"},
    "polygon": {"points": [[10, 20], ["50%", 20], [30, 40]]},
    "circle": {**AT, "radius": 9},
    "arc": {**AT, "radius": 9, "start_angle": 0, "end_angle": 90},
    "icon": {"value": "mdi:square", **AT, "size": 24},
    "dlimg": {"url": "photo", "x": 0, "y": 0, "xsize": 100, "ysize": 100, "rotate": 0},
    "qrcode": {"data": "Grüße", "x": 4, "y": 4, "boxsize": 3, "border": 2},
    "progress_bar": BOX | {"progress": 25, "show_percentage": False},
    "plot": {"data": [{"entity": "sensor.a", "color": "red"}], "low": 0},
}


def draw(*payload, background=BLACK):
    return Drawing(payload).render((100, 100), background, SUPPLIES)


def sample(kind, **changes):
    return {"type": kind, **SAMPLES[kind], **changes}


def where(frame, color):
    return ink((frame == color).all(axis=2, keepdims=True))


@pytest.mark.parametrize(
    ("element", "box"),
    [
        *((sample(kind), (10, 20, 50, 40)) for kind in ("line", "rectangle", "ellipse", "polygon")),
        (sample("rectangle", x_start="100%", x_end=0), (0, 20, 99, 40)),
        (sample("line", y_end=None), (10, 20, 50, 20)),
        (sample("rectangle_pattern"), (1, 5, 32, 14)),
        (sample("icon_sequence"), (53, 53, 94, 70)),
        (sample("icon_sequence", direction="up"), (53, 29, 70, 70)),
        (sample("icon", stroke_width=2, stroke_fill="red"), (51, 51, 72, 72)),
        (sample("circle"), (41, 41, 59, 59)),
        (sample("arc"), (50, 50, 59, 59)),
        (sample("arc", fill="red", start_angle=180, end_angle=270), (41, 41, 50, 50)),
        (sample("icon"), (53, 53, 70, 70)),
        (sample("icon", anchor="mm"), (41, 41, 58, 58)),
        (sample("dlimg", resize_method="crop"), (40, 40, 59, 59)),
        (sample("dlimg", resize_method="contain", ysize=50), (25, 0, 74, 49)),
    ],
)
def test_elements_are_where_they_are_put(element, box):
    assert ink(draw(element)) == box


def test_text_is_anchored_stacked_wrapped_and_cut():
    text = {"type": "text", "value": "HH HH", "x": 5, "size": 12}
    left, top, right, bottom = ink(draw(text | {"y": 9}))
    assert (left in (5, 6), top) == (True, 9)
    assert ink(draw(text | {"x": 25, "y": 9})) == (left + 20, top, right + 20, bottom)
    assert ink(draw(text | {"x": 90, "y": 90, "anchor": "rb"}))[2:] == (
        pytest.approx(88, abs=1),
        89,
    )
    assert where(draw(text, text | {"color": "r"}), RED)[1] == bottom - top + 1 + 6
    assert ink(draw(text | {"max_width": 25}))[3] > 2 * (bottom - top)
    assert ink(draw(text | {"max_width": 25, "truncate": True}))[2:] < (30, 10) < (right, 10)
    assert np.array_equal(
        draw(sample("multiline")),
        draw(sample("multiline", value="a"), sample("multiline", value="b", y=70)),
    )


def test_ink_contrasts_with_the_background_and_hidden_elements_are_skipped():
    assert where(draw(sample("line"), background=WHITE), BLACK) == (10, 20, 50, 40)
    assert not draw(sample("line", visible="False"), {"type": "dlimg", "visible": False}).any()
    assert not draw(sample("rectangle", outline="none")).any()


def test_pictures_turn_and_let_the_background_through():
    assert corners(draw(sample("dlimg", rotate=90))) == [BLUE, RED, YELLOW, GREEN]
    assert corners(draw(sample("dlimg", url="glass"), background=BLUE))[0] == (128, 0, 127)


def test_a_qr_code_has_its_modules_and_border():
    matrix = np.array(segno.make_qr("Grüße", encoding="utf-8").matrix, bool)
    modules = draw(sample("qrcode"))[4:79:3, 4:79:3, 0] == 0
    assert np.array_equal(modules, np.pad(matrix, 2))


@pytest.mark.parametrize(
    ("direction", "box"),
    [
        ("right", (10, 20, 19, 40)),
        ("left", (41, 20, 50, 40)),
        ("up", (10, 36, 50, 40)),
        ("down", (10, 20, 50, 24)),
    ],
)
def test_progress_bars(direction, box):
    bar = sample("progress_bar", direction=direction, outline="none", background="blue")
    assert where(draw(bar), RED) == box
    assert (draw(bar | {"show_percentage": True}) == WHITE).all(axis=2).any()


def test_a_plot_without_values_has_no_scale():
    frame = draw(sample("plot", data=["sensor.dead"], low=None))
    assert frame[:, 0].all()
    assert not frame[:-1, 1:].any()


def test_a_plot_holds_each_value_and_leaves_gaps():
    lit = (draw(sample("plot")) == RED).all(axis=2)
    assert [lit[:, x].nonzero()[0].tolist() for x in (30, 65)] == [[99], [0]]
    assert (lit[0].any(), lit[99].any(), lit[:, 99].any(), lit[:, 75:95].any()) == (
        True,
        True,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("element", "error", "key"),
    [
        ({"type": "blob"}, "draw_choice", "type"),
        ("text", "draw_key_missing", "type"),
        ({"type": "circle", **AT}, "draw_key_missing", "radius"),
        (sample("circle", radius=10**9), "draw_number", "radius"),
        (sample("circle", x="left"), "draw_number", "x"),
        (sample("circle", fill="blurple"), "draw_color", "fill"),
        (sample("polygon", points=[1, 2]), "draw_list", "points"),
        (sample("polygon", points=[[1, 2]]), "draw_list", "points"),
        (sample("plot", data=[{}]), "draw_key_missing", "entity"),
        (sample("icon_sequence", icons=["home"] * 101), "draw_too_many_icons", "icons"),
        (sample("text", align="middle"), "draw_choice", "align"),
        ({"type": None}, "draw_key_missing", "type"),
        (sample("text", font="junk.ttf"), "draw_font", "font"),
        (sample("text", value="a" * 9000, size=900), "draw_too_long", "value"),
        (sample("qrcode", data="ä" * 3000), "draw_too_long", "data"),
        (sample("dlimg", url="junk"), "draw_picture", "url"),
    ],
)
def test_an_error_names_the_element_and_the_key(element, error, key):
    with pytest.raises(InputError) as caught:
        draw(sample("line"), element)
    assert (caught.value.key, caught.value.details["number"], caught.value.details["key"]) == (
        error,
        "2",
        key,
    )


@pytest.mark.parametrize(
    ("element", "error", "key"),
    [
        (sample("icon", value="mdi:weather-exceptional"), "draw_icon", "value"),
        (sample("icon_sequence", icons=["home", "nothing"]), "draw_icon", "icons"),
        (sample("text", value="Playing: नमस्ते"), "draw_script", "value"),
        (sample("multiline", value="Playing|வணக்கம்", delimiter="|"), "draw_script", "value"),
    ],
)
def test_a_state_that_cannot_be_drawn_costs_only_its_element(element, error, key):
    drawing = Drawing([sample("line"), element])
    assert np.array_equal(drawing.render((100, 100), BLACK, SUPPLIES), draw(sample("line")))
    (fault,) = drawing.skipped
    assert (fault.key, fault.details["number"], fault.details["key"]) == (error, "2", key)


def test_payloads():
    as_text = Drawing('{"type": "circle", "x": 50, "y": 50, "radius": 9}')
    assert np.array_equal(as_text.render((100, 100), BLACK, SUPPLIES), draw(sample("circle")))
    for payload, error in (
        ("[{", "draw_payload"),
        (5, "draw_payload"),
        ([{}] * 501, "draw_too_many"),
    ):
        with pytest.raises(InputError, match=error):
            Drawing(payload)


ODD = st.sampled_from(
    [None, "", 0, -1, 0.4, 999, 10_000, -10_000, 10**400, "nan", "900%", "x%", [], {}, True]
)


@settings(max_examples=400)
@given(st.sampled_from(sorted(SAMPLES)), st.data())
def test_any_value_is_drawn_or_refused(kind, data):
    keys = sorted({*SAMPLES[kind], "width", "fill", "size"} - {"url"})
    element = sample(kind, **data.draw(st.dictionaries(st.sampled_from(keys), ODD, max_size=3)))
    try:
        outcome = draw(element).shape
    except InputError as error:
        outcome = error.details["type"]
    assert outcome in ((100, 100, 3), kind)
