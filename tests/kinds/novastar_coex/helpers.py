from tests.kinds.novastar.helpers import poll

LIGHT = "light.foyer"
LOST = "binary_sensor.foyer_cabinet_lost"
VMP = "192.0.2.7"


async def polls(hass, count):
    for _ in range(count):
        await poll(hass)


def written(sim):
    """Return the last part of each write's path."""
    return [write.path.rpartition("/")[2] for write in sim.writes]
