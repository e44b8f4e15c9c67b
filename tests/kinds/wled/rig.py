import numpy as np

from simulators.wled import Board, WledSimulator
from tests.helpers import add_wall, near, until
from tests.kinds.rig import DisplayRig


def wled_form(sim):
    return {"host": f"{sim.host}:{sim.port}", "advanced": {"ddp_port": sim.ddp_port}}


async def add_wled(hass, sim, *later):
    return await add_wall(hass, "wled", wled_form(sim), *later)


class WledRig(DisplayRig):
    title = Board.name
    secrets = ("127.", Board.mac, "c0:ff:ee")
    keeps_link = False
    fault = "wled_no_answer"

    @property
    def address(self):
        return f"{self.sim.host}:{self.sim.port}"

    def simulator(self):
        return WledSimulator()

    async def add(self):
        return await add_wled(self.hass, self.sim)

    def link(self, *, up):
        (self.sim.plug if up else self.sim.unplug)()

    @property
    def output(self):
        return int(self.sim.board.light.max())

    async def sees(self, expected):
        """A picture has gamma. A plain colour is given as its light, which the level scales."""
        if np.ndim(expected) > 1:
            expected = (255 * (expected / 255) ** 2.2).round()
        await until(lambda: near(self.sim.board.light, expected, 0))

    async def sees_nothing(self):
        await until(lambda: not self.sim.board.live)

    def harm(self):
        return self.sim.hazards


RIG = WledRig
