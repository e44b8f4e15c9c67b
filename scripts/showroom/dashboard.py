"""The demo's dashboard, built from the entities that each wall turned out to have."""

from collections.abc import Mapping
from typing import Any

from scripts.hass.client import Client

from .stage import SCRIPTS

URL_PATH = "led-walls"
_READINGS = (
    "_input",
    "_preset",
    "_highest_temperature",
    "_cabinets_online",
    "_illuminance",
    "_test_pattern",
)

type Card = dict[str, Any]


async def create_dashboard(client: Client, entries: Mapping[str, str]) -> None:
    """Show a section for each wall (config entry ids by name) as the page after logging in."""
    sections = [
        _section(name, [entity["entity_id"] for entity in await client.entities(entry)])
        for name, entry in entries.items()
    ]
    controls = {"type": "entities", "entities": [f"script.{name}" for name in SCRIPTS]}
    sections.append({"type": "grid", "cards": [controls | {"title": "Try the stage wall"}]})
    view = {"title": "LED walls", "type": "sections", "max_columns": 3, "sections": sections}
    await client.save_dashboard(URL_PATH, view)
    await client.command("frontend/set_system_data", key="core", value={"default_panel": URL_PATH})


def _section(name: str, entities: list[str]) -> Card:
    light = next(entity for entity in entities if entity.startswith("light."))
    cards: list[Card] = [{"type": "custom:led-wall-card", "entity": light, "name": name}]
    # The ids of a second wall of one kind end in a number.
    if rows := [entity for entity in entities if entity.rstrip("_0123456789").endswith(_READINGS)]:
        cards.append({"type": "entities", "entities": rows})
    return {"type": "grid", "cards": cards, "row_span": len(cards)}
