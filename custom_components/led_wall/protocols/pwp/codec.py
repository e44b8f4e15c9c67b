"""PWP messages, without their Ethernet header. docs/pwp.md lists the readings that we chose."""

import struct
from dataclasses import dataclass
from enum import IntEnum

from ..display import Size

ETHERTYPE = 0x2342
BROADCAST = b"\xff" * 6

_VERSION = 23
_VERSIONS = (_VERSION, 0x23)
_HEADER = struct.Struct(">BBB5x")
_FRAME = struct.Struct(">BHH")
_SCAN = struct.Struct(">H3xHBB")
FRAME_OVERHEAD = _HEADER.size + _FRAME.size


class Type(IntEnum):
    """The first byte of a message."""

    SCAN = 0x00
    ECHO = 0x01
    SET_MASTER = 0x02
    FRAME = 0x03
    SCAN_REPLY = 0x80
    ECHO_REPLY = 0x81
    MASTER_REPLY = 0x82
    FRAME_REPLY = 0x83


class Plane(IntEnum):
    """What a frame's pixels are. Blue does come before green."""

    GREY = 0
    RED = 1
    BLUE = 2
    GREEN = 3


class Eye(IntEnum):
    """Which eye a frame is for."""

    BOTH = 0x00
    LEFT = 0x80
    RIGHT = 0xC0


@dataclass(frozen=True, slots=True)
class Description:
    """A panel's answer to a scan."""

    rgb: bool
    refresh_rate: int
    per_row: int
    subpanels: tuple[Size, ...]


@dataclass(frozen=True, slots=True)
class MasterReply:
    """Whether a panel drives the common interrupt line. A panel may send this unasked."""

    is_master: bool


@dataclass(frozen=True, slots=True)
class SignOfLife:
    """An echo reply, or a frame's acknowledgement, whose payload nobody has defined."""


type Reply = Description | MasterReply | SignOfLife


def decode(message: bytes) -> Reply | None:
    """Return a panel's reply, or None for anything else. Ethernet may have padded it."""
    if len(message) < _HEADER.size or message[1] not in _VERSIONS:
        return None
    kind, payload = message[0], message[_HEADER.size :]
    if kind == Type.FRAME_REPLY or (kind == Type.ECHO_REPLY and len(payload) >= 8):
        return SignOfLife()
    if kind == Type.MASTER_REPLY and len(payload) >= 4:
        return MasterReply(payload[3] == 1)
    if kind == Type.SCAN_REPLY and len(payload) >= _SCAN.size:
        flags, refresh_rate, count, per_row = _SCAN.unpack_from(payload)
        sides = payload[_SCAN.size :][: 2 * count]
        if count and per_row and len(sides) == 2 * count and all(sides):
            sizes = tuple(zip(sides[::2], sides[1::2], strict=True))
            return Description(bool(flags >> 15), refresh_rate, per_row, sizes)
    return None


def _message(kind: Type, payload: bytes, subpanel: int = 0) -> bytes:
    return _HEADER.pack(kind, _VERSION, subpanel) + payload


def scan() -> bytes:
    """Ask panels to describe themselves."""
    return _message(Type.SCAN, bytes(4))


def echo(echo_id: int) -> bytes:
    """Ask for a sign of life."""
    return _message(Type.ECHO, struct.pack(">4xI", echo_id % 2**32))


def set_master(mac: bytes) -> bytes:
    """Name the one panel that drives the interrupt line."""
    return _message(Type.SET_MASTER, bytes(4) + mac)


def frame(subpanel: int, kind: int, milliseconds: int, sequence: int, pixels: bytes) -> bytes:
    """Show one plane of one subpanel. `kind` is a Plane and an Eye."""
    return _message(
        Type.FRAME, _FRAME.pack(kind, milliseconds, sequence % 2**16) + pixels, subpanel
    )
