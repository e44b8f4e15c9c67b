"""Pages that take turns. Each is told apart by its background."""

import asyncio
import gc
from types import MappingProxyType

import numpy as np
import pytest
from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers.trace import TraceElement
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_wall.playback import rotation
from tests.helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    YELLOW,
    attribute,
    call,
    refused,
    resources,
    state,
    until,
)

from .helpers import LIGHT, PLAYER, act, fill, sees, stays
from .videos import picture

LONG = 1000


@pytest.fixture(autouse=True)
def _quick(monkeypatch):
    for name in ("CHECK_INTERVAL", "REDRAW_INTERVAL", "RETRY_INTERVAL"):
        monkeypatch.setattr(rotation, name, 0.05)


@pytest.fixture
def add(hass, pixel_entry):
    def add(title, color=None, **data):
        plain = {"kind": "drawing", "payload": [], "background": list(color)} if color else {}
        page = ConfigSubentry(
            data=MappingProxyType({"duration": 0.1} | plain | data),
            subentry_type="page",
            title=title,
            unique_id=None,
        )
        hass.config_entries.async_add_subentry(pixel_entry, page)
        return page

    return add


@pytest.fixture
def turns(hass):
    """Return the pages that have shown, in order. None is a blank."""
    events = async_capture_events(hass, "state_changed")

    def turns():
        states = [each.data["new_state"] for each in events if each.data["entity_id"] == PLAYER]
        pages = [each.attributes.get("page") for each in states if each]
        return [page for before, page in zip([None, *pages], pages, strict=False) if page != before]

    return turns


def when(entity_id):
    return [{"condition": "state", "entity_id": entity_id, "state": "on"}]


async def shows(hass, title):
    await until(lambda: attribute(hass, PLAYER, "page") == title)


async def test_pages_take_turns_by_position_without_a_blank(hass, nuvoled, add, turns):
    add("last", RED)
    add("second", GREEN, position=2)
    add("first", BLUE, position=1)
    await until(lambda: len(turns()) >= 7)
    assert turns()[:7] == ["first", "second", "last"] * 2 + ["first"]
    await sees(nuvoled, GREEN)


async def test_editing_and_removing_need_no_reload(hass, nuvoled, pixel_entry, add):
    wall, features = pixel_entry.runtime_data, attribute(hass, PLAYER, "supported_features")
    page = add("a", RED, duration=LONG)
    await sees(nuvoled, RED)
    data = {**page.data, "background": list(GREEN)}
    hass.config_entries.async_update_subentry(pixel_entry, page, data=data, title="b")
    await sees(nuvoled, GREEN)
    assert attribute(hass, PLAYER, "source_list") == ["b"]
    hass.config_entries.async_remove_subentry(pixel_entry, page.subentry_id)
    await sees(nuvoled, BLACK)
    assert (state(hass, PLAYER), pixel_entry.runtime_data) == ("idle", wall)
    assert attribute(hass, PLAYER, "supported_features") == features


async def test_content_covers_pages_and_they_return(hass, nuvoled, pixel_entry, add):
    add("a", RED)
    await sees(nuvoled, RED)
    await fill(hass, "blue")
    await stays(nuvoled, BLUE)
    assert attribute(hass, PLAYER, "page") is None
    await act(hass, "clear")
    await sees(nuvoled, RED)
    await fill(hass, "yellow", duration=LONG)
    await stays(nuvoled, YELLOW)
    await hass.config_entries.async_reload(pixel_entry.entry_id)
    await sees(nuvoled, RED)
    await hass.config_entries.async_unload(pixel_entry.entry_id)
    assert not resources()["tasks"]


async def test_conditions_and_exclusive_pages(hass, nuvoled, add):
    for name in ("open", "alarm"):
        hass.states.async_set(f"binary_sensor.{name}", "off")
    add("hours", GREEN, duration=LONG, conditions=when("binary_sensor.open"))
    add("alarm", RED, duration=LONG, conditions=when("binary_sensor.alarm"), exclusive=True)
    await stays(nuvoled, BLACK)
    for name, value, color in (
        ("open", "on", GREEN),
        ("alarm", "on", RED),
        ("alarm", "off", GREEN),
        ("open", "off", BLACK),
    ):
        hass.states.async_set(f"binary_sensor.{name}", value)
        await sees(nuvoled, color)


async def test_a_page_whose_text_is_empty_is_left_out(hass, add):
    hass.states.async_set("sensor.offer", "")
    add("offer", kind="text", message="{{ states('sensor.offer') or None }}", duration=LONG)
    add("other", RED)
    await shows(hass, "other")
    hass.states.async_set("sensor.offer", "Cake")
    await shows(hass, "offer")


