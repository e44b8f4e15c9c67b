"""An owner sets up walls in release 1.0, and installs this release over it."""

import shutil
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from scripts.hass.client import Client
from scripts.hass.flow import add_entry
from scripts.hass.process import HarnessError
from scripts.hass.server import Server
from simulators.novastar import NovaStarSimulator, SendingCard
from simulators.nuvoled import NuvoLedSimulator
from simulators.telecortex import Firmware, TeleCortexSimulator

from .expect import expect, expect_card, expect_no_complaints

_CABINETS = 33
"""A large wall. Its temperature sensors start enabled in 1.0, and must stay so."""
_STAGE = "light.stage"
_NIGHT_LEVEL = 17
_PHOTO = np.random.default_rng(1).integers(0, 2, (128, 128, 3), np.uint8) * 255
_PIXEL_LEVEL = 51
_ADDED_TO_NAME = {"media_player": " Player", "notify": " Message"}
"""The only names that change. docs/upgrading.md tells owners."""
_ENTITY_KEYS = ("unique_id", "config_entry_id", "device_id", "disabled_by", "hidden_by", "name")

type _Facts = dict[tuple[str, str], Any]
"""Values by entity id and by what they are."""


async def upgrade(server: Server, new_components: Path) -> None:
    """Take a server that runs release 1.0. Raise unless all that is set up in it stays whole."""
    client = server.client
    async with (
        NovaStarSimulator(SendingCard([_CABINETS]), absent_delay=0.01) as stage,
        NuvoLedSimulator(port=0) as sign,
        TeleCortexSimulator(server.folder / "tty", Firmware([16] * 4), columns=8) as bar,
    ):

        def levels() -> set[int]:
            return {cabinet.brightness for cabinet in stage.cabinets}

        async def expect_walls(when: str) -> None:
            photo = _PHOTO // 255 * _PIXEL_LEVEL
            await expect(f"a dimmed wall {when}", lambda: levels() == {_NIGHT_LEVEL})
            await expect(f"the dimmed photo {when}", lambda: np.array_equal(sign.visible, photo))
            await expect(f"dim red {when}", lambda: np.all(bar.visible == (_PIXEL_LEVEL, 0, 0)))

        await _set_up_stage(client, stage)
        await _set_up_sign(server, sign)
        await _set_up_bar(client, server.folder / "tty")
        await expect_walls("in 1.0")
        before = await _facts(client)
        await server.stop()

        for wall in (stage, sign, bar):
            wall.power_cycle()
        await expect("that the power cut brightens the wall", lambda: levels() == {255})
        await expect("that the power cut blanks the sign", lambda: not sign.visible.any())
        shutil.rmtree(server.folder / "custom_components")
        shutil.copytree(new_components, server.folder / "custom_components")
        earlier = len(server.complaints())
        await server.start()

        await expect_walls("after the upgrade")
        _compare(before, await _facts(client))
        await _expect_no_plans(client)
        await client.call("light.turn_on", entity_id=_STAGE, brightness=5)
        await expect("that the renamed light dims", lambda: levels() == {5})
        await expect_card(server)
        await server.stop()
        expect_no_complaints(server, earlier)


async def _set_up_stage(client: Client, sim: NovaStarSimulator) -> None:
    form = {"host": sim.host, "port": sim.port}
    await add_entry(client, "led_wall", {"next_step_id": "novastar_network"}, form)
    await client.call("light.turn_on", entity_id="light.novastar_wall", brightness=_NIGHT_LEVEL)
    threshold = "number.novastar_wall_overheating_threshold"
    await client.call("number.set_value", entity_id=threshold, value=50)
    update = "config/entity_registry/update"
    await client.command(
        update, entity_id="light.novastar_wall", new_entity_id=_STAGE, name="Stage"
    )
    await client.command(update, entity_id="switch.novastar_wall_freeze", disabled_by="user")


async def _set_up_sign(server: Server, sim: NuvoLedSimulator) -> None:
    client = server.client
    form = {"interface": "lo", "advanced": {"port": sim.port}}
    entry = await add_entry(client, "led_wall", {"next_step_id": "nuvoled"}, form)
    device = (await client.entities(entry))[0]["device_id"]
    await client.command("config/device_registry/update", device_id=device, name_by_user="Sign")
    Image.fromarray(_PHOTO).save(server.folder / "media/photo.png")
    await client.call("light.turn_on", entity_id="light.nuvoled_wall", brightness=_PIXEL_LEVEL)
    media = "media-source://media_source/local/photo.png"
    await client.call("led_wall.show_image", entity_id="media_player.nuvoled_wall", media=media)


async def _set_up_bar(client: Client, device: Path) -> None:
    forms = ({"device": str(device)}, {"shape": "grid"}, {"length": 8})
    await add_entry(client, "led_wall", {"next_step_id": "telecortex"}, *forms)
    color = {"rgb_color": [255, 0, 0], "brightness": _PIXEL_LEVEL}
    await client.call("light.turn_on", entity_id="light.telecortex_wall", **color)


async def _expect_no_plans(client: Client) -> None:
    """Raise unless each of the three walls has got a Dimming select, which is on `manual`."""
    modes = {
        entity_id: state["state"]
        for entity_id, state in (await client.states()).items()
        if entity_id.startswith("select.") and entity_id.endswith("_dimming")
    }
    if list(modes.values()) != ["manual"] * 3:
        raise HarnessError(f"Expected three walls with Dimming on manual, not {modes}")


async def _facts(client: Client) -> _Facts:
    """Return what an owner's automations and dashboards depend on."""
    facts: _Facts = {}
    states = await client.states()
    devices = {each["id"]: each for each in await client.command("config/device_registry/list")}
    for entity in await client.command("config/entity_registry/list"):
        if entity["platform"] != "led_wall":
            continue
        entity_id, device = entity["entity_id"], devices[entity["device_id"]]
        facts |= {(entity_id, key): entity[key] for key in _ENTITY_KEYS}
        facts[entity_id, "device's name"] = device["name_by_user"] or device["name"]
        if entity["disabled_by"]:
            continue
        state = states[entity_id]
        facts[entity_id, "available"] = state["state"] != "unavailable"
        facts[entity_id, "friendly_name"] = state["attributes"]["friendly_name"]
        if entity_id.startswith(("light.", "number.", "switch.")):
            facts[entity_id, "state"] = state["state"], state["attributes"].get("brightness")
    return facts


def _compare(before: _Facts, after: _Facts) -> None:
    """Raise if something is lost or changed. The new release may add entities."""
    changes = []
    for (entity_id, what), old in before.items():
        added = _ADDED_TO_NAME.get(entity_id.split(".")[0]) if what == "friendly_name" else None
        expected = old + added if added else old
        if (found := after.get((entity_id, what), "missing")) != expected:
            changes.append(f"{entity_id}: {what} is {found}, not {expected}")
    if changes:
        raise HarnessError("The upgrade changed:\n" + "\n".join(changes))
