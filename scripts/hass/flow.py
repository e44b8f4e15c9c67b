"""Run a config flow as someone does who fills in the first form and accepts all the rest."""

import asyncio
from collections.abc import Mapping
from typing import Any

from .client import Client
from .process import HarnessError

FLOWS = "/api/config/config_entries/flow"
SUBENTRY_FLOWS = "/api/config/config_entries/subentries/flow"
FLOW_SECONDS = 120


async def add_entry(
    client: Client,
    domain: str,
    *answers: Mapping[str, Any],
    by_step: Mapping[str, Mapping[str, Any]] | None = None,
) -> str:
    """Run a config flow to its end, and return the id of the entry, which is loaded.

    Each answer goes to the next menu or form, over what the form already holds. After the last,
    forms are submitted as they stand and menus get their first choice. `by_step` holds answers by
    step id, for a step that may come after any number of others.
    """
    by_step = by_step or {}
    remaining = iter(answers)
    step: dict[str, Any] = {}
    try:
        async with (
            asyncio.timeout(FLOW_SECONDS),
            client.events("data_entry_flow_progressed") as progress,
        ):
            step = await client.request("POST", FLOWS, {"handler": domain})
            path = f"{FLOWS}/{step['flow_id']}"
            while step["type"] != "create_entry":
                if step["type"] == "progress":
                    while (await anext(progress))["flow_id"] != step["flow_id"]:
                        pass
                    step = await client.request("GET", path)
                else:
                    answer = by_step.get(step.get("step_id", "")) or next(remaining, {})
                    step = await client.request("POST", path, _fill(step, answer))
    except TimeoutError as error:
        raise HarnessError(f"The {domain} flow hangs at step {step.get('step_id')}.") from error

    entry = step["result"]
    if entry["state"] != "loaded":
        raise HarnessError(f"{entry['title']} did not load: {entry['reason'] or entry['state']}")
    return str(entry["entry_id"])


async def add_subentry(
    client: Client, entry_id: str, subentry_type: str, *answers: Mapping[str, Any]
) -> None:
    """Add a subentry, such as a page, through its flow. Answers are as for `add_entry`."""
    remaining = iter(answers)
    step = await client.request("POST", SUBENTRY_FLOWS, {"handler": [entry_id, subentry_type]})
    path = f"{SUBENTRY_FLOWS}/{step['flow_id']}"
    while step["type"] != "create_entry":
        step = await client.request("POST", path, _fill(step, next(remaining, {})))


def _fill(step: Mapping[str, Any], answer: Mapping[str, Any]) -> dict[str, Any]:
    if step["type"] == "menu":
        return {"next_step_id": next(iter(step["menu_options"])), **answer}
    if step["type"] == "form" and not step["errors"]:
        return _form_values(step["data_schema"] or [], answer)
    problem = step.get("errors") or step.get("reason") or step["type"]
    raise HarnessError(f"The {step['handler']} flow stopped: {problem}")


def _form_values(fields: list[dict[str, Any]], answer: Mapping[str, Any]) -> dict[str, Any]:
    values = dict(answer)
    for field in fields:
        name = field["name"]
        shown = (field.get("description") or {}).get("suggested_value", field.get("default"))
        if field.get("type") == "expandable":
            values[name] = _form_values(field["schema"], answer.get(name, {}))
        elif shown is not None:
            values.setdefault(name, shown)
    return values
