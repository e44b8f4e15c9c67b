from simulators.telecortex import Firmware, TeleCortexSimulator
from tests.kinds.rig import DisplayRig

from .helpers import add_telecortex


class TeleCortexRig(DisplayRig):
    title = "TeleCortex wall"
    fault = "port_missing"

    @property
    def address(self):
        return str(self.sim.serial.path)

    @property
    def secrets(self):
        return [self.address]

    def simulator(self):
        return TeleCortexSimulator(self.folder / "tty", Firmware([16] * 4), columns=8)

    async def add(self):
        return await add_telecortex(self.hass, self.sim, {"shape": "grid"}, {"length": 8})

    def link(self, *, up):
        (self.sim.serial.plug if up else self.sim.serial.unplug)()

    def harm(self):
        return self.sim.firmware.hazards or self.sim.firmware.eeprom_writes


RIG = TeleCortexRig
