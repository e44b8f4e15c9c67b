from simulators.novastar import FunctionCard, NovaStarSimulator, SendingCard
from tests.helpers import add_novastar
from tests.kinds.rig import ControllerRig

from .helpers import set_all


class NovaStarRig(ControllerRig):
    title = "NovaStar wall"
    secrets = (NovaStarSimulator.host,)
    part = "1-1-2"
    fault = "cannot_connect"

    @property
    def address(self):
        return f"{self.sim.host}:{self.sim.port}"

    def simulator(self):
        sender = SendingCard([2])
        sender.function_cards[0] = [FunctionCard({})]
        return NovaStarSimulator(sender, absent_delay=0.01)

    async def add(self):
        return await add_novastar(self.hass, self.sim)

    def link(self, *, up):
        (self.sim.plug if up else self.sim.unplug)()

    def connect_part(self, *, up):
        self.sim.cabinets[1].online = up

    def harm(self):
        return self.sim.hazards or self.sim.flash_writes

    def levels(self):
        return {0 if cabinet.blackout else cabinet.brightness for cabinet in self.sim.cabinets}

    def turn_knob(self, level):
        set_all(self.sim, level)

    def ignore_writes(self, *, ignore):
        for cabinet in self.sim.cabinets:
            cabinet.ignores_broadcasts = ignore

    def heat_part(self, celsius):
        self.sim.cabinets[1].temperature = celsius


RIG = NovaStarRig
