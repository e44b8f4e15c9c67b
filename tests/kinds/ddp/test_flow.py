"""Setting up a DDP wall, and what then reaches its receivers."""

import socket

import numpy as np
import pytest

from custom_components.led_wall.protocols.ddp import client
from simulators.ddp import DdpSimulator
from tests.helpers import (
    RED,
    add_wall,
    attribute,
    call,
    noise,
    set_options,
    show_pixels,
    start_flow,
    start_reconfigure,
    state,
    submit,
    submit_last,
    until,
)
from tests.kinds.telecortex.test_flow import upload

from .rig import form

__all__ = ["upload"]

LIGHT, ALARM = "light.ddp_wall", "binary_sensor.ddp_wall_part_missing"
BROADCAST = "127.255.255.255"


@pytest.fixture
async def sim():
    async with DdpSimulator((6, 4), port=0) as sim:
        yield sim
    assert not sim.errors


@pytest.fixture
def names(monkeypatch):
    """Stands in for the name server."""
    known = {}

    def getaddrinfo(host, *_):
        if host not in known:
            raise socket.gaierror
        return [(socket.AF_INET, socket.SOCK_DGRAM, 0, "", (known[host], 0))]

    monkeypatch.setattr(socket, "getaddrinfo", getaddrinfo)
    monkeypatch.setattr(client, "LOOK_UP_INTERVAL", 0.02)
    return known


async def shows(sim, expected):
    await until(lambda: (sim.visible == expected).all())


