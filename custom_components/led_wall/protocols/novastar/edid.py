"""An EDID 1.3 block that offers a video source exactly one mode."""

import math
import struct

from ...base.errors import InputError

# The reduced blanking of the vendor's own examples.
_H_BLANK, _H_FRONT, _H_SYNC = 160, 48, 32
_V_BLANK, _V_FRONT, _V_SYNC = 35, 3, 6
_SLOWEST_MHZ, _FASTEST_MHZ = 25, 165
"""The pixel clock of single-link DVI."""
_HIGHEST_KHZ = 255

_PREAMBLE = bytes.fromhex(
    "00ffffffffffff00"
    "39f6 0504 00000000 1017"  # NOV, product, no serial number, week 16 of 2013
    "0103 80"  # version 1.3, digital input
    "0000"  # no physical size
    "78 0e"  # gamma 2.2; RGB, sRGB, and the first timing is the preferred one
    "ee91a3544c99260f5054"  # sRGB's primaries and white
    "000000" + "0101" * 8  # no established or standard timings
)


def build_edid(width: int, height: int, hz: int) -> bytes:
    """Return the block, or raise InputError if a controller's input can't carry the mode."""
    line_rate = (height + _V_BLANK) * hz
    clock = (width + _H_BLANK) * line_rate
    if not _SLOWEST_MHZ <= clock / 1e6 <= _FASTEST_MHZ or line_rate > _HIGHEST_KHZ * 1000:
        raise InputError(
            "mode_unsupported", mhz=f"{clock / 1e6:.1f}", low=_SLOWEST_MHZ, high=_FASTEST_MHZ
        )
    timing = (
        struct.pack("<H", clock // 10_000)
        + _active_and_blank(width, _H_BLANK)
        + _active_and_blank(height, _V_BLANK)
        + bytes((_H_FRONT, _H_SYNC, _V_FRONT << 4 | _V_SYNC, 0))
        + bytes(5)  # no physical size, no border
        + b"\x1e"  # separate, positive syncs
    )
    khz = line_rate / 1000
    limits = (hz - 1, hz + 1, int(khz) - 1, min(int(khz) + 1, _HIGHEST_KHZ), math.ceil(clock / 1e7))
    block = (
        _PREAMBLE
        + timing
        + _descriptor(0xFC, b"NovaStar\n")
        + _descriptor(0xFD, bytes((*limits, 0)) + b"\n")
        + _descriptor(0x10, bytes(13))
        + b"\0"  # no extension blocks
    )
    return block + bytes([-sum(block) % 256])


def _active_and_blank(active: int, blank: int) -> bytes:
    return bytes((active & 0xFF, blank & 0xFF, active >> 8 << 4 | blank >> 8))


def _descriptor(tag: int, content: bytes) -> bytes:
    return bytes((0, 0, 0, tag, 0)) + content.ljust(13, b" ")
