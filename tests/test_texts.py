"""Everything that a user reads has its text in both languages, and its icon.

Flow steps are checked as they appear, by every test that runs a flow.
"""

import ast
import json
import re
from pathlib import Path

import homeassistant.components
import probatio
import yaml
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.service import async_get_all_descriptions

from custom_components.led_wall.render.icons import icon_mask
from simulators.coex import CoexSimulator
from simulators.novastar import (
    FunctionCard,
    MonitorCard,
    Mth300,
    NovaStarSimulator,
    Ns048c,
    Processor,
    SendingCard,
)

from .helpers import DOMAIN, add_novastar
from .kinds.novastar_coex.rig import add_coex
from .texts import ENGLISH, SOURCE, placeholders

GERMAN = json.loads((SOURCE / "translations/de.json").read_text())
ICONS = json.loads((SOURCE / "icons.json").read_text())
SERVICES = yaml.safe_load((SOURCE / "services.yaml").read_text())
CODE = {path: path.read_text() for path in SOURCE.rglob("*.py")}


def leaves(tree, path=()):
    if not isinstance(tree, dict):
        return {path: tree}
    return {
        key: leaf
        for name, branch in tree.items()
        for key, leaf in leaves(branch, (*path, name)).items()
    }


def test_german_has_every_text_with_the_same_placeholders():
    english, german = (
        {key: placeholders(text) for key, text in leaves(tree).items()}
        for tree in (ENGLISH, GERMAN)
    )
    assert english == german
    assert all(leaves(ENGLISH).values())
    assert all(leaves(GERMAN).values())


def test_every_error_has_its_text_and_every_text_its_error():
    forms = ENGLISH["config"]["error"] | ENGLISH["config_subentries"]["page"]["error"]
    texts = forms | {key: row["message"] for key, row in ENGLISH["exceptions"].items()}
    calls = [
        node
        for code in CODE.values()
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.Call)
        and re.search(
            r"(Input|Device|Link|Silence|Absent|Refused|Rival|Garbled)Error$",
            ast.unparse(node.func),
        )
    ]
    literal = [call for call in calls if isinstance(call.args[0], ast.Constant)]
    assert len(literal) > 80
    for call in literal:
        given = {keyword.arg for keyword in call.keywords}
        assert None in given or placeholders(texts[call.args[0].value]) <= given, ast.unparse(call)
    assert {
        key for code in CODE.values() for key in re.findall(r'\.error\(\s*"(\w+)"', code)
    } <= texts.keys()
    assert [key for key in texts if not any(f'"{key}"' in code for code in CODE.values())] == []


def test_no_error_outside_a_form_tells_the_user_to_enter_something():
    """These texts also stand in repairs and on the card, where there is no field."""
    for texts, words in ((ENGLISH, r"\bEnter\b"), (GERMAN, r"\bGib\b[^.]* ein\b")):
        errors = texts["exceptions"]
        assert [key for key, row in errors.items() if re.search(words, row["message"])] == []


async def test_every_action_and_field(hass, pixel_entry):
    actions = hass.services.async_services_for_domain(DOMAIN)
    assert (
        actions.keys() == SERVICES.keys() == ENGLISH["services"].keys() == ICONS["services"].keys()
    )
    assert (await async_get_all_descriptions(hass))[DOMAIN]["show_text"]["fields"]
    for name, action in actions.items():
        texts, fields = ENGLISH["services"][name], {}
        for key, field in SERVICES[name].get("fields", {}).items():
            assert "fields" not in field or texts["sections"][key]["name"]
            fields |= field.get("fields", {key: field})
        assert fields.keys() == texts.get("fields", {}).keys()
        assert all(
            row["name"] and row["description"] for row in (texts, *texts.get("fields", {}).values())
        )
        schema = action.schema
        while not isinstance(schema, dict):
            schema = schema.validators[0] if isinstance(schema, probatio.All) else schema.schema
        targets = {"entity_id", "device_id", "area_id", "floor_id", "label_id", "metadata"}
        assert set(map(str, schema)) - targets == fields.keys() - targets


async def test_every_entity(hass, pixel_entry):
    first = SendingCard([1])
    first.lux, first.cabinets[0].monitor = 10, MonitorCard()
    first.function_cards[0] = [FunctionCard({0: Mth300(), 1: Ns048c()})]
    async with (
        NovaStarSimulator(first, SendingCard([1]), absent_delay=0) as sim,
        NovaStarSimulator(Processor([1]), absent_delay=0) as processor,
        NovaStarSimulator(Processor([33], model=0x622B), absent_delay=0) as large_pro,
    ):
        await add_novastar(hass, sim)
        async with CoexSimulator() as coex:
            await add_coex(hass, coex)
        await add_novastar(hass, processor)
        await add_novastar(hass, large_pro)
        used = set()
        for entity in er.async_get(hass).entities.values():
            key, domain = entity.translation_key, entity.domain
            used.add((domain, key))
            texts = ENGLISH["entity"].get(domain, {}).get(key, {})
            # These three stand for the wall itself, and carry its name.
            assert (
                domain in ("light", "media_player", "notify")
                or texts.get("name")
                or (entity.original_device_class and not key)
            )
            assert entity.original_device_class or ICONS["entity"][domain][key]["default"]
            # Inputs and presets carry the controller's own names.
            assert str(key).removeprefix("experimental_") in ("input", "preset") or (
                set((entity.capabilities or {}).get("options", ())) == texts.get("state", {}).keys()
            )
    assert {(domain, key) for domain, keys in ENGLISH["entity"].items() for key in keys} <= used


def test_every_icon_exists():
    assert all(icon_mask(icon, 24).getbbox() for icon in set(leaves(ICONS).values()))


def test_the_quality_scale_has_cores_rules():
    core = Path(homeassistant.components.__file__).parent
    ours = yaml.safe_load((SOURCE / "quality_scale.yaml").read_text())["rules"]
    assert (
        ours.keys()
        == yaml.safe_load((core / "wled/quality_scale.yaml").read_text())["rules"].keys()
    )
