"""Text beyond the Latin alphabet: direction, joining, fallback fonts and emoji."""

import gzip
import json

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from PIL import Image

from custom_components.led_wall.base.errors import InputError
from custom_components.led_wall.render import emoji, glyphs
from custom_components.led_wall.render.caption import Caption
from custom_components.led_wall.render.direction import display_order
from custom_components.led_wall.render.draw import Drawing
from custom_components.led_wall.render.draw.canvas import Supplies
from custom_components.led_wall.render.fonts import Face, clean
from custom_components.led_wall.render.text import TextStyle, lay_out
from tests.texts import SOURCE

A, B, C = "\u05d0", "\u05d1", "\u05d2"  # The first three Hebrew letters.
SMILE, PARTY = clean("😀🎉", "auto")


def scene(message, size=(128, 32), **style):
    return lay_out(message, size, TextStyle(**style), 0.04)


def picture(message, **style):
    return scene(message, **style).frame(0)


def lit_columns(frame):
    return np.flatnonzero(frame.any(axis=(0, 2)))


def is_colourful(frame):
    return np.ptp(frame, axis=2).max() > 60


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (f"{A}{B}{C}", f"{C}{B}{A}"),
        (f"{A}{B} 12:30!", f"!12:30 {B}{A}"),
        (f"Hi {A}{B}!", f"Hi {B}{A}!"),
        (f"{A} ({B}{C})", f"({C}{B}) {A}"),
        (f"{A} (ab) [{B}]", f"[{B}] (ab) {A}"),
        (f"a (b) {A}", f"a (b) {A}"),
        (f"{A} 😀🎉", f"{PARTY}{SMILE} {A}"),
        (f"😀 {A} ←", f"← {A} {SMILE}"),
        (f"\u2067{A}{B}!\u2069 ab", f"!{B}{A} ab"),
        # Meem, reh, hah, beh and alef, each in the form that joins its neighbours.
        ("\u0645\u0631\u062d\u0628\u0627", "\ufe8e\ufe92\ufea3\ufeae\ufee3"),
        # A non-joiner keeps two letters apart.
        ("\u0628\u200c\u0628", "\ufe8f\ufe8f"),
    ],
)
def test_display_order(typed, shown):
    assert display_order(clean(typed, "auto")) == shown


@pytest.mark.parametrize("scroll", [False, True])
def test_the_first_hebrew_word_is_drawn_on_the_right(scroll):
    frame = picture(f"{A} 😀", size=(128, 16), scroll=scroll)
    letters = np.flatnonzero((frame == 255).all(axis=2).any(axis=0))
    yellow = np.flatnonzero((np.ptp(frame, axis=2) > 100).any(axis=0))
    assert letters.max() > yellow.max()


def test_a_wrapped_line_keeps_its_paragraphs_direction():
    face = Face("auto", 16)
    lines = face.wrap(f"{A * 8} ab {B}!", face.width(A * 8))
    assert list(map(display_order, lines)) == [A * 8, f"!{B} ab"]


def test_right_to_left_text_scrolls_to_the_right_and_comes_round():
    ticker = scene(f"{A}{B}{C} {B}{A} 😀 " * 12, speed=25)
    assert lit_columns(ticker.frame(0)).max() < 100
    for index in range(0, ticker.count + 5, 3):
        assert np.array_equal(ticker.frame(index)[:, :-1], ticker.frame(index + 1)[:, 1:])


@pytest.mark.parametrize("size", [8, 12, 16, 24, 40])
@pytest.mark.parametrize("font", ["auto", "ppb.ttf"])
def test_letters_that_a_font_lacks_have_glyphs_of_their_own(font, size):
    letters = f"欢迎體語あア한글กЖ{A}\u0628\uffff"
    frames = [lay_out(one, (48, 48), TextStyle(font=font, size=size), 1) for one in letters]
    assert len({frame.frame(0).tobytes() for frame in frames}) == len(letters)


def test_chinese_wraps_without_spaces_and_keeps_punctuation_with_its_word():
    assert Face("auto", 12).wrap("欢迎光。「今天」业", 40) == ["欢迎", "光。", "「今", "天」业"]


SCOTLAND = "🏴" + "".join(chr(0xE0000 + ord(letter)) for letter in "gbsct\x7f")


@pytest.mark.parametrize("text", ["👍🏽", "🇩🇪", "👩🏿‍🚒", "1️⃣", "❤️", "❤", "🏳️‍🌈", "↗️", SCOTLAND])
def test_an_emoji_is_one_picture_in_colour(text):
    assert len(clean(text, "auto")) == 1
    assert is_colourful(picture(text))
    assert is_colourful(picture(text, scroll=True))
    assert is_colourful(Caption(text, (64, 64), 1).apply(np.zeros((64, 64, 3), np.uint8), 0))


def test_a_flag_has_its_stripes():
    frame = picture("🇺🇦", size=(32, 32))
    (red, _, blue), (lower_red, _, lower_blue) = frame[10, 16], frame[22, 16]
    assert blue > 150 > red
    assert lower_red > 150 > lower_blue


