import copy

import pytest

from custom_components.led_wall.protocols.novastar import link
from simulators.novastar import NovaStarSimulator, SendingCard
from tests.helpers import add_novastar


@pytest.fixture
def devices():
    """Three cabinets on the first port and two on the second."""
    return [SendingCard([3, 2])]


@pytest.fixture
async def sim(devices):
    async with NovaStarSimulator(*copy.deepcopy(devices), absent_delay=0.01, save_time=0.3) as sim:
        yield sim
    assert not sim.hazards


@pytest.fixture
async def entry(hass, sim, monkeypatch):
    entry = await add_novastar(hass, sim)
    # A scan waits for silence on purpose. From here on, a busy machine must not look like it.
    monkeypatch.setattr(link, "REPLY_TIMEOUT", 1)
    return entry
