"""Every kind of wall, addressed in each of Home Assistant's general ways."""

import json

import pytest
from homeassistant.components import conversation
from homeassistant.components.homeassistant.exposed_entities import (
    async_expose_entity,
    async_should_expose,
)
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    intent,
    label_registry as lr,
)
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from simulators.nuvoled import Module, NuvoLedSimulator
from simulators.telecortex import Firmware

from .helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    add_nuvoled,
    attribute,
    call,
    device_id,
    state,
    until,
)
from .kinds.fixtures import each_kind, hass_fixture_setup, idle_rig, rig
from .kinds.rig import DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig", "rig"]

every_wall = each_kind(every_version=False)
pixel_walls = each_kind(DisplayRig, every_version=False)
GROUP = "light.signs"


def has_pixels(wall):
    return isinstance(wall, DisplayRig)


async def draw(wall, color):
    await call(wall.hass, "led_wall.draw", wall.player, payload=[], background=color)


async def shows(wall, level):
    """Wait for a level, at which a pixel wall must be showing its blue picture."""
    if has_pixels(wall):
        await wall.sees((0, 0, level))
    else:
        await until(lambda: wall.levels() == {level})
    await until(lambda: state(wall.hass, wall.light) == ("on" if level else "off"))


def switch_states(hass):
    return {each.entity_id: each.state for each in hass.states.async_all("switch")}


@pytest.fixture
async def wall(hass, rig):
    """A wall at level 51 in the area Shop, with the label Signs. A pixel wall shows a picture."""
    assert await async_setup_component(hass, "homeassistant", {})
    dr.async_get(hass).async_update_device(
        device_id(hass, rig.light),
        area_id=ar.async_get(hass).async_create("Shop").id,
        labels={lr.async_get(hass).async_create("Signs").label_id},
    )
    await call(hass, "light.turn_on", rig.light, brightness=51)
    if has_pixels(rig):
        await draw(rig, BLUE)
    await shows(rig, 51)
    return rig


def targets(wall):
    device = device_id(wall.hass, wall.light)
    return [{"device_id": device}, {"area_id": "shop"}, {"label_id": "signs"}]


async def add_group(hass, *members):
    form = await hass.config_entries.flow.async_init("group", context={"source": "user"})
    for answer in ({"next_step_id": "light"}, {"name": "Signs", "entities": list(members)}):
        await hass.config_entries.flow.async_configure(form["flow_id"], answer)
    await hass.async_block_till_done()


async def snapshot(hass, *entities):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await call(hass, "scene.create", scene_id="before", snapshot_entities=list(entities))


async def restore(hass):
    await hass.async_block_till_done()
    await call(hass, "scene.turn_on", "scene.before")


async def say(hass, text):
    assert await async_setup_component(hass, "conversation", {})
    response = (await conversation.async_converse(hass, text, None, Context())).response
    assert response.error_code is None, response.speech


async def reload_as_registered_by_1_0(wall):
    """Load the wall over the names, categories and exposure that release 1.0 left behind."""
    hass, registry = wall.hass, er.async_get(wall.hass)
    await hass.config_entries.async_unload(wall.entry.entry_id)
    for row in er.async_entries_for_config_entry(registry, wall.entry.entry_id):
        if row.translation_key in ("freeze", "relay"):
            registry.async_update_entity(row.entity_id, entity_category=None)
        elif row.translation_key in ("player", "message"):
            registry.async_update_entity(row.entity_id, original_name=None)
        else:
            continue
        async_expose_entity(hass, "conversation", row.entity_id, should_expose=True)
    assert await hass.config_entries.async_setup(wall.entry.entry_id)
    await shows(wall, 51)


@every_wall
@pytest.mark.parametrize("installed_by_1_0", [False, True])
async def test_on_off_and_toggle_switch_the_wall_and_nothing_else(
    hass, kind, wall, installed_by_1_0
):
    if installed_by_1_0:
        await reload_as_registered_by_1_0(wall)
    await add_group(hass, wall.light)
    switches = switch_states(hass)
    assert kind != "novastar" or len(switches) == 11
    # As in a script, whose steps all have one context.
    context = Context()
    for target in (*targets(wall), {"entity_id": GROUP}):
        for action, level in (("turn_off", 0), ("turn_on", 51), ("toggle", 0), ("toggle", 51)):
            await call(hass, f"homeassistant.{action}", context=context, **target)
            await shows(wall, level)
            await hass.async_block_till_done()
            assert switch_states(hass) == switches

    await say(hass, f"Turn off the {wall.title}")
    await shows(wall, 0)
    await say(hass, f"Turn on the {wall.title}")
    await shows(wall, 51)
    await say(hass, f"Set the {wall.title} brightness to 40%")
    await shows(wall, 102)
    await say(hass, "Turn off the lights in the shop")
    await shows(wall, 0)
    everything = {"area": {"value": "Shop"}}
    await intent.async_handle(hass, "test", "HassTurnOn", everything, assistant="conversation")
    await shows(wall, 102)
    await hass.async_block_till_done()
    assert switch_states(hass) == switches


