"""The exchanges of a large wall, whose replies take megabytes."""

import json

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.helpers import start_reconfigure, submit

from .helpers import polls


@pytest.mark.parametrize("ports", [{"Main": [72] * 20}])
async def test_they_fit_200_kb_and_show_every_page(hass, hass_client, entry):
    await polls(hass, 16)
    exchanges = (await get_diagnostics_for_config_entry(hass, hass_client, entry))["exchanges"]
    assert len(json.dumps({"data": {"exchanges": exchanges}}, indent=2)) < 200_000
    for lines in exchanges.values():
        (cabinets,) = [line for line in lines if "GET device/cabinet <" in line]
        assert "... 1436 more" in cabinets


async def test_reconfiguring_replaces_those_of_the_setup(hass, hass_client, sim, entry):
    sim.lacks = {"preset"}
    result = await start_reconfigure(hass, entry)
    result = await submit(hass, result, {"host": sim.host, "port": sim.port})
    while result["type"] == "form":
        result = await submit(hass, result, {})
    await hass.async_block_till_done()
    exchanges = (await get_diagnostics_for_config_entry(hass, hass_client, entry))["exchanges"]
    (preset,) = [line for line in exchanges["setup"] if "GET preset" in line]
    assert "screenPresets" not in preset
