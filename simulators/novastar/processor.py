"""A controller that has inputs to choose from, and perhaps presets and a display mode."""

import asyncio
import struct
from collections.abc import Sequence
from dataclasses import dataclass

from .card import Blocks
from .sending_card import VX1000, SendingCard

VX6S = 0x6203
MCTRL_INPUT, MCTRL_SIGNALS = 0x02000023, 0x0200004D
LAYER_SOURCE, SOURCES = 0x13020012, 0x13010001
LOAD_PRESET, OVERWRITE_PRESET, DELETE_PRESET = 0x13510100, 0x13510102, 0x13510104
RESTART = 0x01000004


@dataclass(frozen=True)
class Family:
    """Where a family takes its commands. `modes` are the bytes for normal, freeze and black."""

    input: int
    display: int | None = None
    modes: bytes = b""
    preset: int | None = None
    mode_size: int = 1
    tells_nothing: bool = False


_MODES = ("normal", "freeze", "black")
_VX4S = Family(0x0220002D, 0x02200050, b"\0\1\2", 0x02200070)
_LAYERED = Family(LAYER_SOURCE, 0x13000004, b"\3\4\5", LOAD_PRESET, mode_size=2)
_PRO = Family(0x13020000, 0x02200050, b"\0\2\1", LOAD_PRESET, tells_nothing=True)
FAMILIES = {
    **dict.fromkeys((0x1101, 0x1107), Family(MCTRL_INPUT)),
    0x1103: Family(MCTRL_INPUT, 0x02200050, b"\0\1\2"),
    **dict.fromkeys((0x6106, 0x6107, 0x612A), _VX4S),
    **dict.fromkeys((0x6101, 0x6121), Family(0x02200022, 0x02200050, b"\0\1\2")),
    VX6S: Family(LAYER_SOURCE, 0x13000004, b"\3\4\5", LOAD_PRESET),
    **dict.fromkeys((0x6205, 0x620B, VX1000, 0x620E, 0x6211), _LAYERED),
    **dict.fromkeys(range(0x6229, 0x622D), _PRO),
}


@dataclass
class Preset:
    """What loading a preset does. Nobody knows whether a real one does any of it."""

    brightness: int | None = None
    delay: float = 0
    """Seconds from the answer until the cabinets change."""
    lights_wall: bool = False
    """It ends the cabinets' blackout and the processor's own black."""


class Processor(SendingCard):
    """Set `display` and `input` to do as someone at the front panel does."""

    def __init__(self, cabinets: Sequence[int] = (2, 0), *, model: int = VX1000) -> None:
        self.family = FAMILIES[model]
        super().__init__(cabinets, model=model)
        self.reads_back = not self.family.tells_nothing
        """If not, the display mode and the signals are missing registers, and give stale bytes."""
        self.obeys = True
        """If not, it acknowledges a command and does nothing."""
        self.input = b"\x58" if self.family.input == MCTRL_INPUT else b""
        """The bytes that were last written to the input register."""
        self.signals = {1}
        """The slots that have a signal, or on an MCTRL the bits."""
        self.presets: dict[int, Preset] = {}
        """By number, from 1. An empty slot changes nothing."""
        self.loaded: list[int] = []
        self.switcher_mode = False
        """A VX6s in this mode loads presets into its preview."""

    def power_cycle(self) -> None:
        """Come back showing the video."""
        super().power_cycle()
        self.display = "normal"
        """Or "freeze", "black" or "pattern"."""

    def readings(self) -> Blocks:
        """Return what the family can be asked, besides what every sending card can."""
        blocks, family = dict(super().readings()), self.family
        if not self.reads_back:
            return blocks
        if family.display:
            mode = dict(zip(_MODES, family.modes, strict=True)).get(self.display, 6)
            blocks[family.display] = bytes([mode]).ljust(family.mode_size, b"\0")
        if family.input == MCTRL_INPUT:
            blocks[MCTRL_INPUT] = self.input
            blocks[MCTRL_SIGNALS] = bytes([sum(1 << bit for bit in self.signals)])
        if family.input == LAYER_SOURCE:
            blocks[SOURCES] = b"".join(self._source(slot) for slot in range(8))
        return blocks

    def _source(self, slot: int) -> bytes:
        picture = (1, 1920, 1080, 16667) if slot in self.signals else (0, 0, 0, 0)
        return struct.pack("<3B3H23x", 0x90, 0, *picture)

    def write(self, address: int, data: bytes) -> None:
        """Carry out a command of this family. Another family's is acknowledged and ignored."""
        super().write(address, data)
        family = self.family
        if not self.obeys:
            return
        if address == family.input:
            self.input = data
        elif address == family.display and len(data) == family.mode_size:
            self.display = dict(zip(family.modes, _MODES, strict=True)).get(data[0], "pattern")
        elif address == family.preset and not self.switcher_mode:
            self._load(data[0] + 1)

    def _load(self, number: int) -> None:
        self.loaded.append(number)
        preset = self.presets.get(number, Preset())
        if preset.lights_wall:
            self.display = "normal"
        if preset.delay:
            asyncio.get_running_loop().call_later(preset.delay, self.apply_preset, preset)
        else:
            self.apply_preset(preset)

    def apply_preset(self, preset: Preset) -> None:
        """Send a preset's level to the cabinets."""
        for cabinet in self.cabinets:
            if preset.brightness is not None:
                cabinet.brightness = preset.brightness
            if preset.lights_wall:
                cabinet.blackout = False
