import base64
import io

import numpy as np
import pytest
from aiohttp import FormData
from homeassistant.config_entries import ConfigEntryState
from homeassistant.setup import async_setup_component
from PIL import Image
from pytest_homeassistant_custom_component.common import MockConfigEntry

from simulators.telecortex import Firmware
from tests.helpers import (
    noise,
    quadrants,
    set_options,
    show_pixels,
    start_flow,
    start_reconfigure,
    submit,
    submit_last,
)
from tests.stored import STORED, load_stored

from .helpers import add_telecortex, form


@pytest.mark.parametrize(("july", "baud"), [(False, 57600), (True, 1000000), (False, 115200)])
async def test_learns_the_controller(hass, sim, july, baud):
    sim.firmware, sim.serial.baud = Firmware((316, 0, 20), july=july, saved_id=-5), baud
    result = await start_flow(hass, "telecortex", form(sim))
    assert result["description_placeholders"] == {"id": "-5", "panels": "316 + 20", "leds": "336"}
    assert not sim.firmware.leds.shows


async def test_says_what_is_wrong_and_recovers(hass, sim):
    sim.serial.baud = 250000
    result = await start_flow(hass, "telecortex", form(sim, advanced={"baud_rate": 9600}))
    assert result["errors"] == {"base": "telecortex_silent"}
    sim.firmware = Firmware(())
    result = await submit(hass, result, right := form(sim, advanced={"baud_rate": 250000}))
    assert result["errors"] == {"base": "no_leds"}
    sim.firmware = Firmware()
    assert (await submit_last(hass, await submit(hass, result, right), {}))[
        "type"
    ] == "create_entry"
    assert (await start_flow(hass, "telecortex", right))["reason"] == "already_configured"


async def test_a_strip_shows_a_picture_along_its_whole_length(hass, sim):
    await add_telecortex(hass, sim)
    await show_pixels(hass, np.asarray(quadrants(300, 300))[:100])
    assert (
        sim.firmware.leds.sent[[0, 500, 600, -1]].tolist() == [[255, 0, 0]] * 2 + [[0, 255, 0]] * 2
    )


@pytest.mark.parametrize(
    ("grid", "order"),
    [
        ({"length": 4, "serpentine": True}, [0, 1, 2, 3, 7, 6, 5, 4]),
        ({"length": 4, "corner": "bottom_right"}, [7, 6, 5, 4, 3, 2, 1, 0]),
        ({"length": 2, "upright": True, "corner": "top_right"}, [3, 7, 2, 6, 1, 5, 0, 4]),
        (
            {"length": 2, "upright": True, "serpentine": True, "corner": "bottom_left"},
            [4, 0, 1, 5, 6, 2, 3, 7],
        ),
    ],
)
async def test_grids(hass, sim, grid, order):
    sim.firmware = Firmware((2, 2, 2, 2))
    await add_telecortex(hass, sim, {"shape": "grid"}, grid)
    await show_pixels(hass, picture := noise(4, 2))
    assert np.array_equal(sim.firmware.leds.sent, picture.reshape(-1, 3)[order])


@pytest.fixture
async def upload(hass, hass_client, tmp_path, monkeypatch):
    # Every Home Assistant on a machine empties the same folder of uploads.
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    # No view can be added once the test client runs.
    for domain in ("camera", "media_player", "led_wall"):
        await async_setup_component(hass, domain, {})
    http = await hass_client()

    async def upload(result, text, *, lost=False):
        data = FormData()
        data.add_field("file", text.encode("utf-16"), filename="dome.csv")
        answer = await (await http.post("/api/file_upload", data=data)).json()
        if lost:
            next(tmp_path.glob("*/*/dome.csv")).unlink()
        return await submit(hass, result, {"file": answer["file_id"]})

    return upload


async def test_a_map_is_shown_and_its_gaps_stay_dark(hass, upload, sim):
    sim.firmware = Firmware((2, 1, 1, 2))
    result = await submit(hass, await start_flow(hass, "telecortex", form(sim)), {"shape": "map"})
    result = await upload(result, "led;x;y\n0;0,5;0,5\n1;0;0\n3;0,5;0\n")
    shown = dict(result["description_placeholders"])
    with Image.open(io.BytesIO(base64.b64decode(shown.pop("picture").split(",")[1]))) as image:
        red, green, blue = np.asarray(image).transpose(2, 0, 1) > 150
    assert shown == {"width": "2", "height": "2", "placed": "3", "dark": "3"}
    first, last = (np.argwhere(mark & ~blue).mean(axis=0) / red.shape for mark in (green, red))
    assert (first.round().tolist(), last.round().tolist()) == ([1, 1], [0, 1])

    assert (await submit_last(hass, result, {}))["type"] == "create_entry"
    await hass.async_block_till_done()
    await show_pixels(hass, np.asarray(quadrants(2, 2)))
    dark = [0, 0, 0]
    lit = [[255, 255, 0], [255, 0, 0], dark, [0, 255, 0], dark, dark]
    assert sim.firmware.leds.sent.tolist() == lit


async def test_from_a_wrong_map_back_to_another_file_or_shape(hass, upload, sim):
    sim.firmware = Firmware((1, 1, 1, 1))
    result = await submit(hass, await start_flow(hass, "telecortex", form(sim)), {"shape": "map"})
    result = await submit(hass, result, {"file": "0" * 32})
    assert result["errors"] == {"base": "map_gone"}
    result = await upload(result, "0;0", lost=True)
    assert result["errors"] == {"base": "map_gone"}
    result = await upload(result, "x;y\n" + "1;1\n" * 5)
    assert (result["errors"], result["description_placeholders"]) == (
        {"base": "map_count"},
        {"points": "5", "leds": "4"},
    )
    result = await submit(hass, await upload(result, "0;0"), {"another_file": True})
    result = await submit(hass, result, {})
    assert result["step_id"] == "placement"
    result = await upload(await submit(hass, result, {"shape": "map"}), "0;1\n0;0")
    result = await submit_last(hass, result, {})
    assert result["data"]["placement"] == {"size": [1, 2], "pixels": "1 0 -1 -1"}


async def test_a_placement_of_release_1_is_migrated_unchanged(hass, hass_storage, sim):
    sim.firmware = Firmware((1, 1, 1, 1))
    await load_stored(hass, hass_storage, "telecortex", **form(sim))
    entry = hass.config_entries.async_get_entry("ID")
    assert (entry.version, entry.minor_version) == (1, 3)
    assert entry.data == STORED["telecortex"]["data"] | form(sim)


async def test_an_entry_of_a_later_major_version_is_not_opened(hass, sim):
    entry = MockConfigEntry(
        domain="led_wall", version=2, data=STORED["telecortex"]["data"] | form(sim)
    )
    entry.add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    assert (entry.state, entry.minor_version) == (ConfigEntryState.MIGRATION_ERROR, 1)


async def test_reconfiguring_adopts_another_board_and_keeps_the_shape(hass, sim, entry):
    await set_options(hass, entry, baud_rate=9600)
    sim.firmware, sim.serial.baud = Firmware(saved_id=3), 57600
    result = await submit(hass, await start_reconfigure(hass, entry), form(sim))
    assert (await submit(hass, result, {}))["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()
    await show_pixels(hass, picture := noise(137, 8))
    assert np.array_equal(sim.visible, picture)
