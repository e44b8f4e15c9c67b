"""What a kind supplies, in `<kind>/rig.py`, to be given the tests that every wall must pass."""

from abc import ABC, abstractmethod
from contextlib import nullcontext

from tests.helpers import BLACK, near, until


class Rig(ABC):
    """A small simulated wall of one kind."""

    title: str
    """The name that its entry gets."""
    secrets = ()
    """Addresses and serial numbers, which diagnostics must leave out."""
    answers = True
    """False if the hardware never replies, so that a cut link can't be noticed."""
    keeps_link = True
    """False if each request has a connection of its own."""
    address: str
    """Where the wall is, as its card and its alerts name it."""
    fault: str
    """The key of the error that explains a cut link."""
    part = None
    """The name of the part or cabinet that `connect_part` cuts off. None if none can be missed."""
    versions = (None,)
    """The simulator's firmware versions, oldest first. The shared tests run on each."""

    def __init__(self, folder, version=None):
        self.folder = folder
        self.version = version
        self.hass = self.sim = self.entry = None

    def network(self):
        """Return a context to run in. It is entered before Home Assistant starts a thread."""
        return nullcontext()

    @abstractmethod
    def simulator(self):
        """Return the simulator, an asynchronous context manager. It becomes `sim`."""

    @abstractmethod
    async def add(self):
        """Go through the config flow, and return the entry."""

    @abstractmethod
    def link(self, *, up):
        """Cut or restore the link."""

    def power_cycle(self):
        """Make the wall forget all that it was sent."""
        self.sim.power_cycle()

    def connect_part(self, *, up):
        """Cut off or restore `part`."""
        raise NotImplementedError

    @abstractmethod
    def harm(self):
        """Return what the simulator got that is malformed, dangerous or written to flash."""

    @property
    @abstractmethod
    def output(self):
        """The level of the wall's brightest part, from 0 to 255."""

    def entity(self, domain, name=""):
        return f"{domain}.{self.title} {name}".strip().lower().replace(" ", "_")

    @property
    def light(self):
        return self.entity("light")


class DisplayRig(Rig):
    """A pixel wall."""

    tolerance = 0
    """How far a value may be off, where a gamma curve loses precision."""

    @property
    def visible(self):
        """The frame on the wall, dimmed, with any gamma curve undone."""
        return self.sim.visible

    @property
    def output(self):
        return int(self.visible.max())

    @property
    def player(self):
        return self.entity("media_player")

    async def sees(self, expected):
        """Wait until the wall shows this frame, or this colour all over."""
        await until(lambda: near(self.visible, expected, self.tolerance))

    async def sees_nothing(self):
        """Wait until the wall is as it is when it is on with nothing to show."""
        await self.sees(BLACK)


class ControllerRig(Rig):
    """A controlled wall with one screen and two cabinets."""

    @abstractmethod
    def levels(self):
        """Return the cabinets' distinct levels, from 0 (also for a blackout) to 255."""

    @property
    def output(self):
        return max(self.levels())

    @abstractmethod
    def turn_knob(self, level):
        """Set every cabinet's level, as another tool does."""

    @abstractmethod
    def ignore_writes(self, *, ignore):
        """Have the controller acknowledge each write of the level, and do nothing."""

    @abstractmethod
    def heat_part(self, celsius):
        """Set the temperature of `part`."""
