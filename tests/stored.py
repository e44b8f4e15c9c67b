"""Load what release 1.0 stored. The fixture never changes: a new format gets a migration."""

import json
from pathlib import Path

from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry

from .helpers import DOMAIN

STORED = json.loads((Path(__file__).parent / "fixtures/stored_1.json").read_text())


async def load_stored(hass, hass_storage, protocol, **link):
    """Load an entry with the simulator's address, and return its entities' unique ids."""
    stored = STORED[protocol]
    hass_storage[f"{DOMAIN}.ID"] = {"version": 1, "key": f"{DOMAIN}.ID", "data": stored["memory"]}
    entry = MockConfigEntry(
        domain=DOMAIN,
        entry_id="ID",
        version=1,
        minor_version=1,
        data=stored["data"] | link,
        options=stored["options"],
    )
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    return {entity.unique_id for entity in er.async_get(hass).entities.values()}
