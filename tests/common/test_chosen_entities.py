"""The entities in a wall's options can be renamed and deleted."""

import pytest

from tests.alerts import MINUTE, check_repair, repairs
from tests.helpers import set_options, state
from tests.kinds.novastar.helpers import LIGHT, let_pass, settle


def add_entity(hass, entity_registry, domain):
    entity_id = entity_registry.async_get_or_create(domain, "test", "unique").entity_id
    hass.states.async_set(entity_id, "on")
    return entity_id


async def test_opening_hours_follow_a_new_entity_id(hass, entity_registry, entry):
    hours = add_entity(hass, entity_registry, "schedule")
    await set_options(hass, entry, on_while=hours)
    entity_registry.async_update_entity(hours, new_entity_id="schedule.church")
    hass.states.async_remove(hours)
    hass.states.async_set("schedule.church", "off")
    await settle(hass)
    assert state(hass, LIGHT) == "off"


@pytest.mark.parametrize("loaded", [False, True])
async def test_a_notifier_among_others_follows_a_new_entity_id(
    hass, entity_registry, entry, loaded
):
    phone = add_entity(hass, entity_registry, "notify")
    await set_options(hass, entry, notify=["notify.other", phone])
    if not loaded:
        await hass.config_entries.async_unload(entry.entry_id)
    entity_registry.async_update_entity(phone, new_entity_id="notify.mine")
    await hass.async_block_till_done()
    assert entry.options["notify"] == ["notify.other", "notify.mine"]


async def test_a_deleted_entity_is_an_alert_and_an_unavailable_one_is_not(
    hass, entity_registry, entry
):
    sensor = add_entity(hass, entity_registry, "sensor")
    await set_options(hass, entry, light_sensor=sensor)
    hass.states.async_set(sensor, "unavailable")
    await let_pass(hass, 10 * MINUTE)
    hass.states.async_remove(sensor)
    await let_pass(hass, 4 * MINUTE)
    assert not repairs(hass)
    await let_pass(hass, 2 * MINUTE)
    await check_repair(hass, "entity_missing", "NovaStar wall", sensor)

    await set_options(hass, entry)
    assert not repairs(hass)
