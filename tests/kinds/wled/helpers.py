import asyncio
import time

from tests.helpers import RED, call, near, until

LIGHT = "light.wled_matrix_wall"
PLAYER = "media_player.wled_matrix_wall"
STATUS = "/json/si"
SETTINGS = "/json/cfg"
COMMANDS = "/json/state"


async def sees(sim, color):
    """Wait until the LEDs show this, and no fade is left that could take it away."""
    await until(lambda: not sim.board.fading and near(sim.board.light, color, 0))


async def is_left_dark(sim):
    """Wait until WLED is off, and no stream powers its LEDs."""
    await until(lambda: not (sim.board.on or sim.board.live or sim.board.powered))


async def checked(sim):
    """Wait until the client has asked for the board's status a few more times."""
    requests = sim.requests[STATUS]
    await until(lambda: sim.requests[STATUS] > requests + 3, 30)


async def stays(condition, seconds):
    """Check that a condition holds for a while."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        assert condition()
        await asyncio.sleep(0.01)


async def red(hass, sim):
    await call(hass, "light.turn_on", LIGHT, rgb_color=RED, brightness=255)
    await sees(sim, RED)
