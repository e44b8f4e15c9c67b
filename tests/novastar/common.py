"""Names and steps that the NovaStar tests share."""

from datetime import timedelta

from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

LIGHT = "light.novastar_wall"
BRIGHTNESS, BLACKOUT = 0x02000001, 0x02000100


async def poll(hass, seconds=11):
    """Let the time of one poll pass, and wait for its end."""
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=seconds))
    await hass.async_block_till_done(wait_background_tasks=True)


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
