import pytest
from homeassistant.exceptions import HomeAssistantError

from simulators.novastar import SendingCard
from tests.helpers import attribute, call, state
from tests.kinds.novastar.helpers import LIGHT, levels, poll


async def test_starting_reads_the_wall_and_changes_nothing(hass, sim, entry):
    for cabinet in sim.cabinets:
        cabinet.brightness = 77
    sim.requests.clear()
    await hass.config_entries.async_reload(entry.entry_id)
    await poll(hass)

    assert attribute(hass, LIGHT, "brightness") == 77
    assert not sim.writes
    assert not sim.flash_writes


@pytest.mark.parametrize(
    "devices", [[SendingCard([1, 0, 2, 1], model=0x1101), SendingCard([0, 2])]]
)
async def test_every_level_reaches_every_cabinet_exactly(hass, sim, entry):
    for level in range(1, 256):
        await call(hass, "light.turn_on", LIGHT, brightness=level)
        assert levels(sim) == {(level, False)}
        assert attribute(hass, LIGHT, "brightness") == level


async def test_off_is_blackout_and_keeps_the_level(hass, sim, entry):
    await call(hass, "light.turn_on", LIGHT, brightness=40)
    await call(hass, "light.turn_off", LIGHT)
    assert levels(sim) == {(40, True)}
    assert state(hass, LIGHT) == "off"

    await call(hass, "light.turn_on", LIGHT)
    assert levels(sim) == {(40, False)}


async def test_switching_on_sets_the_level_before_ending_the_blackout(hass, sim, entry):
    await call(hass, "light.turn_off", LIGHT)
    sim.requests.clear()
    await call(hass, "light.turn_on", LIGHT, brightness=5)
    assert [(write.address, write.data) for write in sim.writes] == [
        (0x02000001, b"\x05"),
        (0x02000100, b"\x00"),
    ]


async def test_a_wall_at_zero_is_off_and_comes_on_dim(hass, sim, entry):
    for cabinet in sim.cabinets:
        cabinet.brightness = 0
    await poll(hass)
    assert state(hass, LIGHT) == "off"
    await call(hass, "light.turn_on", LIGHT)
    assert levels(sim) == {(26, False)}


async def test_a_broadcast_that_is_not_obeyed_is_an_error(hass, sim, entry):
    sim.cabinets[0].ignores_broadcasts = True
    with pytest.raises(HomeAssistantError, match="didn't follow"):
        await call(hass, "light.turn_on", LIGHT, brightness=9)


@pytest.mark.parametrize(
    "fault",
    [{"noise": b"\xaa\x55\x00\xaa"}, {"split": 3}, {"late_replies": [0.3]}, {"lose_replies": 1}],
)
async def test_works_on_a_bad_line(hass, sim, entry, fault):
    vars(sim).update(fault)
    await call(hass, "light.turn_on", LIGHT, brightness=9)
    await poll(hass)
    assert levels(sim) == {(9, False)}
    assert attribute(hass, LIGHT, "brightness") == 9