async def test_a_value_shows_live_and_stays_text(hass, nuvoled, add):
    async def as_action(value):
        await act(hass, "draw", payload=[element | {"value": value}])
        await until(lambda: nuvoled.visible.any())
        frame = nuvoled.visible.copy()
        await act(hass, "clear")
        await until(lambda: not nuvoled.visible.any())
        return frame

    element = {"type": "text", "x": 0, "y": 0, "size": 12, "color": "white"}
    values = ("21.50", "{{ 7 * 7 }}", '[{"type": "rectangle"}]')
    frames = [await as_action(value) for value in values]
    payload = [element | {"value": "{{ states('sensor.a') }}"}]
    add("a", kind="drawing", payload=payload, duration=LONG)
    for value, frame in zip(values, frames, strict=True):
        hass.states.async_set("sensor.a", value)
        await until(lambda: np.array_equal(nuvoled.visible, frame))  # noqa: B023


async def test_a_change_doesnt_restart_a_scroll(hass, pixel_entry, add):
    def position():
        showing = pixel_entry.runtime_data.player.current
        return showing.item.content.position(showing.clock.now())

    hass.states.async_set("sensor.a", "1")
    add("a", kind="text", message="{{ states('sensor.a') }}" + " word" * 200, scroll="always")
    add("b", RED)
    await shows(hass, "a")
    await until(lambda: position() > 20)
    before = pixel_entry.runtime_data.player.current
    hass.states.async_set("sensor.a", "2")
    await until(lambda: pixel_entry.runtime_data.player.current is not before)
    # Its 0.1 seconds are long over, but it hasn't scrolled through.
    assert attribute(hass, PLAYER, "page") == "a"
    assert position() > 20


async def test_next_previous_and_pause(hass, add):
    for title, color in (("a", RED), ("b", GREEN), ("c", BLUE)):
        add(title, color, duration=LONG if title != "c" else 0.1)
    await shows(hass, "a")
    await call(hass, "media_player.media_pause", PLAYER)
    for action, title in (("next", "b"), ("previous", "a"), ("previous", "c")):
        await call(hass, f"media_player.media_{action}_track", PLAYER)
        await shows(hass, title)
    await asyncio.sleep(0.3)
    assert (state(hass, PLAYER), attribute(hass, PLAYER, "page")) == ("paused", "c")
    await call(hass, "media_player.media_play", PLAYER)
    await shows(hass, "a")


async def test_next_goes_past_a_page_that_turns_out_broken(hass, add):
    add("a", RED, duration=LONG)
    add("broken", kind="picture", media="gone.png")
    add("b", GREEN, duration=LONG)
    await shows(hass, "a")
    await call(hass, "media_player.media_next_track", PLAYER)
    await shows(hass, "b")


async def test_a_source_holds_a_page_also_through_a_restart(hass, nuvoled, pixel_entry, add):
    add("a", RED)
    add("a", GREEN)
    await shows(hass, "a")
    with refused("page_unknown"):
        await call(hass, "media_player.select_source", PLAYER, source="b")
    await fill(hass, "blue")
    await call(hass, "media_player.select_source", PLAYER, source="a (2)")
    await stays(nuvoled, GREEN)
    await hass.config_entries.async_reload(pixel_entry.entry_id)
    await shows(hass, "a")
    await stays(nuvoled, GREEN)
    assert attribute(hass, PLAYER, "source") == "a (2)"
    await call(hass, "media_player.media_play", PLAYER)
    await sees(nuvoled, RED)


@pytest.mark.parametrize(
    ("page", "reason"),
    [
        ({"kind": "picture", "media": "{{ states('sensor.a') }}"}, "/etc/passwd"),
        ({"kind": "text", "message": "{{ states('sensor.a').index('.png') }}"}, "template"),
        ({"kind": "text", "message": "a", "conditions": when("switch.a")}, "condition"),
    ],
)
async def test_a_broken_page_is_skipped_named_and_tried_again(
    hass, add, turns, media, issue_registry, caplog, page, reason
):
    hass.states.async_set("sensor.a", "/etc/passwd")
    add("a", RED)
    add("broken", **page)
    add("b", GREEN)
    await until(lambda: len(turns()) >= 5)
    assert turns()[:5] == ["a", "b", "a", "b", "a"]
    (issue,) = issue_registry.issues.values()
    assert issue.translation_placeholders["page"] == "broken"
    assert reason in issue.translation_placeholders["reason"]
    assert caplog.text.count("skips the page") == 1

    picture(BLUE).save(media / "a.png")
    hass.states.async_set("sensor.a", str(media / "a.png"))
    hass.states.async_set("switch.a", "on")
    await until(lambda: "broken" in turns())
    assert not issue_registry.issues


@pytest.fixture
def slow(site):
    """Return an address that never answers, and an event that is set once it is asked."""
    asked = asyncio.Event()

    async def never(request):
        asked.set()
        while request.transport:  # noqa: ASYNC110
            await asyncio.sleep(0.05)

    site.handlers["slow"] = never
    return site.url("slow"), asked


