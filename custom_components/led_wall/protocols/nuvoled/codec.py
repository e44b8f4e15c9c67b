"""NuvoLED control messages, in the dialect that working senders use."""

import re
import struct
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum

from ...base.errors import InputError
from ..tiles import Layout, Tile

PORT = 2000
UNIT = 16
"""Sizes and offsets travel in units of this many pixels, in one byte."""
LONGEST_SIDE = 255 * UNIT
MOST_MODULES = 255
LINE_NUMBER = 32
MAGIC = b"$$"

_COLOR_TYPE = 2
_SHORT_FORM_SIZES = {104: (128, 96), 125: (256, 192)}


class Type(IntEnum):
    """The third byte of a message. The two that write a module's flash are left out."""

    REGISTRATION = 15
    PICTURE = 20
    FRAME_FINISH = 30
    RESEND = 35
    SYNC = 100
    CONFIG = 120
    REGISTER_AGAIN = 130
    STATE = 140


class Mode(IntEnum):
    """What the modules show."""

    OFF = 0
    ON = 1
    NUMBERS = 2


@dataclass(frozen=True, slots=True)
class Registration:
    """A module announces itself."""

    module: Tile


@dataclass(frozen=True, slots=True)
class ResendRequest:
    """A module lacks these packets of a frame."""

    count: int
    packets: tuple[int, ...]


def decode(datagram: bytes) -> Registration | ResendRequest | None:
    """Return a module's message, or None for anything else."""
    if len(datagram) < 5 or not datagram.startswith(MAGIC):
        return None
    if datagram[2] == Type.RESEND and len(datagram) >= 5 + 2 * datagram[4]:
        return ResendRequest(datagram[3], struct.unpack_from(f">{datagram[4]}H", datagram, 5))
    if datagram[2] != Type.REGISTRATION:
        return None
    size = None
    if len(datagram) == 8:
        size = _SHORT_FORM_SIZES.get(datagram[7])
    elif len(datagram) >= 13 and datagram[11] and datagram[12]:
        size = (datagram[11] * UNIT, datagram[12] * UNIT)
    # The config has room for three of the id's four bytes, so those three are the id.
    return Registration(Tile(datagram[4:7].hex().upper(), *size)) if size else None


def checked_module(module: Tile) -> Tile:
    """Return a module as the protocol can address it, from what a user typed."""
    digits = re.sub(r"^0x|[\s:.-]", "", module.id.strip(), flags=re.IGNORECASE)
    if not re.fullmatch(r"[0-9a-fA-F]{1,12}", digits):
        raise InputError("module_id", id=module.id)
    if any(value % UNIT for value in (module.width, module.height, module.x, module.y)):
        raise InputError("module_grid", id=module.id)
    return replace(module, id=digits.upper().zfill(6)[-6:])


def _message(kind: Type, fields: Iterable[int]) -> bytes:
    return MAGIC + bytes((kind, *fields))


def config(layout: Layout, line_number: int) -> bytes:
    """Tell each module which part of the picture is its own."""
    width, height = layout.extent
    if max(width, height) > LONGEST_SIDE or len(layout.tiles) > MOST_MODULES:
        raise InputError("wall_too_large")
    fields = [_COLOR_TYPE, line_number, width // UNIT, height // UNIT, len(layout.tiles)]
    for tile in layout.tiles:
        id2, id1, id0 = bytes.fromhex(tile.id)
        fields += (id1, id0, id2)
        fields += (value // UNIT for value in (tile.width, tile.height, tile.x, tile.y))
    return _message(Type.CONFIG, fields)


def register_again() -> bytes:
    """Ask every module to announce itself."""
    return _message(Type.REGISTER_AGAIN, [0])


def state(mode: Mode, percent: int) -> bytes:
    """Switch and dim the modules."""
    return _message(Type.STATE, (mode, percent))


def sync(count: int) -> bytes:
    """Show the frame that was sent with this frame counter."""
    return _message(Type.SYNC, [count % 256])


def frame_finish(count: int, packets: int) -> bytes:
    """Say that a frame's packets have all been sent."""
    return _message(Type.FRAME_FINISH, (count, *packets.to_bytes(2), 0))
