"""Run a test once for each kind in the table."""

from importlib import import_module

import pytest

from custom_components.led_wall.kinds import KINDS
from custom_components.led_wall.protocols import presence

from .rig import Rig

RIGS = {name: import_module(f"tests.kinds.{name}.rig").RIG for name in KINDS}
"""A kind without a rig fails here."""


def each_kind(sort=Rig, having=None, *, every_version=True):
    """Parametrise over the kinds whose rig is of this sort, and has this attribute set."""
    cases = []
    for name, rig in RIGS.items():
        if not issubclass(rig, sort) or (having and not getattr(rig, having)):
            continue
        versions = rig.versions
        if not every_version:
            versions = versions[-1:]
        for version in versions:
            label = "-".join(filter(None, (name, version)))
            cases.append(pytest.param(name, version, id=label))
    return pytest.mark.parametrize(("kind", "version"), cases)


@pytest.fixture
def idle_rig(kind, version, tmp_path):
    rig = RIGS[kind](tmp_path, version)
    with rig.network():
        yield rig


@pytest.fixture
def hass_fixture_setup(idle_rig, hass_fixture_setup):
    """Have the rig's network before Home Assistant starts a thread."""
    return hass_fixture_setup


@pytest.fixture
async def rig(hass, idle_rig, monkeypatch):
    """A running simulator with a loaded entry. No test may harm it."""
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 0.1)
    rig = idle_rig
    async with rig.simulator() as sim:
        rig.hass, rig.sim = hass, sim
        rig.entry = await rig.add()
        yield rig
        await hass.config_entries.async_unload(rig.entry.entry_id)
    assert not rig.harm()
