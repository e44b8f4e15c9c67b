"""What a COEX controller knows: its screens, their cabinets, and itself."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

NORMAL, BLACK, FROZEN = range(3)
PATTERN_OFF = 1
SIDE = 128
CARD = 8
PORTS = 20
FULL_COUNTER = 65535
STEADY_BIT_ERRORS = (190, 189, 187)
"""What the cabinets on three ports of a working wall had counted."""
WHITE_POINTS = (*range(1700, 6000, 100), 6504, 7627, *range(8200, 15001, 100))
"""The two odd ones were read from hardware. The others are invented."""


@dataclass
class Cabinet:
    """A cabinet. One that isn't online cuts off those behind it."""

    x: int
    y: int
    place: int
    bit_errors: int = 0
    """The counter of type 0."""
    other_bit_errors: int = 0
    """The counter of type 1."""
    output: int = 0
    id: int = 0
    online: bool = True
    on_backup: bool = False
    brightness: float = 1.0
    temperature: float = 38
    voltage: float = 4.3
    humidity: float = 0
    firmware: str = "4.6.6.68"
    pattern: int = PATTERN_OFF
    shows_number: bool = False

    def power_cycle(self) -> None:
        """Come back at full brightness."""
        self.brightness, self.pattern, self.shows_number = 1.0, PATTERN_OFF, False


@dataclass
class Source:
    """A video input."""

    id: int
    group: int
    name: str
    type: int
    signal: bool = True


@dataclass
class Preset:
    """A preset. It restores whatever isn't None."""

    name: str
    source: int | None = None
    brightness: float | None = None
    positions: Sequence[tuple[int, int]] | None = None


class Screen:
    """A screen with so many cabinets on each of its ports, in rows."""

    def __init__(self, ports: Sequence[int] = (3, 3), name: str = "Main") -> None:
        self.name = name
        self.id = ""
        self.canvas = 0
        self.origin = (-SIDE, 0)
        columns = max(*ports, math.isqrt(sum(ports)), 1)
        places = iter(range(sum(ports)))
        self.chains = [
            [
                Cabinet((n := next(places)) % columns * SIDE, n // columns * SIDE, place)
                for place in range(count)
            ]
            for count in ports
        ]
        for chain, count in zip(self.chains, itertools.cycle(STEADY_BIT_ERRORS)):
            for cabinet in chain:
                cabinet.bit_errors = count
        self.brightness = 1.0
        self.mode = NORMAL
        self.color_temperature = 6504
        self.gamma = 2.8
        self.working_mode = 1
        self.layers = {0: {1: 224}, 1: {65538: 224, 65537: 25}}
        """For each working mode, each layer's input group."""
        self.hidden_layers: set[int] = set()
        """Layers that are on no canvas, as the lowest one of a CX40 Pro was."""
        self.presets = [Preset("Day", 25, 1.0), Preset("Evening", 26, 0.3)]
        self.active_preset: int | None = None

    @property
    def cabinets(self) -> list[Cabinet]:
        """Return the configured cabinets."""
        return [cabinet for chain in self.chains for cabinet in chain]

    @property
    def connected(self) -> list[Cabinet]:
        """Return the cabinets that a cable reaches."""
        found = []
        for chain in self.chains:
            reached = True
            for cabinet in chain:
                reached &= cabinet.online
                if reached or (cabinet.online and cabinet.on_backup):
                    found.append(cabinet)
        return found

    @property
    def levels(self) -> set[int]:
        """Return the light that the cabinets give, from 0 to 255."""
        return {0 if self.mode == BLACK else round(c.brightness * 255) for c in self.cabinets}

    @property
    def main_layer(self) -> int:
        """Return the lowest layer that can be seen."""
        return min(self.layers[self.working_mode].keys() - self.hidden_layers)

    @property
    def source(self) -> int:
        """Return the input group of the main layer."""
        return self.layers[self.working_mode][self.main_layer]

    def set_brightness(self, ratio: float) -> None:
        """Set the brightness, as the knob does. Without cabinets, nothing happens."""
        for cabinet in self.connected:
            self.brightness = cabinet.brightness = ratio

    def load(self, number: int) -> None:
        """Load a preset. Numbers start at 1."""
        preset, self.active_preset = self.presets[number - 1], number
        if preset.source is not None:
            self.layers[self.working_mode][self.main_layer] = preset.source
        if preset.brightness is not None:
            self.set_brightness(preset.brightness)
        for cabinet, position in zip(self.cabinets, preset.positions or (), strict=False):
            cabinet.x, cabinet.y = position


@dataclass
class Wall:
    """A controller and its screens."""

    screens: list[Screen]
    mac: str = "54:b5:6c:00:00:01"
    serial_number: str = "SIMULATED00000000001"
    password: str = "73914682"  # noqa: S105
    model: str = "MX40 Pro"
    name: str = "Foyer"
    firmware: str = "V1.5.1"
    uptime: int = 3600
    board_temperature: float = 36
    board_voltage: float = 11.8
    fans: dict[str, int] = field(default_factory=lambda: {"Chassis Fan 1": 3700, "FPGA Fan": 2900})
    """Speeds by name. A fan that stands still reports a fault."""
    fan_name_key: str | None = "fanName"
    """A CX40 Pro has only `fanNameEn`, and the reference has no name at all."""
    card_status: int = 0
    """The health of the output card: 0 normal, 1 alarm, 2 fault."""
    supply_status: int = 0
    fibres: dict[int, bool] = field(default_factory=dict)
    """By output type, whether a fibre has a link. With any, the Ethernet ports show none."""
    backup_cables: dict[int, bool] = field(default_factory=dict)
    """By output ID, whether a port without cabinets has its backup cable plugged in."""
    flat_display_parameters: bool = False
    """Whether `displayparams` is the first screen's values alone, with no list and no ID."""
    reports_numbers: bool = True
    """Whether `mappingState` tells of the cabinets' numbers. Nobody knows if it does."""
    backup_code: int = 108
    locked_by: str = ""
    sources: list[Source] = field(
        default_factory=lambda: [
            Source(512, 25, "HDMI2.0 1", 3),
            Source(768, 26, "12G-SDI", 9, signal=False),
            Source(25856, 224, "internal-source", 224),
        ]
    )

    def wire(self) -> None:
        """Give the screens, ports and cabinets their IDs. Call it after changing the screens."""
        port, owner = 0, int(self.mac.replace(":", "")[-6:], 16)
        for number, screen in enumerate(self.screens):
            screen.id = screen.id or f"{{{number + 1:08x}-2222-4333-8444-555555555555}}"
            screen.canvas = CARD * 256 + number
            for chain in screen.chains:
                for cabinet in chain:
                    cabinet.output = (CARD + port // PORTS) * 256 + port % PORTS
                    cabinet.id = owner << 32 | cabinet.output << 16 | cabinet.place
                port += 1

    @property
    def cabinets(self) -> list[Cabinet]:
        """Return every screen's configured cabinets."""
        return [cabinet for screen in self.screens for cabinet in screen.cabinets]
