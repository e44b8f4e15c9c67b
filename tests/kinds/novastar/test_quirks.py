"""Habits of real controllers that the vendor's documents leave out."""

import asyncio
from dataclasses import replace

import pytest
from homeassistant.helpers.entity_component import async_update_entity

from custom_components.led_wall.protocols.novastar import senders as controllers
from simulators.novastar import FunctionCard, Mth300, Ns048c, SendingCard
from tests.helpers import add_novastar, call, device_id, refused, start_flow, state, until

from .helpers import LIGHT, levels, poll, wall, written

AUTO = wall("auto_brightness", "switch")
CALIBRATION = wall("calibration", "select")
CURVE = {"min_lux": 100, "max_lux": 1100, "min_brightness": 10, "max_brightness": 210}
RESET, EDID, CURVE_BLOCK = 0x01000002, 0x08000000, 0x0A000001


async def act(hass, action, **data):
    await call(hass, f"led_wall.{action}", device_id=device_id(hass, LIGHT), **data)


async def found(hass, sim):
    result = await start_flow(hass, "novastar_network", {"host": sim.host, "port": sim.port})
    counts = result["description_placeholders"]
    return [int(counts[name]) for name in ("senders", "cabinets", "function_cards")]


def miss_every_first_try(sim):
    """Answer each request with ACK 01, unless it repeats the one that was just missed."""
    missed = None

    def pick(request):
        nonlocal missed
        request = replace(request, serial=0)
        missed = None if request == missed else request
        return missed is not None

    sim.falsely_absent = pick


@pytest.fixture
def every_kind(sim):
    sim.devices.append(SendingCard([1]))
    sim.senders[0].function_cards[1] = [FunctionCard({0: Mth300(), 1: Ns048c()})]


@pytest.mark.usefixtures("every_kind")
async def test_a_scan_confirms_that_a_card_is_absent(hass, sim):
    miss_every_first_try(sim)
    assert await found(hass, sim) == [2, 6, 1]


@pytest.mark.usefixtures("every_kind")
async def test_a_false_absence_changes_no_state_and_loses_no_command(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=20)
    await poll(hass)
    before = {each.entity_id: each.state for each in hass.states.async_all()}
    sim.requests.clear()
    miss_every_first_try(sim)
    await poll(hass)
    assert {each.entity_id: each.state for each in hass.states.async_all()} == before
    # A cascaded card that counts as lost is renumbered, and its cabinets are written again.
    assert {write.address for write in sim.writes} == {0x06000000}

    await call(hass, "light.turn_on", LIGHT, brightness=9)
    await call(hass, "switch.turn_on", wall("function_card_1_2_1_relay_1", "switch"))
    assert levels(sim) == {(9, False)}
    assert sim.senders[0].function_cards[1][0].relays[0]


async def timeouts_of_a_later_poll(hass, sim):
    await poll(hass)
    sim.timeouts = 0
    await poll(hass)
    return sim.timeouts


@pytest.mark.usefixtures("every_kind")
async def test_a_function_card_that_is_known_to_be_lost_is_asked_once(hass, sim, entry):
    sim.senders[0].function_cards[1][0].online = False
    assert await timeouts_of_a_later_poll(hass, sim) == 1


@pytest.mark.parametrize("devices", [[SendingCard([3, 0])]])
async def test_the_known_end_of_a_backup_chain_is_asked_once(hass, sim, entry):
    sim.senders[0].fail_over(0, 1, keep=1)
    # One for the break in the main chain, and one for the end of the backup chain.
    assert await timeouts_of_a_later_poll(hass, sim) == 2


@pytest.mark.parametrize(
    ("action", "data", "address"),
    [
        ("factory_reset", {"confirm": True}, RESET),
        ("set_input_resolution", {"width": 1440, "height": 900, "confirm": True}, EDID),
        ("set_auto_brightness_curve", CURVE, CURVE_BLOCK),
    ],
)
async def test_a_write_to_flash_is_never_repeated(hass, sim, action, data, address):
    sim.senders[0].lux = 600
    await add_novastar(hass, sim)
    sim.falsely_absent = lambda request: request.is_write
    with refused("flash_unconfirmed"):
        await act(hass, action, **data)
    assert len(written(sim, address)) == 1


