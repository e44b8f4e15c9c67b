import pytest
from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from simulators.novastar import SendingCard
from tests.helpers import state
from tests.kinds.novastar.helpers import cabinet, poll

SENSOR = cabinet("1_1_2", "temperature")


@pytest.mark.parametrize("devices", [[SendingCard([33])]])
async def test_a_sensor_that_release_1_0_enabled_stays_but_keeps_quiet(hass, sim, entry):
    await async_setup_component(hass, "homeassistant", {})
    await hass.config_entries.async_unload(entry.entry_id)
    er.async_get(hass).async_update_entity(SENSOR, disabled_by=None, entity_category=None)
    assert async_should_expose(hass, "conversation", SENSOR)
    await hass.config_entries.async_setup(entry.entry_id)
    assert not async_should_expose(hass, "conversation", SENSOR)
    for celsius, shown in ((43.5, "43.0"), (44, "44.0"), (43.5, "44.0"), (None, "unknown")):
        sim.cabinets[1].temperature = celsius
        await poll(hass)
        assert state(hass, SENSOR) == shown


@pytest.mark.parametrize("devices", [[SendingCard([33])]])
async def test_a_disabled_model_sensor_names_the_model_and_keeps_its_id(hass, entry):
    row = er.async_get(hass).async_get(cabinet("1_1_2", "model"))
    assert (row.disabled, row.original_name) == (True, "Model A5s")
