import pytest

from simulators.wled import Board, WledSimulator

from .rig import add_wled


@pytest.fixture
async def sim():
    async with WledSimulator(Board((16, 8))) as sim:
        yield sim
    assert not sim.hazards


@pytest.fixture
async def entry(hass, sim):
    entry = await add_wled(hass, sim)
    yield entry
    await hass.config_entries.async_unload(entry.entry_id)
