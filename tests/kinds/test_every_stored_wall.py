"""What release 1.1 stored for each kind still opens."""

import pytest
from homeassistant.helpers import entity_registry as er
from PIL import Image

from tests.helpers import GREEN, YELLOW, attribute, call, state, until
from tests.stored import STORED_2, load_stored_2

from .fixtures import each_kind, hass_fixture_setup, idle_rig
from .rig import ControllerRig, DisplayRig

__all__ = ["hass_fixture_setup", "idle_rig"]


def dimming_selects(hass):
    return [each for each in hass.states.async_all("select") if each.entity_id.endswith("_dimming")]


@pytest.fixture
async def rig(hass, hass_storage, idle_rig, kind):
    """A simulator that has just been switched on, with the stored entry and all its unique ids."""
    rig = idle_rig
    async with rig.simulator() as rig.sim:
        entry = await load_stored_2(hass, hass_storage, kind, rig.sim)
        ids = {entity.unique_id for entity in er.async_get(hass).entities.values()}
        assert ids >= set(STORED_2[kind]["unique_ids"])
        assert [select.state for select in dimming_selects(hass)] == ["manual"]
        yield rig
        await hass.config_entries.async_unload(entry.entry_id)
    assert not rig.harm()


@each_kind(ControllerRig)
async def test_a_fade_goes_on(hass, rig):
    await until(lambda: all(15 < level < 40 for level in rig.levels()))
    assert state(hass, rig.entity("number", "overheating threshold")) == "50.0"


@each_kind(DisplayRig)
async def test_a_colour_covers_a_picture_which_covers_pages(hass, media, rig):
    await rig.sees((51, 0, 0))
    await call(hass, "light.turn_on", rig.light, effect="content", brightness=255)
    await rig.sees(GREEN)

    Image.new("RGB", (8, 8), YELLOW).save(media / "photo.png")
    await call(hass, "media_player.media_stop", rig.player)
    await rig.sees((0, 0, 255))
    assert attribute(hass, rig.player, "source") == "Blue"
    await call(hass, "media_player.select_source", rig.player, source="photo.png")
    await rig.sees(YELLOW)
    await call(hass, "media_player.select_source", rig.player, source="Offer")
    await until(lambda: rig.visible[..., :2].any() and not rig.visible.any(axis=2).all())
    assert not rig.visible[..., 2].any()
