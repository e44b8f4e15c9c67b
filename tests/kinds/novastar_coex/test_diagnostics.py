"""A COEX wall's diagnostics: replies of megabytes, and its owner's names."""

import json

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.helpers import set_options, start_reconfigure, submit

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


@pytest.mark.parametrize("ports", [{"Sanctuary": [1], "Vestry": [1]}])
async def test_the_owners_names_are_nowhere_and_a_cards_firmware_is(hass, hass_client, sim, entry):
    await set_options(hass, entry, notify=["notify.pastors_phone"])
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    names = ["Sanctuary", "Vestry", "Foyer", "Evening", "HDMI2.0 1", "pastors_phone"]
    private = [*names, *(screen.id for screen in sim.screens)]
    assert not [each for each in private if each in json.dumps(report)]
    assert any('"firmware":"4.6' in line for line in report["exchanges"]["setup"])
