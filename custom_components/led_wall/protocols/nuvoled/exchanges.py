"""What the log of exchanges says of a NuvoLED wall. Pixels and the modules' ids are hidden."""

from ..exchanges import Aliases, ExchangeLog
from .codec import Type
from .picture import HEADER, PACKET

_ID_IN_REGISTRATION = slice(3, 7)
_LONGEST_REGISTRATION = 15
_FIRST_MODULE_IN_CONFIG = 8
_MODULE_SIZE = 7
_MOST_MODULES_SHOWN = 32


def note_sent(log: ExchangeLog, message: bytes | memoryview) -> None:
    """Keep a message, or of back-to-back picture packets, the first one's header."""
    kind = message[2]
    if kind == Type.PICTURE:
        log.note(kind, _picture, bytes(message[:HEADER]), len(message))
    elif kind == Type.CONFIG:
        log.note(kind, _config, bytes(message))
    else:
        log.note(kind, _control, bytes(message))


def note_received(log: ExchangeLog, datagram: bytes) -> None:
    """Keep a module's message."""
    log.note(datagram[:3], _received, datagram)


def _picture(_aliases: Aliases, header: bytes, size: int) -> str:
    return f"> PICTURE {header.hex()}, the first of {-(-size // PACKET)} packets"


def _control(_aliases: Aliases, message: bytes) -> str:
    return f"> {Type(message[2]).name} {message.hex()}"


def _config(aliases: Aliases, message: bytes) -> str:
    line = f"> CONFIG {message[:_FIRST_MODULE_IN_CONFIG].hex()}"
    for start in range(_FIRST_MODULE_IN_CONFIG, len(message), _MODULE_SIZE)[:_MOST_MODULES_SHOWN]:
        id1, id0, id2, *place = message[start : start + _MODULE_SIZE]
        line += f" {aliases.of(bytes((id2, id1, id0)))}{bytes(place).hex()}"
    return line


def _received(aliases: Aliases, datagram: bytes) -> str:
    if datagram[2:3] == bytes([Type.RESEND]):
        return f"< RESEND {datagram[:25].hex()}, {len(datagram)} bytes"
    if datagram[2:3] != bytes([Type.REGISTRATION]):
        return f"< {datagram[:3].hex()}, {len(datagram)} bytes"
    # The config names a module by the last three bytes of its id.
    module = aliases.of(datagram[_ID_IN_REGISTRATION][1:])
    rest = datagram[_ID_IN_REGISTRATION.stop : _LONGEST_REGISTRATION]
    return f"< REGISTRATION {datagram[:3].hex()}{module}{rest.hex()}, {len(datagram)} bytes"
