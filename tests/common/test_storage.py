"""What release 1.0 stored still opens, and its entities keep their unique ids."""

import stat

import pytest
from homeassistant.helpers.storage import Store

from simulators.novastar import FunctionCard, Mth300, NovaStarSimulator, SendingCard
from simulators.telecortex import Firmware, TeleCortexSimulator
from tests.clock import CLOCK, NOON
from tests.helpers import call, state, until
from tests.pixel.helpers import sees
from tests.stored import STORED, STORED_2, load_stored, load_stored_2

WRITE_TO_DISK = Store._async_write_data  # noqa: SLF001
"""Taken before the `hass` fixture replaces it."""
WALL = """
    light illuminance highest_temperature hottest_cabinet lowest_voltage cabinets_online
    cabinet_lost overheating overheating_threshold input_signal redundant_port redundant_cabinets
    test_pattern calibration freeze red_gain green_gain blue_gain virtual_red_gain gamma
    auto_brightness release_link rescan save
"""


async def test_novastar(hass, hass_storage):
    sender = SendingCard([1])
    sender.function_cards[0] = [FunctionCard({0: Mth300()})]
    async with NovaStarSimulator(sender) as sim:
        ids = await load_stored(hass, hass_storage, "novastar", port=sim.port)
        assert sim.cabinets[0].brightness == 51
    card = [*(f"relay_{n}" for n in range(1, 9)), "rs485_temperature_1", "rs485_humidity_1"]
    assert ids >= {
        *(f"ID_{key}" for key in WALL.split()),
        *(f"ID_cabinet_1-1-1_{key}" for key in ("temperature", "voltage", "model", "firmware")),
        *(f"ID_function_card_1-1-1_{key}" for key in card),
    }


async def test_nuvoled(hass, hass_storage, nuvoled):
    ids = await load_stored(hass, hass_storage, "nuvoled", port=nuvoled.port)
    await sees(nuvoled, (51, 0, 0), 0)
    assert ids >= {f"ID_{key}" for key in ("light", "preview", "player", "message", "part_missing")}


async def test_telecortex(hass, hass_storage, tmp_path):
    async with TeleCortexSimulator(tmp_path / "tty", Firmware([1] * 4)) as sim:
        await load_stored(hass, hass_storage, "telecortex", device=str(sim.serial.path))
        await sees(sim, (51, 0, 0), 0)


@pytest.mark.parametrize(("released", "expected"), [(False, 51), (True, 255)])
async def test_novastars_level_is_migrated(hass, hass_storage, monkeypatch, released, expected):
    """Without the hold option, so that it is the rule that writes the level back."""
    CLOCK.set(NOON)
    monkeypatch.setitem(STORED["novastar"], "options", {})
    monkeypatch.setitem(STORED["novastar"]["memory"], "released", released)
    async with NovaStarSimulator(SendingCard([1]), absent_delay=0) as sim:
        await load_stored(hass, hass_storage, "novastar", port=sim.port)
        await call(hass, "switch.turn_off", "switch.mock_title_release_link")
        assert sim.cabinets[0].brightness == expected
    assert state(hass, "number.mock_title_overheating_threshold") == "50.0"
    assert hass_storage["led_wall.ID"]["version"] == 3


@pytest.mark.parametrize("was_black", [False, True])
async def test_a_processors_black_from_release_1_1_outlasts_a_power_cut(
    hass, hass_storage, monkeypatch, was_black
):
    monkeypatch.setitem(STORED_2["novastar"]["store"]["data"], "own_black", was_black)
    async with NovaStarSimulator(SendingCard([2]), absent_delay=0) as sim:
        await load_stored_2(hass, hass_storage, "novastar", sim)
        assert {cabinet.blackout for cabinet in sim.cabinets} == {was_black}


async def test_only_its_owner_can_read_the_file(hass, pixel_entry, tmp_path, monkeypatch):
    """It may hold a URL with a password."""
    hass.config.config_dir = str(tmp_path)
    await hass.config_entries.async_reload(pixel_entry.entry_id)
    file = tmp_path / ".storage" / f"led_wall.{pixel_entry.entry_id}"
    with monkeypatch.context() as patch:
        patch.setattr(Store, "_async_write_data", WRITE_TO_DISK)
        await call(hass, "light.turn_on", "light.nuvoled_wall", brightness=20)
        await hass.config_entries.async_unload(pixel_entry.entry_id)
        await until(file.exists)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
