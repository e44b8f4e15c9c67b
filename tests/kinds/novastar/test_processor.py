"""A video processor in Home Assistant: its selects, its signals, and its own black and freeze."""

import pytest

from custom_components.led_wall.protocols.screen import PRESET_TIME
from simulators.novastar import Preset, Processor, SendingCard
from tests.helpers import attribute, call, set_options, state, until
from tests.stored import STORED, load_stored

from .helpers import (
    BRIGHTNESS,
    LIGHT,
    kill,
    let_pass,
    levels,
    long_outage,
    lose_link,
    poll,
    set_all,
    start,
    wall,
)

INPUT, PRESET, FREEZE = wall("input", "select"), wall("preset", "select"), wall("freeze", "switch")
VX_PRO = Processor([2], model=0x622B)


@pytest.fixture
def devices():
    return [Processor([3, 2])]


@pytest.fixture
async def card(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=40)
    return sim.senders[0]


async def test_inputs_and_signals(hass, card):
    assert (state(hass, INPUT), attribute(hass, INPUT, "assumed_state")) == ("unknown", True)
    await call(hass, "select.select_option", INPUT, option="SDI")
    assert (card.input, state(hass, INPUT)) == (b"\4\0\0", "SDI")
    await call(hass, "select.select_option", PRESET, option="Preset 3")
    assert (card.loaded, state(hass, PRESET), state(hass, INPUT)) == ([3], "Preset 3", "unknown")
    signals = [state(hass, wall(f"hdmi_{n}_signal", "binary_sensor")) for n in (1, 2)]
    assert signals == ["off", "on"]
    assert "experimental" not in hass.states.get(INPUT).attributes


@pytest.mark.parametrize("devices", [[Processor([2], model=0x622B)]])
async def test_a_vx_pros_selects_are_named_experimental(hass, entry):
    assert hass.states.get(INPUT).name.endswith(" Input (experimental)")
    assert hass.states.get(PRESET).name.endswith(" Preset (experimental)")


@pytest.mark.parametrize("devices", [[SendingCard([1], model=0x6128)]])
async def test_an_unknown_model_gets_no_processor_controls(hass, sim, card):
    assert not hass.states.get(INPUT)
    assert not hass.states.get(PRESET)
    assert {write.address for write in sim.writes if not write.device_type} == {0x01000000}


@pytest.mark.parametrize("on", [True, False])
async def test_a_preset_never_leaves_the_wall_brighter(hass, sim, card, on):
    card.presets[1] = bright = Preset(255, lights_wall=True)
    await call(hass, "light.turn_on" if on else "light.turn_off", LIGHT)
    sim.requests.clear()
    await call(hass, "select.select_option", PRESET, option="Preset 1")
    assert levels(sim) == {(40, not on)}
    sent = [(request.address, request.is_write) for request in sim.requests]
    # Between the two: one cabinet's brightness and blackout are read, and a blackout is written.
    assert sent.index((BRIGHTNESS, True)) - sent.index((0x13510100, True)) <= 4

    await let_pass(hass, PRESET_TIME - 7)
    card.apply_preset(bright)
    await until(lambda: levels(sim) == {(40, not on)}, timeout=1.5)
    assert state(hass, LIGHT) == ("on" if on else "off")

    await let_pass(hass, PRESET_TIME)
    set_all(sim, 90)
    await let_pass(hass, 11)
    assert attribute(hass, LIGHT, "brightness") == 90


@pytest.mark.parametrize("hold", [True, False])
async def test_the_front_panels_black_reads_off_until_turn_on(hass, sim, entry, card, hold):
    await set_options(hass, entry, hold_level=hold)
    card.display = "black"
    await poll(hass)
    assert state(hass, LIGHT) == "off"
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=8)
    assert (state(hass, LIGHT), levels(sim)) == ("off", {(20, False)})

    card.display = "normal"
    await poll(hass)
    assert (state(hass, LIGHT), levels(sim)) == ("on", {(20, False)})

    card.display = "black"
    await poll(hass)
    await call(hass, "light.turn_on", LIGHT, brightness=200, transition=600)
    assert (card.display, state(hass, LIGHT), levels(sim)) == ("normal", "on", {(1, False)})


@pytest.mark.parametrize("devices", [[Processor([2])], [VX_PRO]])
async def test_nothing_but_turn_on_ends_a_black(hass, hass_storage, sim, card):
    card.display = "black"
    sim.requests.clear()
    await call(hass, "led_wall.set_brightness", LIGHT, brightness_pct=20)
    await call(hass, "switch.turn_on", FREEZE)
    await call(hass, "switch.turn_off", FREEZE)
    sim.cabinets[1].power_cycle()
    await poll(hass)
    await kill(hass, sim, hass_storage)
    set_all(sim, 255)
    await start(hass, sim)
    await poll(hass)
    assert levels(sim) == {(51, False)}
    assert [write for write in sim.writes if not write.device_type] == []

    await call(hass, "light.turn_on", LIGHT)
    assert (card.display, state(hass, LIGHT)) == ("normal", "on")
    assert ("experimental" in hass.states.get(INPUT).attributes) == (card.model == VX_PRO.model)


@pytest.mark.parametrize("dropped", [True, False])
async def test_a_turn_on_that_waits_ends_the_black_unless_it_is_dropped(hass, sim, card, dropped):
    card.display = "black"
    await poll(hass)
    await lose_link(hass, sim)
    await call(hass, "light.turn_on", LIGHT)
    if dropped:
        await long_outage(hass, sim)
    sim.plug()
    await poll(hass)
    assert (card.display, state(hass, LIGHT)) == (("black", "off") if dropped else ("normal", "on"))


async def test_a_black_wall_stays_dark_after_a_power_cut(hass, hass_storage, sim, card):
    card.display = "black"
    await poll(hass)
    await kill(hass, sim, hass_storage)
    sim.power_cycle(link=False)
    await start(hass, sim)
    assert (card.display, state(hass, LIGHT), levels(sim)) == ("normal", "off", {(40, True)})


async def test_freeze_is_the_processors_and_outlasts_turn_on(hass, sim, card):
    await call(hass, "switch.turn_on", FREEZE)
    await call(hass, "light.turn_on", LIGHT, brightness=50)
    assert (card.display, state(hass, FREEZE), sim.cabinets[0].frozen) == ("freeze", "on", False)
    card.display = "normal"
    await poll(hass)
    assert state(hass, FREEZE) == "off"
    card.display, sim.cabinets[0].frozen = "freeze", True
    await call(hass, "switch.turn_off", FREEZE)
    assert (card.display, state(hass, FREEZE), sim.cabinets[0].frozen) == ("normal", "off", False)


async def test_an_entry_of_release_1_gets_the_controls(hass, hass_storage, monkeypatch, sim):
    topology = STORED["novastar"]["data"]["topology"]
    monkeypatch.setitem(topology["senders"][0], "model", sim.senders[0].model)
    monkeypatch.setitem(topology, "function_cards", [])
    ids = await load_stored(hass, hass_storage, "novastar", port=sim.port)
    assert ids >= {"ID_light", "ID_freeze", "ID_input", "ID_preset", "ID_signal_sdi"}
    await call(hass, "select.select_option", "select.mock_title_input", option="DVI 2")
    assert sim.senders[0].input == b"\3\0\0"
