"""Text and colours as automations give them."""

import pytest
from homeassistant.helpers.template import Template
from homeassistant.util.yaml import parse_yaml

from tests.helpers import BLUE, RED, attribute, call, near, refused, until

from .helpers import LIGHT, PLAYER, act, fill, stays

PIXEL = (
    "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+k"
    "cQAAAABJRU5ErkJggg=="
)


def has_yellow(frame):
    return ((frame[..., 0] > 200) & (frame[..., 1] > 150) & (frame[..., 2] < 120)).any()


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("show_text", {"message": "😀"}),
        ("show_text", {"message": "😀", "duration": 60}),
        ("show_image", {"media": PIXEL, "caption": "😀"}),
    ],
)
async def test_emoji_reach_the_wall_in_colour(hass, nuvoled, action, data):
    await act(hass, action, **data)
    await until(lambda: has_yellow(nuvoled.visible))


async def test_unquoted_colours(hass, nuvoled):
    await fill(hass, "red")
    for typed in ("001122", "255", "1.5"):
        for field in ("color", "background"):
            with refused("color_unquoted"):
                await act(hass, "show_text", message="a", **parse_yaml(f"{field}: {typed}"))
    with refused("color_unquoted"):
        await act(hass, "draw", payload=[], background=255)
    with refused("text_script_unsupported"):
        await act(hass, "show_text", message="नमस्ते")
    await stays(nuvoled, RED)
    await act(hass, "show_text", **parse_yaml("{message: H, color: 000000, background: 999999}"))
    await until(lambda: near(nuvoled.visible[0, 0], (153,) * 3) and nuvoled.visible.min() == 0)


async def test_a_template_that_gives_none_leaves_its_field_out(hass, nuvoled):
    nothing = Template("{{ state_attr('sensor.gone', 'icon') }}", hass).async_render()
    await act(hass, "show_text", message="a", icon=nothing, font=nothing)
    assert attribute(hass, PLAYER, "media_title") == "a"
    await until(lambda: nuvoled.visible.any())
    await act(hass, "show_image", media=PIXEL, caption=nothing)
    await until(lambda: not nuvoled.visible.any())


@pytest.mark.parametrize(
    ("action", "field", "data"),
    [("show_text", "message", {"speed": 200}), ("show_image", "caption", {"media": PIXEL})],
)
async def test_the_same_text_scrolls_on_and_another_starts_over(hass, nuvoled, action, field, data):
    # The emoji come into view only after some scrolling.
    text = "H" * 22 + "😀" * 300
    await act(hass, action, **data, **{field: text})
    await until(lambda: has_yellow(nuvoled.visible))
    await call(hass, "light.turn_on", LIGHT, rgb_color=BLUE)
    await until(lambda: not nuvoled.visible[..., 0].any())
    await act(hass, action, **data, **{field: text})
    await call(hass, "media_player.media_pause", PLAYER)
    await until(lambda: nuvoled.visible[..., 0].any())
    assert has_yellow(nuvoled.visible)
    await act(hass, action, **data, **{field: f"H{text}"})
    await until(lambda: not has_yellow(nuvoled.visible))


async def test_a_number_that_release_1_stored_as_a_colour_still_shows(
    hass, nuvoled, pixel_entry, hass_storage
):
    await act(hass, "show_text", message="a")
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    stored = hass_storage[f"led_wall.{pixel_entry.entry_id}"]["data"]
    stored["standing"]["data"]["background"] = 900
    await hass.config_entries.async_setup(pixel_entry.entry_id)
    await until(lambda: near(nuvoled.visible[0, 0], (153, 0, 0)))
