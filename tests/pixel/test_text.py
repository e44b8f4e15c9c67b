"""The text and draw actions. How they look is tested under tests/render."""

import shutil

import pytest
from homeassistant.helpers.template import Template

from tests.helpers import BLUE, RED, attribute, near, quadrants, refused, until
from tests.texts import SOURCE

from .helpers import PLAYER, UPRIGHT, act, fill, sees, stays

PLOT = {"type": "plot", "data": [{"entity": "sensor.power", "color": "red"}], "duration": 600}


async def test_text_in_its_colours(hass, nuvoled):
    await act(hass, "show_text", message="21 °C", color="#f00", background=BLUE, icon="mdi:home")
    await until(lambda: near(nuvoled.visible[0, 0], BLUE) and nuvoled.visible[..., 0].max() == 255)
    assert not nuvoled.visible[..., 1].any()


async def test_whatever_a_template_yields_is_text(hass):
    for text in ("0", "21.5", "1,5", "[1, 2]", "False"):
        await act(hass, "show_text", message=Template(f"{{{{ '{text}' }}}}", hass).async_render())
        assert attribute(hass, PLAYER, "media_title") == text


async def test_long_text_scrolls(hass, nuvoled):
    await act(hass, "show_text", message="Grüße aus Łódź. " * 600, speed=60, scroll="auto")
    seen = set()
    await until(lambda: seen.add(nuvoled.visible.tobytes()) or len(seen) > 5)


async def test_a_users_own_font(hass, nuvoled, media):
    font = SOURCE / "render/typefaces/DejaVuSans.ttf"
    shutil.copy(font, media / "mine.ttf")
    lit = []
    for name in ("bold", "regular", "mine.ttf"):
        await fill(hass, "blue")
        await until(lambda: near(nuvoled.visible, BLUE))
        await act(hass, "show_text", message="A", font=name)
        await until(lambda: nuvoled.visible[..., 0].any())
        lit.append(nuvoled.visible.sum())
    assert lit[0] > lit[1] == lit[2]
    text = {"type": "text", "value": "A", "x": 0, "y": 0, "font": "mine.ttf"}
    await act(hass, "draw", payload=[text], background="blue")
    await until(lambda: near(nuvoled.visible[-1, -1], BLUE) and nuvoled.visible[..., 0].any())


async def test_bad_text_is_refused_and_the_wall_keeps_its_picture(hass, nuvoled):
    await fill(hass, "red")
    with refused("color_invalid"):
        await act(hass, "show_text", message="a", color="reddish")
    with refused("font_missing"):
        await act(hass, "show_text", message="a", font="gone.ttf")
    with refused("text_too_long"):
        await act(hass, "show_text", message="a" * 10_001)
    await stays(nuvoled, RED)


async def test_a_drawing_fetches_its_pictures(hass, nuvoled, site, door):
    quadrants(64, 64).save(site.folder / "a.png")
    box = {"type": "dlimg", "x": 0, "y": 0, "xsize": 128, "ysize": 64}
    await act(hass, "draw", payload=[box | {"url": site.url("a.png")}])
    await sees(nuvoled, UPRIGHT)
    await act(hass, "draw", payload=[box | {"url": "camera.door"}])
    await sees(nuvoled, RED)

    with refused("draw_fetch_failed") as caught:
        await act(
            hass, "draw", payload=[box | {"url": "camera.door"}, box | {"url": site.url("b")}]
        )
    assert (
        str(caught.value) == "Element 2 (dlimg), key url: 127.0.0.1 answered with HTTP status 404"
    )


async def test_a_plot_needs_the_recorder(hass):
    hass.states.async_set("sensor.power", "1")
    with pytest.raises(Exception, match="Recorder"):
        await act(hass, "draw", payload=[PLOT])
