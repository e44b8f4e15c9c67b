import pytest

from simulators.coex import Preset, Screen
from simulators.coex.wall import BLACK, NORMAL
from tests.helpers import attribute, call, refused, state, until
from tests.kinds.novastar.helpers import poll

from .helpers import LIGHT, LOST, polls

INPUT, PRESET = "select.foyer_input", "select.foyer_preset"
KELVIN = "number.foyer_colour_temperature"
NUMBERS = "switch.foyer_show_cabinet_numbers"


def boxes(entry):
    return [tuple(cabinet.box) for cabinet in entry.runtime_data.controller.expected]


async def test_settings_are_written_and_read_back(hass, sim, screen, entry):
    assert attribute(hass, INPUT, "options") == ["HDMI2.0 1", "12G-SDI", "internal-source"]
    settings = (
        ("select.select_option", INPUT, {"option": "12G-SDI"}, "12G-SDI"),
        ("number.set_value", KELVIN, {"value": 5000}, "5000"),
        ("number.set_value", "number.foyer_gamma", {"value": 2.2}, "2.2"),
    )
    for action, entity, data, shown in settings:
        sim.ignores_writes = True
        with refused("not_obeyed"):
            await call(hass, action, entity, **data)
        assert state(hass, entity) != shown
        sim.ignores_writes = False
        await call(hass, "select.select_option", "select.foyer_test_pattern", option="chessboard")
        await call(hass, action, entity, **data)
        assert state(hass, entity) == shown
    assert (screen.source, screen.color_temperature, screen.gamma) == (26, 5000, 2.2)
    assert {each.pattern for each in sim.cabinets} == {11}


async def test_input_is_that_of_the_visible_layer(hass, screen, entry):
    screen.layers[1] = {65536: 224, 65537: 25, 65538: 224}
    screen.hidden_layers = {65536}
    await poll(hass)
    assert state(hass, INPUT) == "HDMI2.0 1"
    await call(hass, "select.select_option", INPUT, option="12G-SDI")
    assert screen.layers[1] == {65536: 224, 65537: 26, 65538: 224}


@pytest.mark.parametrize("flat", [False, True])
async def test_a_colour_temperature_that_snaps_is_accepted_and_shown(
    hass, sim, screen, entry, flat
):
    sim.wall.flat_display_parameters = flat
    for asked, snapped in ((6500, 6504), (7100, 7627), (7000, 6504), (5900, 5900)):
        await call(hass, "number.set_value", KELVIN, value=asked)
        assert (screen.color_temperature, state(hass, KELVIN)) == (snapped, str(snapped))
    screen.color_temperature = 15030
    await poll(hass)
    assert state(hass, KELVIN) == "15030"


@pytest.mark.parametrize("reported", [False, True])
async def test_cabinet_numbers_can_always_be_switched_off(hass, sim, entry, reported):
    def shown():
        return {each.shows_number for each in sim.cabinets}

    sim.wall.reports_numbers = reported
    await call(hass, "switch.turn_on", NUMBERS)
    await until(lambda: shown() == {True})
    await poll(hass)
    assert state(hass, NUMBERS) == "on"
    assert await hass.config_entries.async_reload(entry.entry_id)
    await call(hass, "switch.turn_off", NUMBERS)
    await until(lambda: shown() == {False})
    assert state(hass, NUMBERS) == "off"


async def test_cabinet_numbers_follow_a_controller_that_reports_them(hass, sim, entry):
    await call(hass, "switch.turn_on", NUMBERS)
    await until(lambda: sim.cabinets[0].shows_number)
    await poll(hass)
    for cabinet in sim.cabinets:
        cabinet.shows_number = False
    await poll(hass)
    assert state(hass, NUMBERS) == "off"
    sim.cabinets[0].shows_number = True
    sim.ignores_writes = True
    with refused("not_obeyed"):
        await call(hass, "switch.turn_off", NUMBERS)
    assert state(hass, NUMBERS) == "on"


