import pytest

from simulators.wled import Board, WledSimulator

from .rig import add_wled


@pytest.fixture
def version():
    """One in which every command starts a fade."""
    return "0.15"


@pytest.fixture
async def sim(version):
    async with WledSimulator(Board((16, 8), version)) as sim:
        yield sim
    assert not sim.hazards


@pytest.fixture
async def entry(hass, sim):
    entry = await add_wled(hass, sim)
    yield entry
    await hass.config_entries.async_unload(entry.entry_id)