async def reconfigure_as_it_stands(hass, entry):
    result = await start_reconfigure(hass, entry)
    while result["type"] == "form":
        assert not result["errors"]
        fields = [field for field in result["data_schema"].schema if field.description]
        answers = {str(field): field.description["suggested_value"] for field in fields}
        result = await submit(hass, result, answers)
    assert result["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()


async def test_bad_addresses_and_sizes_are_refused_and_nothing_is_sent(hass, sim, names):
    names["all.test"] = BROADCAST
    result = await start_flow(hass, "ddp", form(sim, host="gone.test"))
    assert result["errors"] == {"base": "host_unknown"}
    for changes, error in (
        ({"host": BROADCAST}, "ddp_not_unicast"),
        ({"host": "all.test"}, "ddp_not_unicast"),
        *(({"width": side}, "ddp_size") for side in (0, -1, 1.5, 4097)),
        ({"width": 513, "height": 512}, "ddp_size"),
    ):
        result = await submit(hass, result, form(sim, **changes))
        assert result["errors"] == {"base": error}
    result = await submit(hass, result, form(sim, host=f" {sim.host} "))
    assert result["step_id"] == "ddp_wiring"
    assert not sim.packets


async def test_tiles_each_with_their_own_wiring_outlast_a_reconfigure(hass, sim):
    async with DdpSimulator((4, 3), port=0, start_channel=100, rgbw=True) as other:
        channels = {"start_channel": 100, "color_order": "grb", "rgbw": True}
        wiring = {"wiring": "columns", "corner": "bottom_left", "serpentine": True}
        second = form(other, width=3, height=4), wiring | {"advanced": channels}
        entry = await add_wall(hass, "ddp", form(sim), {"another": True}, *second)
        data = dict(entry.data)
        await reconfigure_as_it_stands(hass, entry)
        assert entry.data == data
        await show_pixels(hass, picture := noise(9, 4))
        await shows(sim, picture[:, :6])
        chain = np.array([picture[::-1, 6], picture[:, 7], picture[::-1, 8]])
        await shows(other, chain[..., [1, 0, 2]])
        assert (other.leds[..., 3] == chain.min(axis=2)).all()

        result = await submit(hass, await start_reconfigure(hass, entry), form(sim))
        await submit(hass, result, {"another": False})
        await hass.async_block_till_done()
        assert entry.runtime_data.display.size == (6, 4)
        assert hass.states.async_entity_ids("light") == [LIGHT]


async def test_two_tiles_on_one_receiver_cannot_share_pixels_or_channels(hass, sim):
    half = form(sim, height=2)
    result = await submit(hass, await start_flow(hass, "ddp", half), {"another": True})
    result = await submit(hass, result, half)
    for answers, error in (
        ({"x": 3}, "layout_overlap"),
        ({"x": 4095}, "ddp_size"),
        ({"x": 0, "y": 2, "advanced": {"start_channel": 36}}, "ddp_channels_taken"),
    ):
        result = await submit(hass, result, answers)
        assert result["errors"] == {"base": error}
    await submit_last(hass, result, {"advanced": {"start_channel": 37}})
    await hass.async_block_till_done()
    await show_pixels(hass, picture := noise(6, 4))
    await shows(sim, picture)
    again = await submit(hass, await start_flow(hass, "ddp", half), {})
    assert again["reason"] == "already_configured"


async def test_another_spelling_of_a_name_is_the_same_receiver(hass, sim, names):
    names["wall.test"] = names["Wall.Test"] = sim.host
    await add_wall(hass, "ddp", form(sim, host="wall.test"))
    again = await submit(hass, await start_flow(hass, "ddp", form(sim, host="Wall.Test")), {})
    assert again["reason"] == "already_configured"


async def test_a_map_file_is_used_and_kept(hass, upload, sim):
    result = await submit(hass, await start_flow(hass, "ddp", form(sim)), {"wiring": "map"})
    result = await submit(hass, result, {})
    assert result["step_id"] == "ddp_wiring"
    result = await upload(await submit(hass, result, {"wiring": "map"}), "x,y\n1,1\n0,1\n0,0\n")
    entry = (await submit_last(hass, result, {}))["result"]
    await hass.async_block_till_done()
    await reconfigure_as_it_stands(hass, entry)
    await show_pixels(hass, picture := noise(2, 2))
    expected = np.zeros((4, 6, 3), np.uint8)
    expected[0, :3] = picture[1, 1], picture[1, 0], picture[0, 0]
    await shows(sim, expected)


async def test_options_set_gamma_and_frame_rate(hass, sim):
    entry = await add_wall(hass, "ddp", form(sim))
    await set_options(hass, entry, gamma=2.2, frame_rate=20)
    await call(hass, "light.turn_on", LIGHT, rgb_color=(255, 128, 0), brightness=255)
    await shows(sim, (255, 56, 0))
    assert entry.runtime_data.display.frame_interval == 1 / 20


async def test_a_name_that_is_lost_turns_bad_and_moves(hass, sim, names):
    names["wall.test"] = sim.host
    entry = await add_wall(hass, "ddp", form(sim, host="wall.test"))
    names.clear()
    await until(lambda: attribute(hass, ALARM, "parts") == ["wall.test"])
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=40)
    await shows(sim, (40, 0, 0))

    names["wall.test"] = BROADCAST
    await until(lambda: state(hass, LIGHT) == "unavailable")
    async with DdpSimulator((6, 4), host="127.0.0.2", port=sim.port) as moved:
        names["wall.test"] = moved.host
        await shows(moved, (40, 0, 0))
        await until(lambda: (state(hass, LIGHT), state(hass, ALARM)) == ("on", "off"))

    names.clear()
    await hass.config_entries.async_reload(entry.entry_id)
    assert (entry.state.value, entry.runtime_data.outage.key) == ("loaded", "host_unknown")


async def test_a_local_name_is_found_by_home_assistants_resolver(
    hass, sim, names, mock_zeroconf_resolver, monkeypatch
):
    """The system doesn't know the name, as in a container. No mDNS is sent."""

    async def by_mdns(host, port, family):
        if host != "sign.local":
            raise OSError(None, "MDNS lookup failed")
        return [{"hostname": host, "host": sim.host, "port": port, "family": family}]

    monkeypatch.setattr(mock_zeroconf_resolver.kwargs["return_value"], "resolve", by_mdns)
    result = await start_flow(hass, "ddp", form(sim, host="other.local"))
    assert result["errors"] == {"base": "host_unknown"}
    await add_wall(hass, "ddp", form(sim, host="sign.local"))
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await shows(sim, RED)


async def test_each_ddp_id_is_a_display_of_its_own(hass, sim):
    sim.ddp_id = 2
    entry = await add_wall(hass, "ddp", form(sim), {"advanced": {"ddp_id": 2}})
    await reconfigure_as_it_stands(hass, entry)
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await shows(sim, RED)
    await hass.config_entries.async_unload(entry.entry_id)

    wiring = await start_flow(hass, "ddp", form(sim))
    assert (await submit(hass, wiring, {"advanced": {"ddp_id": 3}}))["step_id"] == "dimming"
