import socket
from types import SimpleNamespace

import psutil
import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er

from simulators.nuvoled import Module
from tests.helpers import (
    BLUE,
    GREEN,
    RED,
    YELLOW,
    add_nuvoled,
    call,
    corners,
    nuvoled_form,
    quadrants,
    resources,
    start_flow,
    start_reconfigure,
    state,
    submit,
    submit_last,
    until,
)


def tile(module_id="170A31", x=0, y=0):
    return {"id": module_id, "width": 64, "height": 64, "x": x, "y": y}


async def show_quadrants(hass, media):
    quadrants(64, 64).save(media / "q.png")
    await call(hass, "led_wall.show_image", "all", media=str(media / "q.png"), fit="stretch")


async def test_shows_numbers_until_the_dialog_is_closed(hass, nuvoled):
    result = await start_flow(hass, "nuvoled", nuvoled_form(nuvoled))
    assert "2. `170A32`" in result["description_placeholders"]["parts"]
    await until(lambda: nuvoled.modules[0].mode == 2 and nuvoled.picture.any())
    assert (nuvoled.picture[:, :64] != nuvoled.picture[:, 64:]).any()

    hass.config_entries.flow.async_abort(result["flow_id"])
    await until(lambda: nuvoled.modules[0].mode == 1 and not nuvoled.picture.any())
    await until(lambda: not resources()["threads"])


async def test_columns_and_order_place_the_modules(hass, nuvoled, media):
    await add_nuvoled(hass, nuvoled, {"columns": 1, "order": "2; 170a31"})
    await show_quadrants(hass, media)
    await until(lambda: corners(nuvoled.modules[0].picture) == [BLUE, YELLOW] * 2)
    assert corners(nuvoled.modules[1].picture) == [RED, GREEN] * 2


@pytest.mark.parametrize(
    ("rotation", "expected"),
    [
        ("90", [BLUE, RED, YELLOW, GREEN]),
        ("180", [YELLOW, BLUE, GREEN, RED]),
        ("270", [GREEN, YELLOW, RED, BLUE]),
    ],
)
async def test_rotation_turns_the_picture_clockwise(hass, nuvoled, media, rotation, expected):
    await add_nuvoled(hass, nuvoled, {"rotation": rotation})
    await show_quadrants(hass, media)
    await until(lambda: corners(nuvoled.visible) == expected)


@pytest.mark.parametrize(
    ("order", "error"),
    [("1, 3", "order_unknown"), ("1 1", "layout_duplicate"), (" ", "layout_empty")],
)
async def test_names_a_wrong_order(hass, nuvoled, order, error):
    result = await start_flow(hass, "nuvoled", nuvoled_form(nuvoled))
    result = await submit(hass, result, {"order": order})
    assert result["errors"] == {"base": error}
    assert (await submit_last(hass, result, {}))["result"].state is ConfigEntryState.LOADED


async def test_each_module_can_be_placed(hass, nuvoled):
    result = await start_flow(hass, "nuvoled", nuvoled_form(nuvoled))
    result = await submit(hass, result, {"by_hand": True})
    for second, error in (
        (tile("170A32", 32), "layout_overlap"),
        (tile("170A32", 70), "module_grid"),
        (tile("north", 64), "module_id"),
        (tile("170A32", 4096), "wall_too_large"),
    ):
        result = await submit(hass, result, {"tiles": [tile(), second]})
        assert result["errors"] == {"base": error}
    await submit_last(hass, result, {"tiles": [tile(), tile("170A32", 96, 32)]})
    await until(lambda: nuvoled.picture.shape == (96, 160, 3))


async def test_modules_that_are_never_heard_can_be_entered_by_hand(hass, nuvoled, media):
    nuvoled.silent = True
    result = await start_flow(hass, "nuvoled", nuvoled_form(nuvoled))
    assert result["errors"] == {"base": "no_modules"}

    result = await submit(hass, result, nuvoled_form(nuvoled, by_hand=True))
    await submit_last(hass, result, {"tiles": [tile("00:80:e1:17:0a:31"), tile("0x170a32", 64)]})
    assert state(hass, "light.nuvoled_wall") == "on"

    nuvoled.silent = False
    await show_quadrants(hass, media)
    await until(lambda: nuvoled.config and corners(nuvoled.visible) == [RED, GREEN, BLUE, YELLOW])


async def test_explains_the_link_local_address(hass, monkeypatch):
    # Made up, so that nothing can be sent on a real adapter.
    adapter = SimpleNamespace(family=socket.AF_INET, address="192.0.2.5", netmask="255.255.0.0")
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: {"madeup0": [adapter]})
    result = await start_flow(hass, "nuvoled", {"interface": "madeup0"})
    assert result["errors"] == {"base": "no_link_local"}
    assert result["description_placeholders"] == {"interface": "madeup0"}

    result = await submit(hass, result, {"interface": "gone0"})
    assert result["errors"] == {"base": "adapter_missing"}

    adapter.address = "169.254.1.1"
    result = await submit(hass, result, {"interface": "madeup0"})
    assert result["errors"] == {"base": "adapter_failed"}


async def test_names_a_bad_broadcast_address_and_a_busy_port(hass, nuvoled):
    result = await start_flow(hass, "nuvoled", nuvoled_form(nuvoled, broadcast="wall"))
    assert result["errors"] == {"base": "broadcast_invalid"}

    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind(("127.0.0.1", 0))
        result = await submit(hass, result, nuvoled_form(nuvoled, port=other.getsockname()[1]))
    assert result["errors"] == {"base": "udp_port_busy"}

    result = await submit(hass, result, nuvoled_form(nuvoled, broadcast="127.255.255.255"))
    assert (await submit_last(hass, result, {}))["result"].state is ConfigEntryState.LOADED


async def test_one_adapter_takes_one_entry(hass, nuvoled, pixel_entry):
    result = await start_flow(hass, "nuvoled", nuvoled_form(nuvoled))
    assert result["reason"] == "already_configured"


async def test_reconfiguring_keeps_layout_and_entities_and_adds_new_modules(hass, nuvoled):
    entry = await add_nuvoled(hass, nuvoled, {"columns": 1, "order": "2, 1"})
    before = set(er.async_get(hass).entities)
    nuvoled.modules.append(Module(0x170A30, 64, 64))

    result = await submit(hass, await start_reconfigure(hass, entry), nuvoled_form(nuvoled))
    await until(lambda: nuvoled.modules[0].mode == 2)
    result = await submit(hass, result, {})
    await hass.async_block_till_done()

    assert result["reason"] == "reconfigure_successful"
    assert entry.state is ConfigEntryState.LOADED
    assert entry.data["layout"]["tiles"] == [tile("170A32"), tile(y=64), tile("170A30", y=128)]
    assert set(er.async_get(hass).entities) == before


async def test_an_abandoned_reconfiguration_gives_the_wall_back(hass, nuvoled, pixel_entry):
    result = await submit(hass, await start_reconfigure(hass, pixel_entry), nuvoled_form(nuvoled))
    await until(lambda: nuvoled.modules[0].mode == 2)
    hass.config_entries.flow.async_abort(result["flow_id"])
    await until(lambda: pixel_entry.state is ConfigEntryState.LOADED)