async def test_a_preset_never_leaves_the_screen_brighter(hass, screen, entry):
    await call(hass, "select.select_option", PRESET, option="Evening")
    assert (screen.levels, state(hass, PRESET), state(hass, INPUT)) == ({51}, "Evening", "12G-SDI")
    await call(hass, "light.turn_off", LIGHT)
    await call(hass, "select.select_option", PRESET, option="Day")
    assert screen.levels == {0}
    # As if the preset were slow to take effect.
    screen.mode = NORMAL
    screen.set_brightness(1)
    await poll(hass)
    assert (screen.levels, screen.brightness) == ({0}, 0.2)


async def test_a_preset_that_acts_late_is_undone_before_the_next_poll(hass, sim, screen, entry):
    await call(hass, "select.select_option", PRESET, option="Evening")
    sim.requests.clear()
    screen.set_brightness(1)
    await until(lambda: screen.levels == {51})
    assert ("GET", "device/hw") not in sim.requests


@pytest.mark.parametrize("ports", [{"Left": [2], "Right": [1]}])
async def test_a_preset_leaves_no_other_screen_brighter(hass, sim, entry):
    await polls(hass, 3)
    await call(hass, "select.select_option", "select.foyer_left_preset", option="Day")
    sim.screens[1].set_brightness(1)
    await poll(hass)
    await until(lambda: sim.screens[1].levels == {51})


async def test_presets_of_one_name_differ_and_their_layout_is_followed(hass, screen, entry):
    screen.presets = [Preset("A"), Preset("A", positions=[(0, 128 * n) for n in range(5)])]
    screen.presets.append(Preset(""))
    await poll(hass)
    assert attribute(hass, PRESET, "options") == ["A (1)", "A (2)", "Preset 3"]
    assert boxes(entry)[:2] == [(0, 0, 128, 128), (128, 0, 128, 128)]
    await call(hass, "select.select_option", PRESET, option="A (2)")
    await polls(hass, 2)
    assert boxes(entry) == [(0, 128 * n, 128, 128) for n in range(5)]
    assert (state(hass, PRESET), screen.levels) == ("A (2)", {51})


@pytest.mark.parametrize("ports", [{"Left": [2], "Right": [1]}])
async def test_each_screen_has_its_own_light_and_its_own_place_on_the_map(hass, sim, entry):
    left, right = sorted(hass.states.async_entity_ids("light"))
    await call(hass, "light.turn_off", left)
    await call(hass, "light.turn_on", right, brightness=9)
    assert [each.levels for each in sim.screens] == [{0}, {9}]
    assert [box[0] for box in boxes(entry)] == [0, 128, 320]


async def test_a_new_screen_gets_a_light_and_the_old_one_keeps_its_own(hass, sim, entry):
    sim.screens.append(Screen([1], "Bar"))
    sim.wall.wire()
    await polls(hass, 2)
    assert len(hass.states.async_entity_ids("light")) == 2
    assert (attribute(hass, LIGHT, "brightness"), state(hass, LOST)) == (51, "off")


async def test_entities_exist_while_the_controller_is_in_standby(hass, sim, screen, entry):
    sim.unplug()
    assert await hass.config_entries.async_reload(entry.entry_id)
    assert not [each for each in hass.states.async_all() if each.attributes.get("restored")]
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=10)
    sim.plug()
    await poll(hass)
    assert screen.levels == {26}


async def test_a_preset_that_dims_is_kept(hass, screen, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=200)
    screen.presets[1].brightness = 0.2
    await call(hass, "select.select_option", PRESET, option="Evening")
    await poll(hass)
    assert (screen.levels, attribute(hass, LIGHT, "brightness")) == ({51}, 51)


async def test_dimming_just_after_black_on_the_front_panel_leaves_it_black(hass, screen, entry):
    screen.mode = BLACK
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=10)
    await poll(hass)
    assert (screen.levels, state(hass, LIGHT)) == ({0}, "off")
