"""What the log of exchanges says of PRON panels. Pixels and MAC addresses are hidden."""

from ..exchanges import Aliases, ExchangeLog
from . import codec
from .codec import Type

_BEFORE_MASTER = 12
"""Where the address begins in the message that names the master."""
_HEADER = 8


def note_sent(log: ExchangeLog, message: bytes, mac: bytes) -> None:
    """Keep a message, or of a frame, its header."""
    kind = message[0]
    size = len(message)
    if kind == Type.FRAME:
        message = message[: codec.FRAME_OVERHEAD]
    log.note(kind, _sent, message, size, mac)


def note_received(log: ExchangeLog, message: bytes, mac: bytes) -> None:
    """Keep a panel's message."""
    log.note(message[:1], _received, message, mac)


def _sent(aliases: Aliases, message: bytes, size: int, mac: bytes) -> str:
    kind = Type(message[0])
    shown = message.hex()
    if kind is Type.SET_MASTER:
        shown = message[:_BEFORE_MASTER].hex() + aliases.of(message[_BEFORE_MASTER:])
    panel = "all" if mac == codec.BROADCAST else aliases.of(mac)
    return f"> to {panel}: {kind.name} {shown}, {size} bytes"


def _received(aliases: Aliases, message: bytes, mac: bytes) -> str:
    # Only what we understand of the payload: nobody has defined the rest, so it may be anything.
    header = message[:_HEADER].hex()
    return f"< from {aliases.of(mac)}: {header} {codec.decode(message)}, {len(message)} bytes"
