"""The demo's dashboard, built from the entities that each wall turned out to have."""

from collections.abc import Mapping
from typing import Any

from scripts.hass.client import Client

URL_PATH = "led-walls"

type Card = dict[str, Any]


async def create_dashboard(client: Client, entries: Mapping[str, str]) -> None:
    """Show a section for each wall (config entry ids by name) as the page after logging in."""
    states = await client.states()
    sections = [
        _section(name, [states[entity["entity_id"]] for entity in await client.entities(entry)])
        for name, entry in entries.items()
    ]
    view = {"title": "LED walls", "type": "sections", "sections": sections}
    await client.command(
        "lovelace/dashboards/create", url_path=URL_PATH, title="LED walls", icon="mdi:dots-grid"
    )
    await client.command("lovelace/config/save", url_path=URL_PATH, config={"views": [view]})
    await client.command("frontend/set_system_data", key="core", value={"default_panel": URL_PATH})


def _section(name: str, states: list[dict[str, Any]]) -> Card:
    def having(domain: str, device_class: str | None = None) -> list[str]:
        return [
            state["entity_id"]
            for state in states
            if state["entity_id"].startswith(f"{domain}.")
            and state["attributes"].get("device_class") == device_class
        ]

    cards: list[Card] = [{"type": "heading", "heading": name}]
    cards += (
        {
            "type": "tile",
            "entity": light,
            "features": [{"type": "light-brightness"}],
            "grid_options": {"columns": "full"},
        }
        for light in having("light")
    )
    cards += (
        {
            "type": "picture-entity",
            "entity": camera,
            "camera_view": "live",
            "show_name": False,
            "show_state": False,
        }
        for camera in having("camera")
    )
    if sensors := having("sensor", "illuminance") + having("sensor", "temperature"):
        cards.append({"type": "entities", "entities": sensors})
    return {"type": "grid", "cards": cards}
