"""What the log of exchanges says of a TeleCortex link. Pixels and the board's ID are hidden."""

import re

from ..exchanges import Aliases, ExchangeLog
from .codec import Code, Comment, Failure, Reply, Value

_CODE_LENGTH = 6
_PIXELS = re.compile(r"V(\S*) \*\d+")
_NEW_ID = re.compile(rf"(?<={Code.SET_ID} S)(\d+) \*\d+")


def note_sent(log: ExchangeLog, lines: bytes) -> None:
    """Keep the lines of one write."""
    log.note(lines[:_CODE_LENGTH], _sent, lines)


def note_reply(log: ExchangeLog, reply: Reply) -> None:
    """Keep a reply."""
    sort: object = type(reply)
    if isinstance(reply, Failure):
        sort = (sort, reply.code)
    elif isinstance(reply, Comment):
        sort = (sort, reply.is_boot)
    log.note(sort, _reply, reply)


def _sent(aliases: Aliases, lines: bytes) -> str:
    text = _PIXELS.sub(lambda found: f"V({len(found[1]) // 4} pixels)", lines.decode())
    text = _NEW_ID.sub(lambda found: aliases.of(int(found[1])), text)
    return "> " + " | ".join(text.strip().splitlines())


def _reply(aliases: Aliases, reply: Reply) -> str:
    # The firmware's own words are left out: they can repeat a line's pixels, or dump its EEPROM.
    if isinstance(reply, Value):
        return f"< S{aliases.of(reply.value)}"
    if isinstance(reply, Failure):
        return f"< E{reply.code:03}, maximum and given: {reply.bounds}"
    if isinstance(reply, Comment):
        return "< started" if reply.is_boot else f"< a comment of {len(reply.text)} characters"
    return f"< {reply}"
