"""Each test has a network namespace of its own."""

import pytest

from simulators.pwp import Panel, PwpSimulator

from .namespace import namespace


@pytest.fixture(autouse=True)
def ip():
    with namespace() as ip:
        yield ip


@pytest.fixture
def hass_fixture_setup(ip, hass_fixture_setup):
    """Have the namespace before Home Assistant starts a thread."""
    return hass_fixture_setup


@pytest.fixture
def panels():
    """64 x 32 from four subpanels, and 32 x 32 from two."""
    return [Panel(1, [(32, 16)] * 4, per_row=2), Panel(2, [(32, 16)] * 2)]


@pytest.fixture
async def sim(ip, panels):
    async with PwpSimulator(*panels, interface="panels0") as sim:
        yield sim
    assert not any(panel.errors for panel in panels)
