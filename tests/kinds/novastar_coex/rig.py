from simulators.coex import CoexSimulator, Screen, wall
from tests.helpers import add_wall
from tests.kinds.rig import ControllerRig

LAG = 0.02


async def add_coex(hass, sim, *later):
    return await add_wall(hass, "novastar_coex", {"host": sim.host, "port": sim.port}, *later)


class CoexRig(ControllerRig):
    title = "Foyer"
    secrets = (
        CoexSimulator.host,
        wall.Wall.mac,
        wall.Wall.serial_number,
        wall.Wall.password,
        "4429185024",
    )
    part = "8-1-2"
    keeps_link = False
    fault = "coex_standby"

    @property
    def address(self):
        return f"{self.sim.host}:{self.sim.port}"

    def simulator(self):
        return CoexSimulator(Screen([2]), lag=LAG)

    async def add(self):
        return await add_coex(self.hass, self.sim)

    def link(self, *, up):
        (self.sim.plug if up else self.sim.unplug)()

    def connect_part(self, *, up):
        self.sim.cabinets[1].online = up

    def harm(self):
        return self.sim.hazards

    def levels(self):
        return self.sim.screens[0].levels

    def turn_knob(self, level):
        self.sim.screens[0].set_brightness(level / 255)

    def ignore_writes(self, *, ignore):
        self.sim.ignores_writes = ignore

    def heat_part(self, celsius):
        self.sim.cabinets[1].temperature = celsius


RIG = CoexRig