def test_every_emoji_is_recognised_and_has_a_picture():
    keys = json.loads(gzip.decompress((glyphs.FOLDER / "emoji.json.gz").read_bytes()))
    stand_ins = clean(" ".join(f"{key}\ufe0f" for key in list(keys)[::4]), "auto").split(" ")
    assert all(emoji.picture(one, 8).getbbox() for one in stand_ins)
    assert len({emoji.with_stand_ins(f"{key}\ufe0f")[0] for key in keys}) == len(keys) == 3786


@pytest.mark.parametrize("text", ["©", "™ ✔ ↗ ▶", "❤\ufe0e", "#1"])
def test_typographic_signs_keep_the_texts_colour(text):
    frame = picture(text, color=(0, 255, 0))
    assert frame[..., 1].any()
    assert not frame[..., ::2].any()


@pytest.mark.parametrize("text", ["H", "語", "😀"])
def test_an_outline_surrounds_every_sort_of_glyph(text):
    boxes = []
    for width in (0, 2):
        image = Image.new("RGB", (48, 48))
        Face("auto", 24).outline(image, (9, 34), clean(text, "auto"), (width, (255, 0, 0)))
        boxes.append(np.array(image.getbbox()))
    assert list(boxes[1] - boxes[0]) == [-2, -2, 2, 2]


@pytest.mark.parametrize("word", ["नमस्ते", "வணக்கம்", "স্বাগতম"])
def test_indic_words_are_refused(word):
    with pytest.raises(InputError, match="text_script_unsupported"):
        scene(f"Hello {word}")


def test_a_single_indic_letter_needs_no_shaping():
    assert picture("ಠ_ಠ").any()


@pytest.mark.parametrize(
    ("text", "files"),
    [
        ("Grüße 21 °C", set()),
        (A, {"misc-fixed-6x12.pcf.gz"}),
        ("語", {"fusion-pixel-12.woff2"}),
        ("😀", set()),
    ],
)
def test_only_the_fonts_that_a_text_needs_are_opened(monkeypatch, text, files):
    opened, real = set(), glyphs._open  # noqa: SLF001
    glyphs._built_in_has.cache_clear()  # noqa: SLF001
    for name in ("_open", "_open_once"):
        monkeypatch.setattr(glyphs, name, lambda *args: opened.add(args[0].name) or real(*args))
    lay_out(text, (128, 32), TextStyle(size=12), 1).frame(0)
    assert opened - {"DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "galmuri-9.ttf"} == files


@pytest.mark.parametrize("text", ["w" * 10_000, "word " * 2000, "語" * 10_000, "a\n" * 5000])
def test_text_that_is_cut_off_is_not_measured(monkeypatch, text):
    measured, real = [], Face.width
    monkeypatch.setattr(Face, "width", lambda face, line: measured.append(line) or real(face, line))
    lay_out(text, (128, 128), TextStyle(size=1024, scroll=False), 1)
    assert 0 < len("".join(measured)) < 1000


@settings(max_examples=60)
@given(
    st.text(f"a1 \n([<){A}\u0628\u0644\u0627\u064e語😀🇩🏽\u200d\u200f\u202e\u2067\u2069\ufe0f"),
    st.sampled_from([None, True, False]),
)
def test_any_mixture_of_scripts(message, scroll):
    assert scene(message, (40, 20), scroll=scroll).frame(3).shape == (20, 40, 3)


def test_the_integration_is_under_10_mb():
    files = [file for file in SOURCE.rglob("*") if "__pycache__" not in file.parts]
    assert sum(file.stat().st_size for file in files if file.is_file()) < 10_000_000


def drawn(value, **keys):
    element = {"type": "text", "value": value, "x": 2, "y": 2, "size": 16, **keys}
    return Drawing([element]).render((96, 48), (0, 0, 0), Supplies())


@pytest.mark.parametrize(
    "keys", [{}, {"max_width": 90}, {"type": "multiline", "delimiter": "|", "y": 12}]
)
def test_a_drawings_text_has_direction_emoji_and_fallback_fonts(keys):
    frame = drawn(f"😀 {A}", **keys)
    white = np.flatnonzero((frame == 255).all(axis=2).any(axis=0))
    yellow = np.flatnonzero((np.ptp(frame, axis=2) > 100).any(axis=0))
    assert white.min() < yellow.min()
    assert not np.array_equal(drawn("語", **keys), drawn("한", **keys))


def test_coloured_runs_in_a_drawing_follow_the_direction_after_an_emoji():
    frame = drawn(f"😀 [blue]{A}[/blue] [lime]{B}[/lime]", parse_colors=True)
    green, blue = (lit_columns(frame == ink) for ink in ((-1, 255, -1), (-1, -1, 255)))
    assert green.max() < blue.min()


def test_a_drawing_refuses_an_unquoted_colour():
    with pytest.raises(InputError, match="draw_color"):
        drawn("a", color=594)
