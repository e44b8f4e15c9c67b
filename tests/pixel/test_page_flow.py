"""Adding and editing pages."""

import json

import pytest
from homeassistant.config_entries import SOURCE_IGNORE, ConfigSubentry
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.led_wall.diagnostics import async_get_config_entry_diagnostics
from custom_components.led_wall.kinds import KINDS
from custom_components.led_wall.pixel.setup import register_pixel_actions
from tests.helpers import DOMAIN
from tests.texts import check_step

PICKED = {
    "media_content_id": "media-source://media_source/local/show",
    "media_content_type": "",
    "metadata": {"title": "Show"},
}
CONDITIONS = [
    {"condition": "state", "entity_id": "light.absent", "state": "on", "for": {"minutes": 5}},
    {"condition": "template", "value_template": "{{ now().hour < 30 }}"},
    {"condition": "time", "after": "08:00:00", "weekday": ["mon"]},
]
LIVE_DRAWING = [
    {"type": "text", "value": "{{ states('sensor.absent') }}", "x": "{{ 1 + 1 }}", "y": 0},
    {"type": "icon", "value": "mdi:{{ 'home' }}", "x": 0, "y": 0, "size": 8, "fill": "{{ 'red' }}"},
    {"type": "{{ 'debug_grid' }}"},
    {"type": "polygon", "points": [[0, "{{ 1 }}"], [5, 5], [0, 9]]},
    {"type": "dlimg", "url": "/media/absent.png", "x": 0, "y": 0, "xsize": 8, "ysize": 8},
    {"type": "plot", "data": [{"entity": "sensor.absent"}]},
]


async def submit(hass, form, fields):
    flows = hass.config_entries.subentries
    return check_step(await flows.async_configure(form["flow_id"], fields), "page")


async def new_form(hass, entry, kind):
    flows = hass.config_entries.subentries
    menu = await flows.async_init((entry.entry_id, "page"), context={"source": "user"})
    return await submit(hass, check_step(menu, "page"), {"next_step_id": kind})


async def add(hass, entry, kind, **fields):
    result = await submit(hass, await new_form(hass, entry, kind), fields)
    assert result["type"] == "create_entry", result["description_placeholders"]
    return list(entry.subentries.values())[-1]


async def reopen(hass, entry, page):
    context = {"source": "reconfigure", "subentry_id": page.subentry_id}
    form = await hass.config_entries.subentries.async_init(
        (entry.entry_id, "page"), context=context
    )
    return check_step(form, "page")


def shown(form):
    markers = form["data_schema"].schema
    return {str(key): key.description["suggested_value"] for key in markers if key.description}


async def test_pixel_walls_have_pages_and_no_others(hass):
    with_pages = set()
    for name in KINDS:
        if MockConfigEntry(domain=DOMAIN, data={"protocol": name}).supported_subentry_types:
            with_pages.add(name)
    pixel = {
        name for name, kind in KINDS.items() if register_pixel_actions in kind.register_actions
    }
    assert with_pages == pixel
    assert set() < pixel < KINDS.keys()
    assert not MockConfigEntry(domain=DOMAIN, source=SOURCE_IGNORE).supported_subentry_types


async def test_the_required_fields_are_enough_and_give_a_title(hass, pixel_entry):
    hass.states.async_set("image.map", "idle", {"friendly_name": "Rain map"})
    for kind, fields, title in (
        ("text", {"message": "Open\nuntil 8"}, "Open until 8"),
        ("text", {"message": "Open until 8"}, "Open until 8 2"),
        ("text", {"message": "Outside {{ states('sensor.absent') }} °C"}, "Outside … °C"),
        ("text", {"message": "{{ now().year }}"}, "Text"),
        ("text", {"message": "a" * 10_000}, "a" * 39 + "…"),
        ("picture", {"media": PICKED}, "Show"),
        ("picture", {"media": "/media/absent/summer%20sale.png"}, "summer sale.png"),
        ("picture", {"media": "http://me:hunter2@127.0.0.1:1?token=hunter2"}, "127.0.0.1:1"),
        ("picture", {"media": "/media/{{ now().month }}.png"}, "Picture"),
        ("picture", {"source": "image.map"}, "Rain map"),
        ("camera", {"source": "camera.absent"}, "camera.absent"),
        ("drawing", {"payload": LIVE_DRAWING}, "Drawing"),
    ):
        page = await add(hass, pixel_entry, kind, **fields)
        assert (page.title, page.data) == (title, {"kind": kind, "duration": 10, **fields})


