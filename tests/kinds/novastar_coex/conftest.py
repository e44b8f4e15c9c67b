import pytest

from simulators.coex import CoexSimulator, Screen
from tests.helpers import call

from .helpers import LIGHT
from .rig import LAG, add_coex


@pytest.fixture
def ports():
    """For each screen, the cabinets on each port."""
    return {"Main": [3, 2]}


@pytest.fixture
async def sim(ports):
    async with CoexSimulator(*(Screen(each, name) for name, each in ports.items()), lag=LAG) as sim:
        yield sim
    assert not sim.hazards


@pytest.fixture
def screen(sim):
    return sim.screens[0]


@pytest.fixture
async def entry(hass, sim):
    """A loaded wall at level 51, with no writes on record."""
    entry = await add_coex(hass, sim)
    await call(hass, "light.turn_on", LIGHT if len(sim.screens) == 1 else "all", brightness=51)
    sim.writes.clear()
    yield entry
    await hass.config_entries.async_unload(entry.entry_id)
