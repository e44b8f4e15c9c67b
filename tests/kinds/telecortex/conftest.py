import pytest

from simulators.telecortex import Firmware, TeleCortexSimulator

from .helpers import add_telecortex


@pytest.fixture
def july():
    return False


@pytest.fixture
async def sim(tmp_path, july):
    """1,096 LEDs, as 137 x 8."""
    async with TeleCortexSimulator(tmp_path / "tty", Firmware(july=july), columns=137) as sim:
        yield sim
    assert not sim.firmware.hazards


@pytest.fixture
async def entry(hass, sim):
    return await add_telecortex(hass, sim, {"shape": "grid"}, {"length": 137})
