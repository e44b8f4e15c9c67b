"""Fixtures that every test shares."""

import scripts.quiet_camera  # noqa: F401  # isort: skip

import asyncio
import socket
import threading

import pytest
import pytest_socket
from hypothesis import HealthCheck, settings

from custom_components.led_wall.common import flow, sky
from custom_components.led_wall.kinds.novastar_coex import flow as coex_flow
from custom_components.led_wall.protocols import presence
from custom_components.led_wall.protocols.coex import api as coex, discovery as announcements
from custom_components.led_wall.protocols.novastar import discovery as probe, flash, link
from custom_components.led_wall.protocols.nuvoled import client
from custom_components.led_wall.protocols.pwp import client as pwp
from custom_components.led_wall.protocols.telecortex import (
    client as telecortex,
    link as telecortex_link,
)
from custom_components.led_wall.protocols.wled import client as wled
from scripts.hass.launch import only_loopback
from scripts.hass.process import free_port
from simulators.nuvoled import Module, NuvoLedSimulator

from .clock import CLOCK
from .discovery import ELSEWHERE, HERE
from .helpers import add_nuvoled, until

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# asyncio's debug mode records a stack for every future, which takes most of a NovaStar test's time.
asyncio.constants.DEBUG_STACK_DEPTH = 1


@pytest.fixture(autouse=True)
def _decoders_end():
    """A decoder that is slow to close ends by itself, a moment after its wall is unloaded."""
    yield
    for thread in threading.enumerate():
        if thread.name.startswith("led_wall decoder"):
            thread.join(15)


@pytest.fixture(autouse=True)
def _short_waits(socket_enabled, monkeypatch):
    """Allow sockets, and wait for simulators less patiently than for real devices."""
    monkeypatch.setattr(flow, "SEARCH_DELAY", 0)
    monkeypatch.setattr(link, "REPLY_TIMEOUT", 0.2)
    monkeypatch.setattr(coex, "LAG", 0.25)
    monkeypatch.setattr(coex, "RECHECK", 0.02)
    monkeypatch.setattr(flash, "SAVE_TIME", 0.4)
    monkeypatch.setattr(client, "SEARCH_TIME", 0.15)
    monkeypatch.setattr(pwp, "SEARCH_TIME", 0.15)
    monkeypatch.setattr(telecortex_link, "REPLY_TIMEOUT", 0.5)
    monkeypatch.setattr(telecortex, "RETRY_DELAY", 0.05)
    monkeypatch.setattr(wled, "CHECK_INTERVAL", 0.05)
    monkeypatch.setattr(wled, "RETRY_DELAY", 0.05)
    # Longer, so that a busy machine doesn't pass for a stalled board.
    monkeypatch.setattr(wled, "LONGEST_WAIT", 5)
    monkeypatch.setattr(presence, "ANSWER_TIME", 0.3)


@pytest.fixture(autouse=True)
def _discovery_stays_on_loopback(socket_enabled, monkeypatch):
    """The setup form broadcasts on Home Assistant's adapters, so give it no real one.

    Each test has a port of its own, so that it doesn't find another run's simulators.
    """
    monkeypatch.setattr(
        "homeassistant.components.network.network.async_load_adapters", only_loopback
    )
    for discovery in (probe, announcements):
        monkeypatch.setattr(discovery, "PORT", free_port(kind=socket.SOCK_DGRAM))
        monkeypatch.setattr(discovery, "SEARCH_TIME", 0.01)


@pytest.fixture(autouse=True)
def _no_coex_on_this_machine(socket_enabled, monkeypatch):
    """A failed NovaStar search asks for a COEX controller, so give it a closed port of our own."""
    with socket.socket() as reserved:
        reserved.bind((HERE, 0))
        monkeypatch.setattr(coex_flow, "PROBED_PORT", reserved.getsockname()[1])
        yield


@pytest.fixture(autouse=True)
def _midnight(monkeypatch):
    """Every test begins at night, whenever it is run."""
    CLOCK.reset()
    monkeypatch.setattr(sky, "time", CLOCK.time)


@pytest.fixture
async def hass(hass, tmp_path):
    """Home Assistant that finds the integration, with a media folder of its own."""
    hass.data.pop("custom_components", None)
    media = tmp_path / "media"
    media.mkdir()
    hass.config.media_dirs = {"local": str(media)}
    hass.config.allowlist_external_dirs = {str(media)}
    return hass


@pytest.fixture
def two_addresses():
    """Allow connections to a second loopback address, for a device that moves."""
    pytest_socket.socket_allow_hosts([HERE, ELSEWHERE])


@pytest.fixture
def media(hass, tmp_path):
    return tmp_path / "media"


@pytest.fixture
async def nuvoled():
    """Two modules of 64 x 64."""
    async with NuvoLedSimulator(Module(0x170A31, 64, 64), Module(0x170A32, 64, 64), port=0) as sim:
        yield sim
    assert not sim.hazards
    assert not sim.errors


@pytest.fixture
async def pixel_entry(hass, nuvoled):
    """A loaded NuvoLED wall of 128 x 64."""
    entry = await add_nuvoled(hass, nuvoled)
    await until(lambda: nuvoled.frames_shown and not nuvoled.visible.any())
    return entry
