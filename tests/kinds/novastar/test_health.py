import pytest
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component

from simulators.novastar import Cabinet, MonitorCard, SendingCard
from tests.helpers import add_novastar, attribute, call, device_id, refused, state

from .helpers import LIGHT, cabinet, levels, poll, wall

LOST = wall("cabinet_lost", "binary_sensor")
HOT = wall("overheating", "binary_sensor")
RESCAN = wall("rescan", "button")


def unavailable(hass):
    return {each.entity_id for each in hass.states.async_all() if each.state == "unavailable"}


async def test_a_silent_cabinet_is_named_and_only_it_is_unavailable(hass, sim, entry):
    assert not unavailable(hass)
    sim.cabinets[2].online = False
    await poll(hass)
    assert (state(hass, LOST), attribute(hass, LOST, "cabinets")) == ("on", ["1-1-3"])
    assert state(hass, wall("cabinets_online")) == "4"
    names = ("temperature", "voltage", "model", "firmware")
    assert unavailable(hass) == {cabinet("1_1_3", name) for name in names}

    device = device_id(hass, cabinet("1_1_3", "temperature"))
    dr.async_get(hass).async_update_child_device(device, name_by_user="Top right")
    await poll(hass)
    assert attribute(hass, LOST, "cabinets") == ["Top right"]

    sim.cabinets[2].online = True
    await poll(hass)
    assert state(hass, LOST) == "off"
    assert not unavailable(hass)


@pytest.mark.parametrize("devices", [[SendingCard([100])]])
async def test_a_broken_chain_costs_one_timeout(hass, sim, entry):
    sim.cabinets[3].online = False
    await poll(hass)
    assert state(hass, wall("cabinets_online")) == "3"
    sim.timeouts = 0
    await poll(hass)
    assert sim.timeouts == 1


@pytest.mark.parametrize("devices", [[SendingCard([1]), SendingCard([1]), SendingCard([1])]])
async def test_a_dead_cascaded_card_takes_only_its_own_part(hass, sim, entry):
    assert state(hass, wall("sending_card_2_model")) == "MSD300/MCTRL300"
    sim.senders[1].online = False
    await call(hass, "light.turn_on", LIGHT, brightness=7)
    await poll(hass)
    assert attribute(hass, LOST, "cabinets") == ["2-1-1", "3-1-1"]
    assert state(hass, wall("sending_card_2_model")) == "unavailable"

    sim.senders[1].online = True
    await poll(hass)
    assert levels(sim) == {(7, False)}


async def test_the_walls_extremes(hass, sim, entry):
    sim.cabinets[3].temperature, sim.cabinets[1].voltage = 58.5, 3.6
    sim.cabinets[0].temperature = sim.cabinets[0].voltage = None
    await poll(hass)
    assert state(hass, wall("highest_temperature")) == "58.5"
    assert state(hass, wall("hottest_cabinet")) == "1-2-1"
    assert state(hass, wall("lowest_voltage")) == "3.6"


async def test_overheating_follows_its_threshold_without_flutter(hass, sim, entry):
    await call(hass, "number.set_value", wall("overheating_threshold", "number"), value=50)
    await hass.config_entries.async_reload(entry.entry_id)
    for celsius, expected in ((49.5, "off"), (50, "on"), (49, "on"), (48, "off"), (55, "on")):
        sim.cabinets[1].temperature = celsius
        await poll(hass)
        assert state(hass, HOT) == expected
    assert attribute(hass, HOT, "cabinets") == ["1-1-2"]

    await call(hass, "number.set_value", wall("overheating_threshold", "number"), value=56)
    assert state(hass, HOT) == "off"


async def test_input_signal_and_the_backup_line(hass, sim, entry):
    backup = wall("on_backup_port", "binary_sensor")
    assert (state(hass, wall("input_signal", "binary_sensor")), state(hass, backup)) == (
        "on",
        "off",
    )
    sim.senders[0].input_signal = False
    sim.senders[0].fail_over(0, 1, keep=1)
    await poll(hass)
    assert state(hass, wall("input_signal", "binary_sensor")) == "off"
    assert (state(hass, backup), attribute(hass, backup, "ports")) == ("on", [2])
    assert state(hass, wall("cabinets_on_backup_port")) == "2"


