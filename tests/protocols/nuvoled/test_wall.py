"""The NuvoLED dialect, as the simulator sees it."""

import errno
import socket

import pytest

from custom_components.led_wall.protocols import presence
from custom_components.led_wall.protocols.nuvoled import client
from tests.helpers import (
    BLACK,
    BLUE,
    RED,
    add_nuvoled,
    call,
    noise,
    set_options,
    show_pixels,
    state,
    until,
)
from tests.pixel.helpers import LIGHT, sees


async def test_a_picture_arrives_pixel_for_pixel(hass, nuvoled, pixel_entry):
    await show_pixels(hass, picture := noise(128, 64))
    await until(lambda: (nuvoled.visible == picture).all())
    assert nuvoled.pixel_format == 10
    assert not nuvoled.message_counts[30]


async def test_sends_packet_by_packet_where_the_kernel_cannot_segment(
    hass, nuvoled, pixel_entry, monkeypatch
):
    def refuse(*_):
        raise OSError(errno.EIO, "no checksum offload")

    monkeypatch.setattr(socket.socket, "sendmsg", refuse)
    await show_pixels(hass, picture := noise(128, 64))
    await until(lambda: (nuvoled.visible == picture).all())


@pytest.mark.parametrize(("name", "code"), [("rgb565", 30), ("jpeg", 20)])
async def test_other_pixel_formats(hass, nuvoled, pixel_entry, name, code):
    await set_options(hass, pixel_entry, pixel_format=name)
    await call(hass, "light.turn_on", LIGHT, rgb_color=(200, 100, 30))
    await sees(nuvoled, (200, 100, 30), 8)
    assert nuvoled.pixel_format == code


async def test_colour_order(hass, nuvoled, pixel_entry):
    await set_options(hass, pixel_entry, color_order="bgr")
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)
    await sees(nuvoled, BLUE)


async def test_hardware_dimming_leaves_the_pixels_alone(hass, nuvoled, pixel_entry):
    await set_options(hass, pixel_entry, hardware_dimming=True)
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=51)
    await sees(nuvoled, (51, 0, 0), 1)
    assert tuple(nuvoled.picture[0, 0]) == RED

    await call(hass, "light.turn_on", LIGHT, brightness=1)
    await sees(nuvoled, (2, 0, 0), 1)


async def test_lost_packets_are_sent_again(hass, nuvoled, pixel_entry):
    await set_options(hass, pixel_entry, frame_finish=True)
    await until(lambda: nuvoled.message_counts[30])
    nuvoled.drop_packets = {3, 17}
    await show_pixels(hass, picture := noise(128, 64))
    await until(lambda: nuvoled.resend_requests)
    await until(lambda: (nuvoled.visible == picture).all(), 15)


@pytest.mark.parametrize("ignores_state", [False, True])
async def test_off_is_dark_whatever_the_firmware(hass, nuvoled, pixel_entry, ignores_state):
    nuvoled.ignores_state = ignores_state
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=100)
    await sees(nuvoled, (100, 0, 0), 0)
    await call(hass, "light.turn_off", LIGHT)
    await until(lambda: not nuvoled.picture.any())
    assert nuvoled.modules[0].mode == ignores_state

    await call(hass, "light.turn_on", LIGHT)
    await sees(nuvoled, (100, 0, 0), 0)


async def test_a_registration_gets_the_config_and_the_picture(hass, nuvoled, pixel_entry):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=100)
    await sees(nuvoled, (100, 0, 0))
    nuvoled.power_cycle()
    await sees(nuvoled, BLACK)
    await sees(nuvoled, (100, 0, 0))


async def test_a_burst_of_commands_keeps_the_sync_gap(hass, nuvoled, pixel_entry):
    for level in range(1, 16):
        await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=level)
    await sees(nuvoled, (15, 0, 0), 0)
    assert min(nuvoled.sync_gaps) >= 0.04


async def test_returns_after_its_adapter_was_gone(hass, nuvoled, monkeypatch):
    monkeypatch.setattr(presence, "CHECK_INTERVAL", 0.1)
    monkeypatch.setattr(client, "_REOPEN_INTERVAL", 0.05)
    await add_nuvoled(hass, nuvoled)
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED)

    def refuse(*_):
        raise OSError(errno.ENODEV, "No such device")

    with monkeypatch.context() as unplugged:
        unplugged.setattr(nuvoled, "silent", True)
        unplugged.setattr(
            "custom_components.led_wall.protocols.nuvoled.network.Network.send", refuse
        )
        await until(lambda: state(hass, LIGHT) == "unavailable")
    nuvoled.power_cycle()
    await until(lambda: state(hass, LIGHT) == "on")
    await sees(nuvoled, RED)