@pytest.mark.parametrize(("kind", "version"), [("novastar", None)])
async def test_assist_keeps_a_switch_that_its_owner_chose(hass, wall):
    named, exposed = (f"switch.novastar_wall_function_card_1_1_1_relay_{n}" for n in (1, 2))
    er.async_get(hass).async_update_entity(named, name="Sign power")
    await reload_as_registered_by_1_0(wall)
    assert not async_should_expose(hass, "conversation", exposed)
    async_expose_entity(hass, "conversation", exposed, should_expose=True)
    await hass.config_entries.async_reload(wall.entry.entry_id)
    assert async_should_expose(hass, "conversation", exposed)
    await say(hass, "Turn on sign power")
    await until(lambda: state(hass, named) == "on")


@pixel_walls
async def test_content_and_player_actions_reach_the_wall_by_any_target(hass, wall):
    assert hass.states.get(wall.light.replace("light.", "notify."))
    for target in targets(wall):
        await call(hass, "led_wall.draw", payload=[], background=GREEN, **target)
        await wall.sees((0, 51, 0))
        await call(hass, "media_player.media_stop", **target)
        await wall.sees_nothing()
        await draw(wall, BLUE)
        for action, level in (("turn_off", 0), ("turn_on", 51), ("toggle", 0), ("toggle", 51)):
            await call(hass, f"media_player.{action}", **target)
            await shows(wall, level)
        await call(hass, "camera.enable_motion_detection", **target)
        await call(hass, "camera.disable_motion_detection", **target)
    await say(hass, f"Pause the {wall.title} player")
    await until(lambda: state(hass, wall.player) == "paused")


@pytest.mark.parametrize(("kind", "version"), [("nuvoled", None)])
@pytest.mark.parametrize("neighbour", ["light", "player"])
async def test_a_toggle_counts_once_beside_other_entities(hass, wall, neighbour):
    """With a second entity of its domain, the light or the player is called a moment later."""
    async with NuvoLedSimulator(Module(0x170A33, 32, 32), port=0) as other:
        entry = await add_nuvoled(hass, other)
        rows = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        entity = next(row.entity_id for row in rows if row.translation_key == neighbour)
        await call(hass, "homeassistant.toggle", entity, area_id="shop")
        assert (state(hass, wall.light), state(hass, entity)) == ("off", "off")


@every_wall
async def test_a_scene_restores_the_level_and_the_picture(hass, wall):
    await add_group(hass, wall.light)
    with_player = [[wall.light, wall.player]] if has_pixels(wall) else []
    for entities in ([wall.light], [GROUP], *with_player):
        await snapshot(hass, *entities)
        for change in ({"brightness": 255}, {"brightness": 0}, {"rgb_color": RED}):
            await call(hass, "light.turn_on", entities[0], **change)
            if has_pixels(wall) and "rgb_color" in change:
                await wall.sees((51, 0, 0))
            await restore(hass)
            await shows(wall, 51)


@pytest.mark.parametrize(("kind", "version"), [("nuvoled", None)])
@pytest.mark.parametrize(("before", "then"), [(255, 5), (5, 255)])
async def test_a_scene_of_light_and_player_lights_a_dark_wall_at_its_level(
    hass, wall, before, then
):
    await call(hass, "light.turn_on", wall.light, rgb_color=RED, brightness=before)
    await snapshot(hass, wall.light, wall.player)
    await call(hass, "light.turn_on", wall.light, rgb_color=GREEN, brightness=then)
    await call(hass, "light.turn_off", wall.light)
    changes = async_capture_events(hass, "state_changed")
    await restore(hass)
    await wall.sees((before, 0, 0))
    levels = [change.data["new_state"].attributes.get("brightness") or 0 for change in changes]
    assert max(levels) == before


@pytest.mark.parametrize(("kind", "version"), [("nuvoled", None)])
async def test_the_picture_outlasts_several_fills_and_a_reload(hass, wall):
    await snapshot(hass, wall.light)
    await call(hass, "light.turn_on", wall.light, effect="color_test")
    await call(hass, "light.turn_on", wall.light, rgb_color=RED, brightness=255)
    await hass.config_entries.async_reload(wall.entry.entry_id)
    await until(lambda: attribute(hass, wall.light, "rgb_color") == RED)
    await wall.sees(RED)
    await restore(hass)
    await shows(wall, 51)


@pytest.mark.parametrize(("kind", "version"), [("nuvoled", None)])
async def test_a_scene_brings_back_no_picture_that_was_cleared(hass, wall):
    await snapshot(hass, wall.light)
    await call(hass, "light.turn_on", wall.light, rgb_color=RED)
    await call(hass, "led_wall.clear", wall.player)
    await call(hass, "light.turn_on", wall.light, rgb_color=GREEN)
    await restore(hass)
    assert state(hass, wall.player) == "idle"
    await wall.sees(BLACK)


@pytest.mark.parametrize(("kind", "version"), [("telecortex", None)])
async def test_diagnostics_say_why_setup_failed(hass, hass_client, wall):
    wall.sim.firmware = Firmware([8] * 4)
    await hass.config_entries.async_reload(wall.entry.entry_id)
    assert wall.entry.state is ConfigEntryState.SETUP_RETRY
    report = await get_diagnostics_for_config_entry(hass, hass_client, wall.entry)
    assert (report["state"], report["error"]) == ("setup_retry", "other_board")
    assert str(wall.sim.serial.path) not in json.dumps(report)
