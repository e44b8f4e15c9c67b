"""The inputs, presets and display modes of each model of video processor.

One address can mean opposite things on two families, so a model that isn't here gets none of them.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from . import registers
from .registers import Register


class Mode(Enum):
    """What a processor does with its picture. This is apart from what the cabinets do with it."""

    NORMAL = auto()
    FREEZE = auto()
    BLACK = auto()
    PATTERN = auto()


@dataclass(frozen=True, slots=True)
class Menu[K]:
    """A register, and the values that may be written to it."""

    register: Register[bytes]
    values: Mapping[K, bytes]
    readable: bool = False
    to_all: bool = False
    """The vendor addresses the write to every sending card."""

    def find(self, data: bytes | None) -> K | None:
        """Return what a value that was read stands for."""
        return next((key for key, value in self.values.items() if value == data), None)


@dataclass(frozen=True, slots=True)
class Signals:
    """A register that says which inputs have a signal, and each input's place in it."""

    register: Register[bytes]
    places: Mapping[str, int]
    has_signal: Callable[[bytes, int], bool]


@dataclass(frozen=True, slots=True)
class Controls:
    """What a model offers."""

    inputs: Menu[str] | None = None
    presets: Menu[str] | None = None
    display: Menu[Mode] | None = None
    signals: Signals | None = None
    experimental: bool = False
    """No owner has confirmed these commands."""


def _menu(register: Register[bytes], codes: Mapping[str, int], before: bytes = b"") -> Menu[str]:
    return Menu(register, {name: before + bytes([code]) for name, code in codes.items()})


def _presets(register: Register[bytes], count: int) -> Menu[str]:
    return _menu(register, {f"Preset {index + 1}": index for index in range(count)})


def _display(register: Register[bytes], *, normal: int, freeze: int, black: int) -> Menu[Mode]:
    codes = {Mode.NORMAL: normal, Mode.FREEZE: freeze, Mode.BLACK: black}
    values = {mode: code.to_bytes(register.length, "little") for mode, code in codes.items()}
    return Menu(register, values, readable=True)


# Family A: MCTRL

_SIGNAL_BITS = {"SDI": 0b1, "HDMI": 0b10, "DVI": 0b11_1100, "DP": 0b100_0000}


def _mctrl(codes: Mapping[str, int], *, to_all: bool) -> Controls:
    bits = {name: _SIGNAL_BITS[name] for name in codes}
    return Controls(
        inputs=replace(_menu(registers.MCTRL_INPUT, codes), readable=True, to_all=to_all),
        signals=Signals(registers.MCTRL_SIGNALS, bits, lambda data, mask: bool(data[0] & mask)),
    )


# Family B: VX4S and NovaPro HD

_VX4S_DISPLAY = _display(registers.DISPLAY_MODE, normal=0, freeze=1, black=2)
_VX4S_SHARED = {"DVI": 0x10, "HDMI": 0xA0, "SDI": 0x40, "DP": 0x90}
_NOVAPRO_HD = Controls(
    inputs=_menu(
        registers.NOVAPRO_INPUT,
        {"SDI": 0x1A, "HDMI": 0x1B, "DVI": 0x1C, "VGA": 0x17, "DP": 0x1E, "CVBS": 0x02},
    ),
    display=_VX4S_DISPLAY,
)


def _vx4s(analogue: Mapping[str, int]) -> Controls:
    inputs = _menu(registers.VX4S_INPUT, {**_VX4S_SHARED, **analogue})
    return Controls(inputs, _presets(registers.VX4S_PRESET, 10), _VX4S_DISPLAY)


_VX4S = _vx4s({"VGA 1": 0x01, "VGA 2": 0x02, "CVBS 1": 0x71, "CVBS 2": 0x72})

# Family C: processors with layers

OWN_PATTERN = 6
"""The first byte of the display mode while one of the processor's test patterns shows."""
_MOSAIC = "Mosaic"


def _slot_has_signal(data: bytes, slot: int) -> bool:
    record = data[32 * slot :]
    return record[2] == 1 and any(record[3:5])


def _layered(*names: str | None, codes: bytes = bytes(8), presets: int = 10) -> Controls:
    """Return a model whose inputs are in these slots. Only the VX6s wants their codes."""
    slots = {name: slot for slot, name in enumerate(names) if name}
    connectors = {name: slot for name, slot in slots.items() if name != _MOSAIC}
    sources = {name: bytes([slot, 0, codes[slot]]) for name, slot in slots.items()}
    return Controls(
        Menu(registers.MAIN_LAYER_SOURCE, sources),
        _presets(registers.LOAD_PRESET, presets),
        _display(registers.LAYERED_DISPLAY_MODE, normal=3, freeze=4, black=5),
        Signals(registers.SOURCES, connectors, _slot_has_signal),
    )


_VX6S = replace(
    _layered(
        *("HDMI 1", "HDMI 2", "SDI 1", "SDI 2", "DVI 1", None, "DVI 2", "USB"),
        codes=bytes.fromhex("11 12 31 32 01 00 02 A0"),
        presets=16,
    ),
    display=_display(registers.VX6S_DISPLAY_MODE, normal=3, freeze=4, black=5),
)

# Family D: VX Pro


def _pro(hdmi_inputs: int, others: Mapping[str, int]) -> Controls:
    codes = {f"HDMI {number}": number for number in range(1, hdmi_inputs + 1)}
    display = _display(registers.DISPLAY_MODE, normal=0, black=1, freeze=2)
    return Controls(
        _menu(registers.PRO_LAYER_SOURCE, {**codes, **others}, before=b"\1"),
        _presets(registers.LOAD_PRESET, 256),
        replace(display, readable=False, to_all=True),
        experimental=True,
    )


_CONTROLS = {
    0x1101: _mctrl({"DVI": 0x58, "HDMI": 0x05}, to_all=False),
    0x1107: _mctrl({"SDI": 0x01, "HDMI": 0x05, "DVI": 0x58}, to_all=True),
    0x1103: replace(
        _mctrl({"DVI": 0x61, "HDMI": 0x05, "DP": 0x5F}, to_all=True), display=_VX4S_DISPLAY
    ),
    **dict.fromkeys((0x6106, 0x6107), _VX4S),
    0x612A: _vx4s({"VGA": 0x01, "CVBS": 0x71}),
    **dict.fromkeys((0x6101, 0x6121), _NOVAPRO_HD),
    0x6203: _VX6S,
    0x6205: _layered("DP", "HDMI", "SDI 1", "SDI 2", "DVI 1", "DVI 2", "DVI 3"),
    0x620B: _layered("HDMI", "SDI 1", "SDI 2", "DVI 1", "DVI 2", "DVI 3", "DVI 4", _MOSAIC),
    0x620C: _layered("HDMI 1", "HDMI 2", "DVI 1", "DVI 2", "SDI", "OPT 1", "OPT 2", _MOSAIC),
    0x620E: _layered("HDMI 1", "HDMI 2", "DVI", "SDI", "OPT 1", "OPT 2", _MOSAIC),
    0x6211: _layered("HDMI 1", "HDMI 2", "DVI", "SDI", "OPT 1"),
    **dict.fromkeys((0x6229, 0x622A, 0x622B), _pro(3, {"SDI": 0x09, "OPT": 0x0D, "USB": 0x0B})),
    0x622C: _pro(7, {"DP": 0x08, "SDI": 0x09, "OPT 1-1": 0x0D, "OPT 1-2": 0x0E, "USB": 0x0B}),
}


def controls(model_id: int) -> Controls:
    """Look a model up. An unknown one offers nothing."""
    return _CONTROLS.get(model_id, Controls())