@pytest.mark.parametrize("devices", [[SendingCard([2], model=0x620C, cabinet_model=0x4621)]])
async def test_no_entity_for_hardware_that_is_not_there(hass, sim, entry):
    ids = " ".join(er.async_get(hass).entities)
    for absent in ("monitor", "smoke", "fan", "relay", "humidity", "illumin", "input_sig", "auto"):
        assert absent not in ids
    assert state(hass, cabinet("1_1_1", "model")) == "A5s Plus"
    assert state(hass, cabinet("1_1_1", "firmware")) == "4.6.1.0"


async def test_a_monitor_card(hass, sim):
    sim.cabinets[1].humidity = 51
    sim.cabinets[1].monitor = MonitorCard(
        -3.5, 61, True, [1500, None, 0, 6350], [5.1, *range(1, 9)], [False, True]
    )
    await add_novastar(hass, sim)
    readings = {
        "humidity": "51",
        "monitor_card_temperature": "-3.5",
        "monitor_card_humidity": "61",
        "monitor_card_voltage": "5.1",
        **{f"fan_{n}": rpm for n, rpm in enumerate(["1500", "unknown", "0", "6350"], 1)},
        **{f"supply_voltage_{n}": f"{n}.0" for n in range(1, 9)},
    }
    assert {name: state(hass, cabinet("1_1_2", name)) for name in readings} == readings
    alarms = ("smoke", "door_1", "door_2")
    assert [state(hass, cabinet("1_1_2", n, "binary_sensor")) for n in alarms] == [
        "on",
        "off",
        "on",
    ]
    assert attribute(hass, wall("smoke", "binary_sensor"), "cabinets") == ["1-1-2"]
    assert hass.states.get(cabinet("1_1_1", "fan_1")) is None

    sim.cabinets[1].monitor = None
    await poll(hass)
    assert state(hass, cabinet("1_1_2", "fan_1")) == "unknown"


@pytest.mark.parametrize(
    ("devices", "enabled"), [([SendingCard([32])], True), ([SendingCard([32, 1])], False)]
)
async def test_a_large_wall_enables_no_cabinets_entities(hass, sim, entry, enabled):
    assert state(hass, wall("highest_temperature")) == "43.0"
    for name in ("temperature", "voltage"):
        assert er.async_get(hass).async_get(cabinet("1_1_32", name)).disabled != enabled


async def test_cabinets_are_parts_of_the_walls_device(hass, entry):
    devices = dr.async_get(hass)
    parent = devices.async_get(device_id(hass, LIGHT))
    assert (parent.model, parent.sw_version) == ("MSD300/MCTRL300", "4.3.0.0")
    assert len(dr.async_entries_for_parent_device(devices, parent.id)) == 5


async def test_a_rescan_adopts_a_changed_wall(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=20)
    sim.senders[0].ports[0].pop()
    sim.senders[0].ports[1].append(Cabinet())
    await call(hass, "button.press", RESCAN)
    await hass.async_block_till_done()
    assert state(hass, cabinet("1_2_3", "temperature")) == "43.0"
    assert state(hass, LOST) == "off"
    assert levels(sim) == {(20, False)}


async def test_a_rescan_of_a_dead_wall_keeps_the_expected_set(hass, sim, entry):
    sim.cabinets[0].online = sim.cabinets[3].online = False
    with refused("no_cabinets"):
        await call(hass, "button.press", RESCAN)
    await poll(hass)
    assert len(attribute(hass, LOST, "cabinets")) == 5


@pytest.mark.parametrize("rescan", [False, True])
async def test_only_a_cabinet_that_is_gone_can_be_removed(hass, hass_ws_client, sim, entry, rescan):
    await async_setup_component(hass, "config", {})
    client = await hass_ws_client(hass)

    async def remove(entity_id):
        device = device_id(hass, entity_id)
        await client.send_json_auto_id(
            {"type": "config/device_registry/remove", "device_id": device}
        )
        return (await client.receive_json())["success"]

    sim.senders[0].ports[0].pop()
    await (call(hass, "button.press", RESCAN) if rescan else poll(hass))
    await hass.async_block_till_done()
    assert not await remove(LIGHT)
    assert not await remove(cabinet("1_1_2", "temperature"))
    assert await remove(cabinet("1_1_3", "temperature"))
    await hass.async_block_till_done()
    assert state(hass, LOST) == "off"
    assert hass.states.get(cabinet("1_1_3", "temperature")) is None
