import json
import logging

import pytest
from homeassistant.helpers import device_registry as dr

from custom_components.led_wall import async_remove_config_entry_device
from tests.helpers import attribute, device_id, state
from tests.kinds.novastar.helpers import poll

from .helpers import LIGHT, LOST, polls

pytestmark = pytest.mark.usefixtures("entry")
HIGHEST, ONLINE = "sensor.foyer_highest_temperature", "sensor.foyer_cabinets_online"


def alarms(hass):
    return {
        each.entity_id.removeprefix("binary_sensor.foyer_")
        for each in hass.states.async_all("binary_sensor")
        if each.attributes["device_class"] in ("problem", "heat") and each.state != "off"
    }


async def test_a_pulled_cable_raises_the_alarm_and_a_healthy_wall_none(hass, sim):
    sim.cabinets[4].temperature = 45
    await poll(hass)
    assert (alarms(hass), state(hass, HIGHEST)) == (set(), "45")
    sim.cabinets[3].online = False
    await poll(hass)
    assert (alarms(hass), state(hass, HIGHEST)) == ({"cabinet_lost", "output_link_lost"}, "38")
    assert attribute(hass, LOST, "cabinets") == ["8-2-1", "8-2-2"]


async def test_the_controllers_own_health(hass, sim):
    sim.wall.fans["FPGA Fan"], sim.wall.backup_code = 0, 113
    sim.cabinets[2].on_backup = True
    await poll(hass)
    assert alarms(hass) == {"controller_fault"}
    expected = {
        "sensor.foyer_chassis_fan_1_speed": "3700",
        "sensor.foyer_fpga_fan_speed": "0",
        "sensor.foyer_mainboard_temperature": "36",
        "sensor.foyer_mainboard_voltage": "11.8",
        "sensor.foyer_lowest_voltage": "4.3",
        "sensor.foyer_backup_state": "on_backup",
        "sensor.foyer_cabinets_on_backup_port": "1",
        "binary_sensor.foyer_hdmi2_0_1_signal": "on",
        "binary_sensor.foyer_12g_sdi_signal": "off",
    }
    assert {entity: state(hass, entity) for entity in expected} == expected


@pytest.mark.parametrize("part", ["card_status", "supply_status"])
async def test_a_fault_in_an_output_card_or_a_power_supply(hass, sim, part):
    for status, raised in ((1, {"controller_fault"}), (0, set()), (2, {"controller_fault"})):
        setattr(sim.wall, part, status)
        await poll(hass)
        assert alarms(hass) == raised


@pytest.mark.parametrize(("key", "name"), [("fanNameEn", "side_fan"), (None, "fan_3")])
async def test_a_fan_without_the_usual_name_gets_a_sensor(hass, sim, key, name):
    sim.wall.fan_name_key = key
    sim.wall.fans["Side Fan"] = 1200
    await polls(hass, 2)
    assert state(hass, f"sensor.foyer_{name}_speed") == "1200"


async def test_two_fans_of_one_name_get_a_sensor_each(hass, sim):
    twin = {"fanName": "FPGA Fan", "fanSpeed": 1200}
    sim.edits["device/monitor/info"] = lambda data: data | {"fanInfos": [*data["fanInfos"], twin]}
    await polls(hass, 2)
    assert state(hass, "sensor.foyer_fpga_fan_speed") == "2900"
    assert state(hass, "sensor.foyer_fpga_fan_3_speed") == "1200"


async def test_bit_errors_show_growth_beside_a_full_counter(hass, sim, entry):
    async def counts():
        await poll(hass)
        diagnostics = entry.runtime_data.diagnostics()
        return [each["bit_errors"] for each in diagnostics["readings"].values()]

    assert await counts() == [190, 190, 190, 189, 189]
    assert not alarms(hass)
    counters = [(190, 7), (65535, 0), (65535, 7), (65535, 65535), (40000, 30000)]
    for cabinet, (first, second) in zip(sim.cabinets, counters, strict=True):
        cabinet.bit_errors = first
        cabinet.other_bit_errors = second
    assert await counts() == [197, 65535, 7, 65535, 4465]
    for cabinet in sim.cabinets:
        cabinet.other_bit_errors += 5
    assert await counts() == [202, 5, 12, 65535, 4470]
    assert {method for method, _ in sim.requests} <= {"GET", "PUT"}


async def test_a_deleted_cabinet_is_expected_again_once_it_is_connected(hass, sim, entry):
    sim.cabinets[4].online = False
    await poll(hass)
    entity = next(each for each in hass.states.async_entity_ids() if "8_2_2" in each)
    device = dr.async_get(hass).async_get(device_id(hass, entity))
    assert await async_remove_config_entry_device(hass, entry, device)
    await polls(hass, 3)
    assert (state(hass, LOST), attribute(hass, ONLINE, "expected")) == ("off", 4)
    sim.cabinets[4].online = True
    await polls(hass, 2)
    assert state(hass, ONLINE) == "5"


async def test_bad_replies_invent_nothing_and_the_password_goes_nowhere(
    hass, sim, entry, caplog, hass_storage
):
    caplog.set_level(logging.DEBUG)
    data = entry.data
    cut_short = b'{"code":0,"data":{"randomPassword":"%s"' % sim.wall.password.encode()
    sim.replies = {"device/monitor/info": b"", "device/hw": cut_short, "preset": b"[]"}
    await polls(hass, 2)
    assert [state(hass, each) for each in (HIGHEST, ONLINE, LIGHT)] == ["unknown", "5", "on"]
    for path in ("screen", "device/cabinet", "screen/displayparams", "screen/output/display/state"):
        sim.replies = {path: cut_short}
        await poll(hass)
        sim.replies = {}
        assert (state(hass, LOST), attribute(hass, LIGHT, "brightness")) == ("off", 51)
        await poll(hass)
    assert (state(hass, HIGHEST), entry.data, sim.writes) == ("38", data, [])
    assert "Traceback" not in caplog.text
    assert sim.wall.password not in caplog.text + json.dumps(hass_storage, default=str)
