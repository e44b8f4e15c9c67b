"""Every kind of wall, addressed in each of Home Assistant's general ways."""

import json
from contextlib import nullcontext
from types import SimpleNamespace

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

from custom_components.led_wall.protocols import presence
from simulators.novastar import FunctionCard, NovaStarSimulator, SendingCard
from simulators.nuvoled import Module, NuvoLedSimulator
from simulators.pwp import Panel, PwpSimulator
from simulators.telecortex import Firmware, TeleCortexSimulator

from .helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    add_novastar,
    add_nuvoled,
    add_wall,
    attribute,
    call,
    device_id,
    state,
    until,
)
from .kinds.pwp.namespace import namespace
from .kinds.telecortex.helpers import add_telecortex
from .pixel.helpers import sees

PIXEL_KINDS = ["NuvoLED", "TeleCortex", "PRON"]
every_wall = pytest.mark.parametrize("kind", ["NovaStar", *PIXEL_KINDS])
pixel_walls = pytest.mark.parametrize("kind", PIXEL_KINDS)
GROUP = "light.signs"


class Wall:
    """A simulated wall, and what a viewer sees of it."""

    def __init__(self, hass, kind, sim, entry):
        self.hass, self.sim, self.entry = hass, sim, entry
        self.name = f"{kind} wall"
        self.light = f"light.{kind.lower()}_wall"
        self.player = f"media_player.{kind.lower()}_wall"
        self.pixels = kind in PIXEL_KINDS

    async def draw(self, color):
        await call(self.hass, "led_wall.draw", self.player, payload=[], background=color)

    async def shows(self, level):
        """Wait for a level, at which a pixel wall must be showing its blue picture."""
        if self.pixels:
            await sees(self.sim, (0, 0, level), 0)
        else:
            cabinets = self.sim.cabinets
            await until(lambda: {0 if c.blackout else c.brightness for c in cabinets} == {level})
        await until(lambda: state(self.hass, self.light) == ("on" if level else "off"))

    def switches(self):
        return {each.entity_id: each.state for each in self.hass.states.async_all("switch")}


@pytest.fixture
def ip(kind):
    with namespace() if kind == "PRON" else nullcontext() as ip:
        yield ip


@pytest.fixture
def hass_fixture_setup(ip, hass_fixture_setup):
    """Have the namespace before Home Assistant starts a thread."""
    return hass_fixture_setup


@pytest.fixture
def hardware(kind, ip, tmp_path, monkeypatch):
    """A kind's simulator, how to add it, and how to cut or mend its link."""
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 0.1)
    if kind == "NovaStar":
        sender = SendingCard([2])
        sender.function_cards[0] = [FunctionCard({})]
        return SimpleNamespace(sim=NovaStarSimulator(sender, absent_delay=0.01), add=add_novastar)
    if kind == "NuvoLED":
        module = Module(0x170A31, 32, 32)
        return SimpleNamespace(
            sim=NuvoLedSimulator(module, port=0),
            add=add_nuvoled,
            link=lambda up: setattr(module, "online", up),
        )
    if kind == "TeleCortex":
        sim = TeleCortexSimulator(tmp_path / "tty", Firmware([16] * 4), columns=8)
        return SimpleNamespace(
            sim=sim,
            add=lambda hass, sim: add_telecortex(hass, sim, {"shape": "grid"}, {"length": 8}),
            link=lambda up: sim.serial.plug() if up else sim.serial.unplug(),
        )
    return SimpleNamespace(
        sim=PwpSimulator(Panel(1, [(32, 16)]), interface="panels0"),
        add=lambda hass, _: add_wall(hass, "pwp", {"interface": "wall0"}),
        link=lambda up: ip(f"link set wall0 {'up' if up else 'down'}"),
    )


@pytest.fixture
async def wall(hass, kind, hardware):
    """A wall at level 51 in the area Shop, with the label Signs. A pixel wall shows a picture."""
    assert await async_setup_component(hass, "homeassistant", {})
    async with hardware.sim as sim:
        wall = Wall(hass, kind, sim, await hardware.add(hass, sim))
        dr.async_get(hass).async_update_device(
            device_id(hass, wall.light),
            area_id=ar.async_get(hass).async_create("Shop").id,
            labels={lr.async_get(hass).async_create("Signs").label_id},
        )
        await call(hass, "light.turn_on", wall.light, brightness=51)
        if wall.pixels:
            await wall.draw(BLUE)
        await wall.shows(51)
        yield wall
        await hass.config_entries.async_unload(wall.entry.entry_id)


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
    await wall.shows(51)


@every_wall
@pytest.mark.parametrize("installed_by_1_0", [False, True])
async def test_on_off_and_toggle_switch_the_wall_and_nothing_else(hass, wall, installed_by_1_0):
    if installed_by_1_0:
        await reload_as_registered_by_1_0(wall)
    await add_group(hass, wall.light)
    switches = wall.switches()
    assert wall.pixels or len(switches) == 11
    # As in a script, whose steps all have one context.
    context = Context()
    for target in (*targets(wall), {"entity_id": GROUP}):
        for action, level in (("turn_off", 0), ("turn_on", 51), ("toggle", 0), ("toggle", 51)):
            await call(hass, f"homeassistant.{action}", context=context, **target)
            await wall.shows(level)
            await hass.async_block_till_done()
            assert wall.switches() == switches

    await say(hass, f"Turn off the {wall.name}")
    await wall.shows(0)
    await say(hass, f"Turn on the {wall.name}")
    await wall.shows(51)
    await say(hass, f"Set the {wall.name} brightness to 40%")
    await wall.shows(102)
    await say(hass, "Turn off the lights in the shop")
    await wall.shows(0)
    everything = {"area": {"value": "Shop"}}
    await intent.async_handle(hass, "test", "HassTurnOn", everything, assistant="conversation")
    await wall.shows(102)
    await hass.async_block_till_done()
    assert wall.switches() == switches


