"""What the tests of alerts share: the owner's phone, the list of repairs, and a restart."""

import asyncio
from contextlib import asynccontextmanager

from homeassistant.components.notify import DATA_COMPONENT, NotifyEntity
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.helpers.translation import async_get_translations
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import flush_store

from .helpers import DOMAIN, device_id, set_options
from .kinds.novastar.helpers import let_pass

MINUTE = 60
HOUR = 3600


class Phone(NotifyEntity):
    """A notify entity. While `fault` is set, it is awaited in place of taking a message."""

    def __init__(self, name):
        self.entity_id = f"notify.{name}"
        self.messages = []
        self.attempts = 0
        self.fault = None

    def set_available(self, *, available):
        self._attr_available = available
        self.async_write_ha_state()

    async def async_send_message(self, message, title=None):
        self.attempts += 1
        if self.fault:
            await self.fault()
        self.messages.append(message)


async def add_phone(hass, name="phone"):
    phone = Phone(name)
    await async_setup_component(hass, "notify", {})
    await hass.data[DATA_COMPONENT].async_add_entities([phone])
    return phone


async def subscribe(hass, entry, **options):
    """Return a phone that gets a wall's alerts."""
    phone = await add_phone(hass)
    await set_options(hass, entry, notify=[phone.entity_id], **options)
    return phone


def repairs(hass):
    """Return the repairs that Home Assistant lists, by their keys."""
    issues = [issue for issue in ir.async_get(hass).issues.values() if issue.active]
    by_key = {issue.translation_key: issue for issue in issues}
    assert len(by_key) == len(issues)
    return by_key


async def read_repair(hass, key, language="en"):
    """Return a repair's title and description. A placeholder without a value raises KeyError."""
    texts = await async_get_translations(hass, language, "issues", [DOMAIN])
    values = repairs(hass)[key].translation_placeholders
    return [
        texts[f"component.{DOMAIN}.issues.{key}.{part}"].format_map(values)
        for part in ("title", "description")
    ]


async def check_repair(hass, key, name, *details):
    """Check that this is the only repair, and what it says in each language. Return its title."""
    assert list(repairs(hass)) == [key]
    english = await read_repair(hass, key)
    german = await read_repair(hass, key, "de")
    assert english != german
    for title, description in (english, german):
        assert name in title
        assert all(detail in description for detail in details)
    return english[0]


def ignore(hass, key):
    ir.async_ignore_issue(hass, DOMAIN, repairs(hass)[key].issue_id, True)


def rename(hass, entity_id, name):
    """Rename an entity's device."""
    dr.async_get(hass).async_update_device(device_id(hass, entity_id), name_by_user=name)


async def pass_in_steps(hass, seconds, step=15):
    """Let time pass so that timers fire in their order, and a wall is polled along the way."""
    for _ in range(seconds // step):
        await let_pass(hass, step)


async def jump(hass, seconds):
    """Do as `let_pass` does, without waiting for a task that hangs."""
    clock = hass.loop.time
    hass.loop.time = lambda: clock() + seconds
    for _ in range(3):
        await asyncio.sleep(0)
        await hass.async_block_till_done()


@asynccontextmanager
async def switched_off(hass, entry):
    """Stop a wall, and start it again with the repairs as Home Assistant reads them from disk."""
    await hass.async_block_till_done(wait_background_tasks=True)
    assert await hass.config_entries.async_unload(entry.entry_id)
    registry = ir.async_get(hass)
    await flush_store(registry._store)  # noqa: SLF001
    from_disk = ir.IssueRegistry(hass)
    await from_disk.async_load()
    registry.issues = from_disk.issues
    assert not repairs(hass)
    yield
    assert await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done(wait_background_tasks=True)


async def restart(hass, entry):
    async with switched_off(hass, entry):
        pass


async def check_restart_changes_nothing(hass, entry, phone, key):
    """Ignore a repair and restart. It must stay ignored, and the phone must get nothing new."""
    ignore(hass, key)
    await hass.async_block_till_done(wait_background_tasks=True)
    before = list(phone.messages)
    await restart(hass, entry)
    assert repairs(hass)[key].dismissed_version
    await let_pass(hass, 20)
    assert repairs(hass)[key].dismissed_version
    assert phone.messages == before
