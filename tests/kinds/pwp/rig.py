from contextlib import contextmanager

from simulators.pwp import Panel, PwpSimulator
from tests.helpers import add_wall
from tests.kinds.rig import DisplayRig

from .namespace import namespace


class PwpRig(DisplayRig):
    title = "PRON wall"
    secrets = ("022342", "wall0")
    part = "022342000002"
    address = "wall0"
    fault = "adapter_failed"

    @contextmanager
    def network(self):
        with namespace() as self.ip:
            yield

    def simulator(self):
        return PwpSimulator(Panel(1, [(32, 16)]), Panel(2, [(32, 16)]), interface="panels0")

    async def add(self):
        return await add_wall(self.hass, "pwp", {"interface": "wall0"})

    def link(self, *, up):
        self.ip(f"link set wall0 {'up' if up else 'down'}")

    def connect_part(self, *, up):
        self.sim.panels[1].online = up

    def harm(self):
        return [error for panel in self.sim.panels for error in panel.errors]


RIG = PwpRig