@pytest.mark.parametrize("kind", ["NovaStar"])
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
        await sees(wall.sim, (0, 51, 0), 0)
        await call(hass, "media_player.media_stop", **target)
        await sees(wall.sim, BLACK, 0)
        await wall.draw(BLUE)
        for action, level in (("turn_off", 0), ("turn_on", 51), ("toggle", 0), ("toggle", 51)):
            await call(hass, f"media_player.{action}", **target)
            await wall.shows(level)
        await call(hass, "camera.enable_motion_detection", **target)
        await call(hass, "camera.disable_motion_detection", **target)
    await say(hass, f"Pause the {wall.name} player")
    await until(lambda: state(hass, wall.player) == "paused")


@pytest.mark.parametrize("kind", ["NuvoLED"])
@pytest.mark.parametrize("neighbour", ["light", "player"])
async def test_a_toggle_counts_once_beside_other_entities(hass, wall, neighbour):
    """With a second entity of its domain, the light or the player is called a moment later."""
    async with NuvoLedSimulator(Module(0x170A32, 32, 32), port=0) as other:
        entry = await add_nuvoled(hass, other)
        rows = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        entity = next(row.entity_id for row in rows if row.translation_key == neighbour)
        await call(hass, "homeassistant.toggle", entity, area_id="shop")
        assert (state(hass, wall.light), state(hass, entity)) == ("off", "off")


@every_wall
async def test_a_scene_restores_the_level_and_the_picture(hass, wall):
    await add_group(hass, wall.light)
    with_player = [[wall.light, wall.player]] if wall.pixels else []
    for entities in ([wall.light], [GROUP], *with_player):
        await snapshot(hass, *entities)
        for change in ({"brightness": 255}, {"brightness": 0}, {"rgb_color": RED}):
            await call(hass, "light.turn_on", entities[0], **change)
            if wall.pixels and "rgb_color" in change:
                await sees(wall.sim, (51, 0, 0), 0)
            await restore(hass)
            await wall.shows(51)


@pytest.mark.parametrize("kind", ["NuvoLED"])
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
    await sees(wall.sim, (before, 0, 0), 0)
    levels = [change.data["new_state"].attributes.get("brightness") or 0 for change in changes]
    assert max(levels) == before


@pytest.mark.parametrize("kind", ["NuvoLED"])
async def test_the_picture_outlasts_several_fills_and_a_reload(hass, wall):
    await snapshot(hass, wall.light)
    await call(hass, "light.turn_on", wall.light, effect="color_test")
    await call(hass, "light.turn_on", wall.light, rgb_color=RED, brightness=255)
    await hass.config_entries.async_reload(wall.entry.entry_id)
    await until(lambda: attribute(hass, wall.light, "rgb_color") == RED)
    await sees(wall.sim, RED, 0)
    await restore(hass)
    await wall.shows(51)


@pytest.mark.parametrize("kind", ["NuvoLED"])
async def test_a_scene_brings_back_no_picture_that_was_cleared(hass, wall):
    await snapshot(hass, wall.light)
    await call(hass, "light.turn_on", wall.light, rgb_color=RED)
    await call(hass, "led_wall.clear", wall.player)
    await call(hass, "light.turn_on", wall.light, rgb_color=GREEN)
    await restore(hass)
    assert state(hass, wall.player) == "idle"
    await sees(wall.sim, BLACK, 0)


@pixel_walls
async def test_a_level_set_while_unavailable_is_stored_and_shown(
    hass, hass_storage, wall, hardware
):
    hardware.link(up=False)
    await until(lambda: state(hass, wall.light) == "unavailable")
    await wall.entry.runtime_data.player.set_brightness(20, 0)
    key = f"led_wall.{wall.entry.entry_id}"
    await until(lambda: key in hass_storage and hass_storage[key]["data"]["brightness"] == 20)
    hardware.link(up=True)
    await wall.shows(20)


@every_wall
async def test_diagnostics_of_an_entry_that_is_not_loaded(hass, hass_client, wall):
    await hass.config_entries.async_unload(wall.entry.entry_id)
    report = await get_diagnostics_for_config_entry(hass, hass_client, wall.entry)
    assert (report["state"], report["wall"]) == ("not_loaded", None)
    assert report["data"]["protocol"] == wall.entry.data["protocol"]


@pytest.mark.parametrize("kind", ["TeleCortex"])
async def test_diagnostics_say_why_setup_failed(hass, hass_client, wall):
    wall.sim.firmware = Firmware([8] * 4)
    await hass.config_entries.async_reload(wall.entry.entry_id)
    assert wall.entry.state is ConfigEntryState.SETUP_RETRY
    report = await get_diagnostics_for_config_entry(hass, hass_client, wall.entry)
    assert (report["state"], report["error"]) == ("setup_retry", "other_board")
    assert str(wall.sim.serial.path) not in json.dumps(report)
