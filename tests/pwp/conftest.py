"""A network namespace of each test's own, with a veth pair in it."""

import os
import subprocess

import pytest

from simulators.pwp import Panel, PwpSimulator
from tests.common import program


@pytest.fixture(autouse=True)
def ip():
    """Move this thread into a new namespace. The threads that it starts from now on follow."""
    executable = program("ip")
    home = os.open("/proc/thread-self/ns/net", os.O_RDONLY)
    try:
        try:
            os.unshare(os.CLONE_NEWNET)
        except OSError as error:
            pytest.skip(f"Making a network namespace needs root with CAP_SYS_ADMIN: {error}")

        def ip(command):
            subprocess.run([executable, *command.split()], check=True)

        try:
            ip("link add wall0 type veth peer name panels0")
            for name in ("lo", "wall0", "panels0"):
                ip(f"link set {name} up")
            yield ip
        finally:
            os.setns(home, os.CLONE_NEWNET)
    finally:
        os.close(home)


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
