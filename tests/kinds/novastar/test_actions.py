import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized

from simulators.novastar import FunctionCard, Ns048c, SendingCard
from tests.helpers import add_novastar, attribute, call, device_id, refused, set_options, state

from .helpers import LIGHT, cabinet, levels, poll, wall

AUTO = wall("auto_brightness", "switch")
CURVE = {"min_lux": 100, "max_lux": 1100, "min_brightness": 10, "max_brightness": 210}
RESOLUTION = {"width": 1440, "height": 900}
DANGEROUS = [("factory_reset", {}), ("set_input_resolution", RESOLUTION)]


async def act(hass, action, entity_id=LIGHT, **data):
    await call(hass, f"led_wall.{action}", device_id=device_id(hass, entity_id), **data)


async def test_auto_brightness_follows_its_curve(hass, sim):
    sim.senders[0].lux = 600
    entry = await add_novastar(hass, sim)
    with refused("curve_missing"):
        await call(hass, "switch.turn_on", AUTO)
    with refused("curve_falling"):
        await act(hass, "set_auto_brightness_curve", **CURVE | {"min_lux": 2000})

    await act(hass, "set_auto_brightness_curve", **CURVE)
    assert hass.states.get(AUTO).attributes.items() >= (CURVE | {"steps": 10}).items()
    assert sim.senders[0].auto_brightness_settings[0x20] == 1
    await call(hass, "switch.turn_on", AUTO)
    await poll(hass)
    assert (state(hass, AUTO), attribute(hass, LIGHT, "brightness")) == ("on", 110)

    # Holding our level leaves the brightness to the controller, but not the blackout.
    await set_options(hass, entry, hold_level=True)
    await call(hass, "light.turn_off", LIGHT, transition=3600)
    sim.senders[0].lux = 0
    await poll(hass)
    sim.cabinets[2].power_cycle()
    await poll(hass)
    assert levels(sim) == {(10, True)}

    await call(hass, "switch.turn_off", AUTO)
    assert not sim.senders[0].auto_brightness
    assert not sim.flash_writes


async def test_the_curve_names_a_function_cards_sensor(hass, sim):
    sim.senders[0].function_cards[1] = [FunctionCard(), FunctionCard({2: Ns048c()})]
    await add_novastar(hass, sim)
    await act(hass, "set_auto_brightness_curve", **CURVE)
    assert sim.senders[0].auto_brightness_settings[0x20:0x25] == bytes([0, 1, 1, 0, 2])


async def test_a_curve_needs_a_sensor(hass, entry):
    with refused("no_light_sensor"):
        await act(hass, "set_auto_brightness_curve", **CURVE)


async def test_set_input_resolution(hass, sim, entry):
    with refused("mode_unsupported"):
        await act(hass, "set_input_resolution", width=3840, height=2160, confirm=True)
    await act(hass, "set_input_resolution", **RESOLUTION, confirm=True)
    assert sim.senders[0].edid[54:62].hex() == "1023a0a050842330"
    assert sim.flash_writes == 1


@pytest.mark.parametrize("devices", [[SendingCard([1]), SendingCard([1])]])
async def test_factory_reset_reaches_one_card_once(hass, sim, entry):
    await act(hass, "factory_reset", wall("sending_card_2_model"), confirm=True)
    assert [sender.factory_resets for sender in sim.senders] == [0, 1]


@pytest.mark.parametrize(("action", "data"), DANGEROUS)
async def test_guards(hass, hass_read_only_user, sim, entry, action, data):
    sim.requests.clear()
    for confirm in ({}, {"confirm": False}):
        with refused("not_confirmed"):
            await act(hass, action, **data, **confirm)
    with pytest.raises(Unauthorized):
        await act(hass, action, context=Context(hass_read_only_user.id), confirm=True, **data)
    with refused("not_a_controller"):
        await act(hass, action, cabinet("1_1_1", "temperature"), confirm=True, **data)
    sim.senders[0].model = 0x620C
    with refused("model_unsupported"):
        await act(hass, action, confirm=True, **data)
    assert not sim.writes


@pytest.mark.parametrize("devices", [[SendingCard([1], model=0x620C)]])
async def test_another_family_gets_no_curve(hass, entry):
    with refused("model_unsupported"):
        await act(hass, "set_auto_brightness_curve", **CURVE)
