from simulators.ddp import DdpSimulator
from tests.helpers import add_wall
from tests.kinds.rig import DisplayRig


def form(sim, **changes):
    height, width, _ = sim.visible.shape
    return {"host": sim.host, "port": sim.port, "width": width, "height": height} | changes


class DdpRig(DisplayRig):
    title = "DDP wall"
    secrets = ("127.",)
    answers = False
    address = "127.0.0.1"

    def simulator(self):
        return DdpSimulator((48, 24), port=0)

    async def add(self):
        return await add_wall(self.hass, "ddp", form(self.sim))

    def link(self, *, up):
        self.sim.online = up

    def harm(self):
        return self.sim.errors


RIG = DdpRig