async def test_a_slow_page_doesnt_keep_an_alarm_waiting(hass, nuvoled, add, slow):
    url, asked = slow
    hass.states.async_set("binary_sensor.alarm", "off")
    add("slow", kind="picture", media=url)
    add("alarm", RED, conditions=when("binary_sensor.alarm"), exclusive=True)
    await asked.wait()
    hass.states.async_set("binary_sensor.alarm", "on")
    await sees(nuvoled, RED)


async def test_a_folder_shows_its_next_file_each_turn(hass, nuvoled, add, media):
    (folder := media / "show").mkdir()
    for name, color in (("2.png", RED), ("10.png", GREEN)):
        picture(color).save(folder / name)
    (folder / "3.png").write_bytes(b"broken")
    picked = {"media_content_id": "media-source://media_source/local/show"}
    add("photos", kind="picture", media=picked, duration=LONG)
    await sees(nuvoled, RED)
    picture(BLUE).save(folder / "1.png")
    for color in (GREEN, BLUE, RED):
        await call(hass, "media_player.media_next_track", PLAYER)
        await sees(nuvoled, color)


async def test_a_dark_wall_does_no_work_and_then_catches_up(hass, nuvoled, add):
    hass.states.async_set("sensor.color", "red")
    box = {"type": "rectangle", "x_start": 0, "y_start": 0, "x_end": 200, "y_end": 200}
    payload = [box | {"fill": "{{ states('sensor.color') }}"}]
    add("a", kind="drawing", payload=payload, duration=LONG)
    await sees(nuvoled, RED)
    listeners = hass.bus.async_listeners()["state_changed"]
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not [task for task in resources()["tasks"] if "Rotation" in repr(task)])
    assert hass.bus.async_listeners().get("state_changed", 0) < listeners
    hass.states.async_set("sensor.color", "blue")
    await call(hass, "light.turn_on", LIGHT)
    await sees(nuvoled, BLUE)


async def test_a_repair_goes_once_the_condition_can_be_checked(hass, add, issue_registry):
    add("alarm", RED, conditions=when("binary_sensor.late"), exclusive=True)
    await until(lambda: issue_registry.issues)
    hass.states.async_set("binary_sensor.late", "off")
    await until(lambda: not issue_registry.issues)


async def test_a_missing_file_keeps_its_repair_while_the_page_isnt_due(hass, add, issue_registry):
    hass.states.async_set("switch.a", "on")
    add("a", kind="picture", media="gone.png", conditions=when("switch.a"))
    await until(lambda: issue_registry.issues)
    hass.states.async_set("switch.a", "off")
    await asyncio.sleep(0.3)
    assert issue_registry.issues


async def test_a_condition_that_crashes_doesnt_stop_the_others(hass, add, turns, issue_registry):
    hass.states.async_set("input_datetime.a", "on", {"hour": 99})
    add("a", RED)
    add("crash", BLUE, conditions=[{"condition": "time", "after": "input_datetime.a"}])
    add("b", GREEN)
    await until(lambda: len(turns()) >= 4)
    assert turns()[:4] == ["a", "b", "a", "b"]
    assert len(issue_registry.issues) == 1


async def test_checking_conditions_keeps_no_traces(hass, add, turns):
    def traces():
        gc.collect()
        return sum(type(each) is TraceElement for each in gc.get_objects())

    hass.states.async_set("switch.a", "on")
    add("a", RED, conditions=when("switch.a"))
    add("b", GREEN)
    await shows(hass, "a")
    before, seen = traces(), len(turns())
    await until(lambda: len(turns()) >= seen + 4)
    assert traces() <= before


async def test_an_undefined_value_is_logged_once(hass, add, turns, caplog):
    add("a", kind="text", message="a{{ states.sensor.gone.state }}")
    add("b", GREEN)
    await until(lambda: len(turns()) >= 4)
    assert caplog.text.count("has no attribute 'state'") == 1


async def test_a_second_next_goes_past_a_slow_page(hass, add, slow, caplog):
    url, asked = slow
    add("a", RED, duration=LONG)
    add("slow", kind="picture", media=url)
    add("b", GREEN, duration=LONG)
    await shows(hass, "a")
    await call(hass, "media_player.media_next_track", PLAYER)
    await asked.wait()
    await call(hass, "media_player.media_next_track", PLAYER)
    await shows(hass, "b")
    assert "skips the page" not in caplog.text


async def test_an_exclusive_page_ends_a_pause_and_can_be_paused(hass, add):
    hass.states.async_set("binary_sensor.alarm", "off")
    add("a", GREEN)
    add("alarm", RED, conditions=when("binary_sensor.alarm"), exclusive=True)
    await shows(hass, "a")
    await call(hass, "media_player.media_pause", PLAYER)
    hass.states.async_set("binary_sensor.alarm", "on")
    await shows(hass, "alarm")
    assert state(hass, PLAYER) == "playing"
    await call(hass, "media_player.media_pause", PLAYER)
    assert state(hass, PLAYER) == "paused"
