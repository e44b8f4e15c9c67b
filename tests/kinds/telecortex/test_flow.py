import numpy as np
import pytest
from aiohttp import FormData
from homeassistant.setup import async_setup_component

from simulators.telecortex import Firmware
from tests.helpers import (
    noise,
    quadrants,
    set_options,
    show_pixels,
    start_flow,
    start_reconfigure,
    submit,
)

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
    assert (await submit(hass, await submit(hass, result, right), {}))["type"] == "create_entry"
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


async def test_a_map_is_uploaded_and_a_wrong_count_is_named(hass, hass_client, sim):
    async def upload(result, text):
        data = FormData()
        data.add_field("file", text.encode("utf-16"), filename="dome.csv")
        answer = await (await http.post("/api/file_upload", data=data)).json()
        return await submit(hass, result, {"file": answer["file_id"]})

    # No view can be added once the test client runs.
    for domain in ("camera", "media_player"):
        await async_setup_component(hass, domain, {})
    sim.firmware = Firmware((1, 1, 1, 1))
    result = await submit(hass, await start_flow(hass, "telecortex", form(sim)), {"shape": "map"})
    http = await hass_client()
    result = await submit(hass, result, {"file": "0" * 32})
    assert result["errors"] == {"base": "map_gone"}
    result = await upload(result, "x;y\n0;0\n1;1\n")
    assert (result["errors"], result["description_placeholders"]) == (
        {"base": "map_count"},
        {"points": "2", "leds": "4"},
    )

    result = await upload(result, "x;y\n0,5;0,5\n0;0\n0,5;0\n0;0,5\n")
    assert not result.get("errors")
    await hass.async_block_till_done()
    await show_pixels(hass, np.asarray(quadrants(2, 2)))
    assert sim.firmware.leds.sent.tolist() == [[255, 255, 0], [255, 0, 0], [0, 255, 0], [0, 0, 255]]


async def test_reconfiguring_adopts_another_board_and_keeps_the_shape(hass, sim, entry):
    await set_options(hass, entry, baud_rate=9600)
    sim.firmware, sim.serial.baud = Firmware(saved_id=3), 57600
    result = await submit(hass, await start_reconfigure(hass, entry), form(sim))
    assert (await submit(hass, result, {}))["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()
    await show_pixels(hass, picture := noise(137, 8))
    assert np.array_equal(sim.visible, picture)