@pytest.mark.parametrize(("model", "ports"), [(0x622C, 20), (0x7777, 32)])
async def test_a_scan_reaches_the_last_port(hass, sim, model, ports):
    sim.devices[:] = [SendingCard([1, *[0] * (ports - 2), 2], model=model)]
    assert await found(hass, sim) == [1, 3, 0]
    asked = {request.port for request in sim.requests if request.device_type == 1}
    assert asked == set(range(ports))


async def start_slow_reset(hass, sim):
    """Start a reset that takes longer than any other request may."""
    sim.reset_time = 1.5
    resetting = asyncio.create_task(act(hass, "factory_reset", confirm=True))
    await until(lambda: sim.senders[0].factory_resets)
    return resetting


async def test_a_slow_factory_reset_succeeds_and_has_the_link_to_itself(hass, sim):
    sim.senders[0].lux = 600
    await add_novastar(hass, sim)
    await act(hass, "set_auto_brightness_curve", **CURVE)
    await call(hass, "switch.turn_on", AUTO)
    await asyncio.gather(
        await start_slow_reset(hass, sim),
        call(hass, "light.turn_off", LIGHT),
        async_update_entity(hass, LIGHT),
    )
    await poll(hass)
    assert not sim.hazards
    assert sim.senders[0].auto_brightness_settings == b"\xff" * 0x30
    assert (state(hass, AUTO), state(hass, LIGHT)) == ("off", "off")


async def test_a_reload_waits_for_a_factory_reset_whose_caller_has_gone(hass, sim, entry):
    (await start_slow_reset(hass, sim)).cancel()
    await hass.config_entries.async_reload(entry.entry_id)
    assert not sim.hazards
    assert state(hass, LIGHT) == "on"


@pytest.mark.parametrize("fault", ["drops the link", "never answers"])
async def test_a_factory_reset_without_an_answer(hass, sim, monkeypatch, fault):
    sim.senders[0].lux = 600
    await add_novastar(hass, sim)
    await act(hass, "set_auto_brightness_curve", **CURVE)
    await call(hass, "switch.turn_on", AUTO)
    if fault == "drops the link":
        sim.reset_drops_link = True
    else:
        monkeypatch.setattr(controllers, "RESET_TIMEOUT", 0.3)
        sim.reset_answers = False
    with refused("flash_unconfirmed"):
        await act(hass, "factory_reset", confirm=True)
    await poll(hass)
    assert state(hass, AUTO) == "off"
    assert sim.senders[0].factory_resets == 1
    assert sim.senders[0].auto_brightness_settings == b"\xff" * 0x30


@pytest.mark.parametrize("flags", [[4] * 5, [4, 0, 4, 0x84, 0]])
async def test_calibration_keeps_each_cabinets_other_bits(hass, sim, entry, flags):
    for cabinet, flag in zip(sim.cabinets, flags, strict=True):
        cabinet.calibration = flag | 3
    await poll(hass)
    assert state(hass, CALIBRATION) == "brightness"

    for option, bits in (("color", 1), ("off", 0), ("brightness", 3)):
        await call(hass, "select.select_option", CALIBRATION, option=option)
        assert [cabinet.calibration for cabinet in sim.cabinets] == [f | bits for f in flags]
        assert state(hass, CALIBRATION) == option


async def test_a_curve_keeps_the_bytes_around_it(hass, sim):
    sender = sim.senders[0]
    sender.lux = 600
    await add_novastar(hass, sim)
    sender.write(0x0A000000, bytes(range(0x80, 0xB0)))
    sender.novalct_byte = 0x5A
    before = sender.auto_brightness_settings
    await act(hass, "set_auto_brightness_curve", **CURVE)
    changed = {n for n, byte in enumerate(sender.auto_brightness_settings) if byte != before[n]}
    assert changed == {1, *range(5, 0x0C), *range(0x20, 0x25)}


@pytest.mark.usefixtures("every_kind")
async def test_a_curve_keeps_the_sensors_that_a_technician_chose(hass, sim):
    sender = sim.senders[0]
    sender.lux = 600
    await add_novastar(hass, sim)
    chosen = bytes([0, 1, 0, 0, 1, 1, 0, 0, 0, 0])
    sender.write(0x0A000001, b"\x02")
    sender.write(0x0A000020, chosen)
    await act(hass, "set_auto_brightness_curve", **CURVE)
    settings = sender.auto_brightness_settings
    assert (settings[1], settings[9], settings[0x20:0x2A]) == (2, 210, chosen)