async def test_a_page_is_stored_as_typed_and_survives_an_edit(hass, pixel_entry):
    wall = pixel_entry.runtime_data
    common = {"duration": 2.5, "position": 0, "conditions": CONDITIONS, "exclusive": True}
    style = {"color": [1, 2, 3], "icon": "mdi:store", "size": 9, "scroll": "never", "speed": 20}
    for kind, fields in (
        ("text", {"message": "Secret", "font": "bold", **style}),
        ("picture", {"media": PICKED, "fit": "cover", "shuffle": True, "caption": "{{ 1 }}"}),
        ("picture", {"media": "/media/Secret.png", "fit": "center"}),
        ("camera", {"source": "camera.absent", "fit": "stretch"}),
        ("drawing", {"payload": LIVE_DRAWING, "rotate": 90, "background": [0, 0, 9]}),
    ):
        page = await add(hass, pixel_entry, kind, name=" Secret ", **fields, **common)
        stored = {"kind": kind, **fields, **common}
        assert json.loads(json.dumps(dict(page.data))) == stored
        form = await reopen(hass, pixel_entry, page)
        assert (await submit(hass, form, shown(form)))["reason"] == "reconfigure_successful"
        assert (page.title, page.data) == ("Secret", stored)
    await hass.async_block_till_done()
    assert pixel_entry.runtime_data is wall
    assert "Secret" not in str(await async_get_config_entry_diagnostics(hass, pixel_entry))


async def test_an_edit_drops_emptied_fields_and_a_made_title_follows(hass, pixel_entry):
    page = await add(hass, pixel_entry, "text", message="Open", icon="mdi:store", exclusive=True)
    form = await reopen(hass, pixel_entry, page)
    emptied = {"message": "Closed", "icon": "", "conditions": [], "exclusive": False}
    await submit(hass, form, shown(form) | emptied)
    assert page.title == "Closed"
    assert not page.data.keys() & {"icon", "conditions", "exclusive"}


async def test_a_mistake_is_shown_at_its_field(hass, pixel_entry):
    line = {"type": "line", "x_start": 0, "x_end": 5}
    for kind, fields, error in (
        ("text", {"message": "{{ 1 +"}, "template_invalid"),
        ("text", {"message": " "}, "message_empty"),
        ("text", {"message": "a" * 10_001}, "text_too_long"),
        ("text", {"message": "a", "icon": "{% if %}"}, "template_invalid"),
        ("text", {"message": "a", "icon": "mdi:no-such-icon"}, "icon_unknown"),
        ("text", {"message": "a", "conditions": [{"condition": "state"}]}, "condition_invalid"),
        ("text", {"message": "a", "conditions": [{"condition": "nope"}]}, "condition_invalid"),
        ("text", {"message": "a", "conditions": [{"condition": "device"}]}, "condition_invalid"),
        ("text", {"message": "a", "conditions": ["{{ 1 + }}"]}, "condition_invalid"),
        ("picture", {"media": ""}, "media_or_source"),
        ("picture", {"media": PICKED, "source": "image.a"}, "media_or_source"),
        ("picture", {"media": PICKED, "address": "/a.png"}, "media_or_source"),
        ("picture", {"address": "{{ a"}, "template_invalid"),
        ("picture", {"media": "{{ a"}, "template_invalid"),
        ("camera", {"source": "camera.a", "caption": "{{ a"}, "template_invalid"),
        ("drawing", {"payload": "{{ [] }}"}, "payload_is_template"),
        ("drawing", {"payload": []}, "draw_payload"),
        ("drawing", {"payload": line}, "draw_payload"),
        ("drawing", {"payload": [line] * 501}, "draw_too_many"),
        ("drawing", {"payload": [{"type": "squiggle"}]}, "draw_choice"),
        ("drawing", {"payload": ["{{ element }}"]}, "draw_key_missing"),
        ("drawing", {"payload": [{"type": "text", "x": "{{ 1 }}"}]}, "draw_key_missing"),
        ("drawing", {"payload": [line | {"fill": "reddish"}]}, "draw_color"),
        ("drawing", {"payload": [line | {"fill": "{{ a"}]}, "template_invalid"),
    ):
        form = await submit(hass, await new_form(hass, pixel_entry, kind), fields)
        assert form.get("errors") == {list(fields)[-1]: error}, fields
        assert shown(form).items() >= fields.items()
    assert not pixel_entry.subentries


async def test_a_picker_that_names_nothing_is_empty(hass, pixel_entry):
    nothing = {"media_content_id": "", "media_content_type": ""}
    page = await add(hass, pixel_entry, "picture", media=nothing, address=" a.png\n")
    assert page.data == {"kind": "picture", "media": "a.png", "duration": 10}


async def test_a_y_that_the_editor_read_as_true_is_a_y(hass, pixel_entry):
    circle = {"type": "circle", "x": 9, "radius": 3}
    page = await add(hass, pixel_entry, "drawing", payload=[circle | {"true": 7}])
    assert page.data["payload"] == [circle | {"y": 7}]


@pytest.mark.parametrize(("pages", "errors"), [(99, None), (100, {"base": "too_many_pages"})])
async def test_a_wall_has_at_most_100_pages(hass, pixel_entry, pages, errors):
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    for _ in range(pages):
        data = {"kind": "text", "message": "a"}
        page = ConfigSubentry(data=data, subentry_type="page", title="a", unique_id=None)
        hass.config_entries.async_add_subentry(pixel_entry, page)
    form = await new_form(hass, pixel_entry, "text")
    assert form["errors"] == errors
    assert (await submit(hass, form, {"message": "b"})).get("errors") == errors
    assert len(pixel_entry.subentries) == 100
    await submit(hass, await reopen(hass, pixel_entry, page), {"message": "c"})
    assert page.data["message"] == "c"
