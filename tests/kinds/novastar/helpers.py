"""Names and steps that the NovaStar tests share."""

import asyncio
import copy
from datetime import timedelta

from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from simulators.novastar import SendingCard
from tests.clock import CLOCK
from tests.helpers import call, device_id

LIGHT = "light.novastar_wall"
DIMMING = "select.novastar_wall_dimming"
AUTO = "switch.novastar_wall_auto_brightness"
RELEASE = "switch.novastar_wall_release_link"
SAVE = "button.novastar_wall_save_to_cabinets"
BRIGHTNESS, BLACKOUT = 0x02000001, 0x02000100


async def poll(hass, seconds=11):
    """Let the time of one poll pass, and wait for its end."""
    # Let any request end first. The jump would set off its timeout, and it would be sent twice.
    await hass.async_block_till_done(wait_background_tasks=True)
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=seconds))
    await hass.async_block_till_done(wait_background_tasks=True)


async def let_pass(hass, seconds):
    """Put the event loop's clock forward, as `poll` doesn't, and wait for all that fell due."""
    await hass.async_block_till_done(wait_background_tasks=True)
    clock = hass.loop.time
    hass.loop.time = lambda: clock() + seconds
    for _ in range(3):
        await asyncio.sleep(0)
        await hass.async_block_till_done(wait_background_tasks=True)


async def live_until(hass, hours_and_minutes, step=600):
    """Let time pass until a local time, and then for as long as the wall may take to follow."""
    left = CLOCK.seconds_until(hours_and_minutes)
    while left > 0:
        await let_pass(hass, min(step, left))
        left -= step
    await settle(hass)


async def settle(hass):
    """Let the 15 seconds pass in which a wall must follow its plan."""
    for _ in range(5):
        await let_pass(hass, 3)


async def lose_link(hass, sim):
    """Unplug the wall, and wait until Home Assistant has noticed."""
    sim.unplug()
    await poll(hass)


async def visit(hass, sim):
    """Have another program take the link, until Home Assistant has taken it back."""
    await hass.async_block_till_done(wait_background_tasks=True)
    reader, writer = await asyncio.open_connection(sim.host, sim.port)
    # It reads the model. The answer shows that the controller has thrown us off.
    writer.write(bytes.fromhex("55aa0000fe00000000000000020000000200 5756"))
    await reader.read(1)
    thrown_off = asyncio.create_task(reader.read())
    while not thrown_off.done():
        await poll(hass, 21)
    thrown_off.exception()
    writer.close()


async def long_outage(hass, sim):
    await lose_link(hass, sim)
    await poll(hass, 31)
    assert hass.states.get(LIGHT).state == "unavailable"


async def kill(hass, sim, hass_storage, seconds_down=0):
    """End the entry with no last word to the wall or the store. It is left unplugged."""
    (entry,) = hass.config_entries.async_entries("led_wall")
    stored = copy.deepcopy(hass_storage[key := f"led_wall.{entry.entry_id}"])
    sim.unplug()
    await hass.config_entries.async_unload(entry.entry_id)
    CLOCK.put_forward(seconds_down)
    hass_storage[key] = stored


async def start(hass, sim):
    (entry,) = hass.config_entries.async_entries("led_wall")
    sim.plug()
    assert await hass.config_entries.async_setup(entry.entry_id)


async def choose(hass, dimming):
    await call(hass, "select.select_option", DIMMING, option=dimming)
    await settle(hass)


def lit_controller(lux=0):
    """Return a controller with a light sensor."""
    sender = SendingCard([3, 2])
    sender.lux = lux
    return [sender]


async def switch_on_auto_brightness(hass, night, day=210):
    curve = {"min_lux": 100, "max_lux": 1100, "min_brightness": night, "max_brightness": day}
    action = "led_wall.set_auto_brightness_curve"
    await call(hass, action, device_id=device_id(hass, LIGHT), **curve)
    await call(hass, "switch.turn_on", AUTO)
    await poll(hass)


def set_all(sim, brightness, blackout=False):
    """Do as another tool does."""
    for cabinet in sim.cabinets:
        cabinet.brightness, cabinet.blackout = brightness, blackout


def cabinet(label, name, domain="sensor"):
    return f"{domain}.novastar_wall_cabinet_{label}_{name}"


def wall(name, domain="sensor"):
    return f"{domain}.novastar_wall_{name}"


def written(sim, address):
    """Return the data of each write to an address."""
    return [write.data for write in sim.writes if write.address == address]


def levels(sim):
    """Return the distinct pairs of brightness and blackout on the wall."""
    return {(cabinet.brightness, cabinet.blackout) for cabinet in sim.cabinets}
