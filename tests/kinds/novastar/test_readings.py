from tests.helpers import add_novastar, state

from .helpers import cabinet, poll


async def test_each_cabinet_has_its_own_readings(hass, sim, entry):
    sim.cabinets[1].temperature, sim.cabinets[4].temperature = 61.5, -7.5
    sim.cabinets[4].voltage = 3.8
    await poll(hass)
    assert state(hass, cabinet("1_1_1", "temperature")) == "43.0"
    assert state(hass, cabinet("1_1_2", "temperature")) == "61.5"
    assert state(hass, cabinet("1_2_2", "temperature")) == "-7.5"
    assert state(hass, cabinet("1_2_2", "voltage")) == "3.8"


async def test_an_invalid_reading_is_unknown(hass, sim):
    sim.senders[0].lux = 300
    await add_novastar(hass, sim)
    assert state(hass, "sensor.novastar_wall_illuminance") == "300"

    sim.senders[0].lux = sim.cabinets[0].temperature = sim.cabinets[0].voltage = None
    await poll(hass)
    assert state(hass, "sensor.novastar_wall_illuminance") == "unknown"
    assert state(hass, cabinet("1_1_1", "temperature")) == "unknown"
    assert state(hass, cabinet("1_1_1", "voltage")) == "unknown"


async def test_an_absent_cards_stale_bytes_are_no_reading(hass, sim, entry):
    sim.cabinets[2].online = False
    await poll(hass)
    assert state(hass, cabinet("1_1_3", "temperature")) == "unavailable"
    assert state(hass, cabinet("1_1_2", "temperature")) == "43.0"
