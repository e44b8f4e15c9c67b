"""The English texts, and checks that what a flow shows has them."""

import json
import re
from pathlib import Path

from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

SOURCE = Path(__file__).parents[1] / "custom_components/led_wall"
ENGLISH = json.loads((SOURCE / "translations/en.json").read_text())


def placeholders(text):
    return set(re.findall(r"{(\w+)}", text))


def check_form(texts, schema):
    """Check that a form's fields, sections and choices have their texts."""
    for marker, field in schema.schema.items():
        name = str(marker)
        if isinstance(field, section):
            assert texts["sections"][name]["name"]
            check_form(texts["sections"][name], field.schema)
            continue
        assert texts["data"][name]
        assert texts["data_description"][name]
        if isinstance(field, selector.SelectSelector) and (
            key := field.config.get("translation_key")
        ):
            assert set(field.config["options"]) <= ENGLISH["selector"][key]["options"].keys()


def check_step(result, kind="config"):
    """Check whatever a flow has just shown. Every test that runs a flow calls this."""
    texts = ENGLISH["config_subentries"]["page"] if kind == "page" else ENGLISH[kind]
    if result["type"] == "abort":
        assert texts["abort"][result["reason"]]
    elif result["type"] == "progress":
        assert texts["progress"][result["progress_action"]]
    elif result["type"] == "menu":
        assert (
            set(result["menu_options"]) <= texts["step"][result["step_id"]]["menu_options"].keys()
        )
    elif result["type"] == "form":
        step = texts["step"][result["step_id"]]
        check_form(step, result["data_schema"])
        shown = [
            step["title"],
            step.get("description", ""),
            *(texts["error"][key] for key in (result["errors"] or {}).values()),
        ]
        assert placeholders(" ".join(shown)) <= set(result["description_placeholders"] or ())
    return result
