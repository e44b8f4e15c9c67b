"""Names and steps that the TeleCortex tests share."""

from tests.helpers import add_wall

LIGHT = "light.telecortex_wall"


def form(sim, **more):
    return {"device": str(sim.serial.path), **more}


async def add_telecortex(hass, sim, *later):
    return await add_wall(hass, "telecortex", form(sim), *later)
