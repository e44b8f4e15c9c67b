"""The draw action with OpenEPaperLink's fields, and with sensors that are down."""

import probatio
import pytest

from tests.helpers import BLUE, RED, refused
from tests.pixel.helpers import act, fill, sees, stays

BOX = {"x_start": 0, "y_start": 0, "x_end": "100%"}
TOP_HALF = {"type": "rectangle", **BOX, "y_end": "50%", "fill": "r"}


async def test_a_pasted_call(hass, nuvoled):
    fields = {"background": "bl", "rotate": "90", "ttl": 60, "dither": 2, "dry-run": False}
    await act(hass, "draw", payload=[TOP_HALF], **fields)
    await sees(nuvoled, [RED, BLUE, RED, BLUE])
    with pytest.raises(probatio.Invalid):
        await act(hass, "draw", payload=[], rotate=45)


async def test_a_dry_run_checks_and_shows_nothing(hass, nuvoled):
    await fill(hass, "red")
    await fill(hass, "blue", **{"dry-run": True})
    await fill(hass, "blue", duration=5, **{"dry-run": True})
    with refused("draw_color"):
        await act(hass, "draw", payload=[TOP_HALF | {"fill": "rde"}], **{"dry-run": True})
    await stays(nuvoled, RED)


async def test_dead_sources_are_left_out_and_logged_once(hass, nuvoled, pixel_entry, caplog):
    picture = {"type": "dlimg", "url": "camera.gone", "x": 0, "y": 0, "xsize": 8, "ysize": 8}
    for progress, color in (("unavailable", BLUE), ("unknown", RED), (None, BLUE)):
        bar = {"type": "progress_bar", **BOX, "y_end": "100%", "progress": progress}
        await act(hass, "draw", payload=[bar, picture, TOP_HALF], background=color)
        await sees(nuvoled, [RED, RED, color, color])
    first, second = (line for line in caplog.messages if "leaves out" in line)
    assert first.startswith(pixel_entry.title)
    assert "Element 2 (dlimg), key url: " in first
    assert "Element 1 (progress_bar), key progress: 'unavailable'" in second


async def test_a_second_sort_of_fault_in_a_key_is_logged_too(hass, nuvoled, caplog):
    for name in ("unavailable", "weather-exceptional", "nothing"):
        icon = {"type": "icon", "value": name, "x": 0, "y": 0, "size": 8}
        await act(hass, "draw", payload=[icon])
    dead, unknown = (line for line in caplog.messages if "leaves out" in line)
    assert "no usable value" in dead
    assert "weather-exceptional is not a Material Design icon" in unknown
