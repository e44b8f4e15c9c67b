"""Every kind's diagnostics hold its last exchanges, and nothing private."""

import json
import re

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.helpers import WHITE, call, state, until

from .fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .novastar.helpers import poll
from .rig import ControllerRig, DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]

LINE = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z [<>!] .+")
WHITE_PIXELS = ("ffffffff", "////", "255,255,255", "255, 255, 255", r"\xff")
"""As hex, base64, JSON and Python write them."""


@pytest.fixture
def exchanges(hass, hass_client, rig):
    async def download():
        return (await get_diagnostics_for_config_entry(hass, hass_client, rig.entry))["exchanges"]

    return download


def assert_nothing_private(rig, report):
    text = json.dumps(report).lower()
    assert not [secret for secret in rig.secrets if secret.lower() in text]


@each_kind()
async def test_a_command_and_the_replies_are_there_in_order_of_time(hass, rig, exchanges):
    before = (await exchanges())["recent"]
    await call(hass, "light.turn_on", rig.light, rgb_color=WHITE, brightness=77)
    await until(lambda: rig.output == 77)
    report = await exchanges()
    recent = report["recent"]
    assert all(LINE.fullmatch(line) for line in recent + report["setup"])
    assert [line[:24] for line in recent] == sorted(line[:24] for line in recent)
    assert [line for line in recent if line not in before and "Z > " in line]
    assert any(" < " in line for line in recent) == rig.answers
    assert_nothing_private(rig, report)


@each_kind(having="answers")
async def test_the_setups_exchanges_last_until_the_wall_is_removed(
    hass, hass_storage, rig, exchanges
):
    setup = (await exchanges())["setup"]
    assert any(" < " in line for line in setup)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert await exchanges() == {"setup": setup, "recent": []}

    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert not [key for key in hass_storage if rig.entry.entry_id in key]
    rig.entry = await rig.add()


@each_kind(DisplayRig)
async def test_a_picture_leaves_only_its_header(hass, rig, exchanges):
    await call(hass, "light.turn_on", rig.light, rgb_color=WHITE, brightness=255)
    await rig.sees(WHITE)
    text = "\n".join((await exchanges())["recent"])
    assert not [pixels for pixels in WHITE_PIXELS if pixels in text]


@each_kind(having="answers")
async def test_an_outage_is_there_without_its_address(hass, rig, exchanges):
    rig.link(up=False)
    if isinstance(rig, ControllerRig):
        for _ in range(2):
            await poll(hass, 31)
    await until(lambda: state(hass, rig.light) == "unavailable")
    report = await exchanges()
    assert [line for line in report["recent"] if " ! " in line]
    assert_nothing_private(rig, report)


@each_kind(ControllerRig)
async def test_polls_do_not_push_a_command_out(hass, rig, exchanges):
    await call(hass, "light.turn_on", rig.light, brightness=77)
    writes = [line for line in (await exchanges())["recent"] if re.search("> (write|PUT)", line)]
    for _ in range(20):
        await poll(hass)
    assert writes
    assert set(writes) <= set((await exchanges())["recent"])
