"""Names and steps that the pixel wall tests share."""

import asyncio

from tests.helpers import BLUE, GREEN, RED, YELLOW, call, corners, near, until

LIGHT = "light.nuvoled_wall"
PLAYER = "media_player.nuvoled_wall"
PREVIEW = "camera.nuvoled_wall_preview"
UPRIGHT = [RED, GREEN, BLUE, YELLOW]


async def act(hass, action, **data):
    await call(hass, f"led_wall.{action}", PLAYER, **data)


async def fill(hass, color, **data):
    """Show one colour, as content or as a notification."""
    await act(hass, "draw", payload=[], background=color, **data)


async def play(hass, media, **data):
    media = {"media_content_id": str(media), "media_content_type": "video"}
    await call(hass, "media_player.play_media", PLAYER, **media, **data)


async def stays(sim, expected, seconds=0.3):
    """Wait for a picture, and see that nothing replaces it."""
    await sees(sim, expected)
    for _ in range(10):
        await asyncio.sleep(seconds / 10)
        assert near(corners(sim.visible), expected)


async def sees(sim, expected, tolerance=12):
    """Wait until the wall's quarters have these four colours, or all this one."""
    await until(lambda: near(corners(sim.visible), expected, tolerance))
