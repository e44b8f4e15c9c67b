"""A NovaStar wall as a whole."""

from ..streams import Endpoint
from . import registers
from .cabinets import Cabinets
from .client import Client
from .codec import Target
from .dimmer import Dimmer
from .link import Link
from .topology import Topology


class Wall:
    """Everything behind one link, and what it last reported."""

    def __init__(self, endpoint: Endpoint, topology: Topology) -> None:
        self.topology = topology
        self.link = Link(endpoint)
        self.client = Client(self.link)
        self.cabinets = Cabinets(self.client, topology)
        self.dimmer = Dimmer(self.link, self.cabinets)
        self.illuminance: dict[Target, int | None] = {}

    async def poll(self) -> None:
        """Read everything, after connecting if need be."""
        if not self.link.is_open:
            await self.link.open()
        for sender in self.topology.senders:
            if sender.light_sensor:
                lux = await self.client.read(registers.LIGHT_SENSOR, sender.target)
                self.illuminance[sender.target] = lux
        await self.cabinets.poll(self.dimmer.restore)
        await self.dimmer.poll()
