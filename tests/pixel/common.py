"""Names and steps that the pixel wall tests share."""

from tests.common import BLUE, GREEN, RED, YELLOW, corners, near, until

LIGHT = "light.nuvoled_wall"
PREVIEW = "camera.nuvoled_wall_preview"
UPRIGHT = [RED, GREEN, BLUE, YELLOW]


async def sees(sim, expected, tolerance=12):
    """Wait until the wall's quarters have these four colours, or all this one."""
    await until(lambda: near(corners(sim.visible), expected, tolerance))
