"""A plot of real history. It stands alone, because the recorder must start before the wall."""

import pytest
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from tests.helpers import RED, until
from tests.pixel.helpers import act

from .test_text import PLOT


@pytest.fixture
def mock_recorder_before_hass(async_test_recorder):
    """Have the database ready first."""


@pytest.fixture(autouse=True)
async def _wall(recorder_mock, pixel_entry):
    """Start the recorder before the wall, as `after_dependencies` does in Home Assistant."""


async def test_a_plot_shows_history(hass, nuvoled):
    for value in ("10", "unavailable", "nan", "30", "20"):
        hass.states.async_set("sensor.power", value)
    await async_wait_recording_done(hass)
    await act(hass, "draw", payload=[PLOT])
    # Only the history knows the lowest and the highest value.
    await until(lambda: (nuvoled.visible[[0, -1]] == RED).all(axis=2).any(axis=1).all())
