"""Load what releases stored. The fixtures never change: a new format gets a migration."""

import copy
import json
from pathlib import Path

from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry

from .clock import CLOCK
from .helpers import DOMAIN

STORED = json.loads((Path(__file__).parent / "fixtures/stored_1.json").read_text())
"""From release 1.0."""
STORED_2 = json.loads((Path(__file__).parent / "fixtures/stored_2.json").read_text())
"""From release 1.1, as runs against each kind's rig left it.

Only the entry's id and the serial port's path were replaced. A controlled wall is fading from 51
to 10. A pixel wall is at 51, and shows red over a green picture, over a blue page that is held.
"""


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


def _pointed_at(sim, data):
    """Return an entry's data with the simulator's ports."""
    data = dict(data)
    for key in data.keys() & {"port", "ddp_port"}:
        data[key] = getattr(sim, key)
    if "device" in data:
        data["device"] = str(sim.serial.path)
    if "receivers" in data:
        data["receivers"] = [_pointed_at(sim, each) for each in data["receivers"]]
    return data


async def load_stored_2(hass, hass_storage, kind, sim):
    """Load release 1.1's entry for a kind, with any fade half over, and return it."""
    stored = copy.deepcopy(STORED_2[kind])
    for screen in stored["store"]["data"].get("screens", {}).values():
        fade = screen["wanted"]["fade"]
        shift = CLOCK.time() - (fade["begins"] + fade["ends"]) / 2
        fade.update(begins=fade["begins"] + shift, ends=fade["ends"] + shift)
    hass_storage[stored["store"]["key"]] = stored["store"]
    fields = stored["entry"]
    fields["subentries_data"] = fields.pop("subentries")
    entry = MockConfigEntry(domain=DOMAIN, **fields | {"data": _pointed_at(sim, fields["data"])})
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    return entry
