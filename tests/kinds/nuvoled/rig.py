from simulators.nuvoled import Module, NuvoLedSimulator
from tests.helpers import add_nuvoled
from tests.kinds.rig import DisplayRig


class NuvoLedRig(DisplayRig):
    title = "NuvoLED wall"
    secrets = ("127.", "170A3")
    part = "170A32"
    address = "lo"
    fault = "wall_silent"

    def simulator(self):
        return NuvoLedSimulator(Module(0x170A31, 32, 32), Module(0x170A32, 32, 32), port=0)

    async def add(self):
        return await add_nuvoled(self.hass, self.sim)

    def link(self, *, up):
        for module in self.sim.modules:
            module.online = up

    def connect_part(self, *, up):
        self.sim.modules[1].online = up

    def harm(self):
        return self.sim.hazards + self.sim.errors


RIG = NuvoLedRig
