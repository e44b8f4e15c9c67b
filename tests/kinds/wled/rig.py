import numpy as np

from simulators.wled import VERSIONS, Board, WledSimulator
from tests.helpers import add_wall, near, until
from tests.kinds.rig import DisplayRig


def wled_form(sim):
    return {"host": f"{sim.host}:{sim.port}", "advanced": {"ddp_port": sim.ddp_port}}


async def add_wled(hass, sim, *later):
    return await add_wall(hass, "wled", wled_form(sim), *later)


class WledRig(DisplayRig):
    secrets = ("127.", Board.mac, "c0:ff:ee")
    versions = tuple(VERSIONS)
    keeps_link = False
    fault = "wled_no_answer"

    @property
    def title(self):
        """Without an entry of its own, the rig stands for one that release 1.1 named."""
        if self.entry is None:
            return Board.name
        return f"{Board.name} wall"

    @property
    def address(self):
        return f"{self.sim.host}:{self.sim.port}"

    def simulator(self):
        return WledSimulator(Board(version=self.version))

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
        board = self.sim.board
        await until(lambda: not board.fading and near(board.light, expected, 0))

    async def sees_nothing(self):
        await until(lambda: not self.sim.board.live)

    def harm(self):
        return self.sim.hazards


RIG = WledRig
