"""A repair's life: its wall's name, a wall that is disabled or removed, and who may make one."""

import re

import pytest
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr, issue_registry as ir

from tests.alerts import (
    MINUTE,
    check_repair,
    pass_in_steps,
    read_repair,
    rename,
    repairs,
    subscribe,
)
from tests.helpers import add_novastar, device_id
from tests.kinds.novastar.helpers import LIGHT, cabinet, let_pass
from tests.texts import SOURCE


async def overheat(hass, sim):
    sim.cabinets[1].temperature = 80
    await let_pass(hass, 11)


def test_repairs_are_made_in_one_file():
    use = re.compile(
        r"(create|delete)_issue|issue_registry(?! import IssueSeverity$)", re.MULTILINE
    )
    files = [path for path in SOURCE.rglob("*.py") if use.search(path.read_text())]
    assert files == [SOURCE / "common/alerts.py"]


async def test_a_repair_follows_the_names_that_the_owner_gives(hass, sim, entry):
    phone = await subscribe(hass, entry)
    await overheat(hass, sim)
    hass.config_entries.async_update_entry(entry, title="Shop {window}")
    await check_repair(hass, "overheating", "Shop {window}")
    rename(hass, LIGHT, "Stage")
    await hass.async_block_till_done()
    await check_repair(hass, "overheating", "Stage")

    part = device_id(hass, cabinet("1_1_2", "temperature"))
    dr.async_get(hass).async_update_child_device(part, name_by_user="Top left")
    await let_pass(hass, 11)
    await check_repair(hass, "overheating", "Stage", "Top left")

    sim.cabinets[1].temperature = 30
    await let_pass(hass, 11)
    assert phone.messages == [
        "NovaStar wall is overheating: cabinet 1-1-2",
        "Resolved: Stage is overheating: cabinet Top left",
    ]


async def test_short_losses_dont_add_up(hass, sim, entry):
    for _ in range(3):
        sim.cabinets[4].online = False
        await pass_in_steps(hass, 45)
        assert not repairs(hass)
        sim.cabinets[4].online = True
        await let_pass(hass, 11)


async def test_a_further_cabinet_joins_the_repair_without_a_message(hass, sim, entry):
    phone = await subscribe(hass, entry)
    sim.cabinets[4].online = False
    await pass_in_steps(hass, 2 * MINUTE, 20)
    sim.cabinets[2].online = False
    await let_pass(hass, 11)
    await check_repair(hass, "cabinet_lost", "NovaStar wall", "1-1-3, 1-2-2 (")
    assert len(phone.messages) == 1


async def test_a_reason_is_in_home_assistants_language(hass, sim):
    await hass.config.async_update(language="de")
    phone = await subscribe(hass, await add_novastar(hass, sim))
    sim.unplug()
    await pass_in_steps(hass, 7 * MINUTE, MINUTE)
    _, description = await read_repair(hass, "unreachable", "de")
    assert "Der Controller ist nicht erreichbar" in description
    sim.plug()
    await let_pass(hass, 11)
    title = "NovaStar wall antwortet nicht"
    assert phone.messages == [title, f"Behoben: {title}"]


async def test_a_disabled_wall_has_no_repair_and_raises_none(hass, sim, entry):
    phone = await subscribe(hass, entry)
    sim.cabinets[4].online = False
    await overheat(hass, sim)
    await hass.config_entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    await let_pass(hass, 10 * MINUTE)
    assert not ir.async_get(hass).issues

    await hass.config_entries.async_set_disabled_by(entry.entry_id, None)
    await let_pass(hass, 11)
    assert list(repairs(hass)) == ["overheating"]
    assert len(phone.messages) == 1


@pytest.mark.parametrize("loaded", [True, False])
async def test_a_removed_wall_leaves_no_repair(hass, hass_storage, sim, entry, loaded):
    await overheat(hass, sim)
    if not loaded:
        await hass.config_entries.async_unload(entry.entry_id)
    assert repairs(hass)
    await hass.config_entries.async_remove(entry.entry_id)
    await let_pass(hass, MINUTE)
    assert not ir.async_get(hass).issues
    assert f"led_wall.{entry.entry_id}" not in hass_storage
