"""Notes the exchanges with a JSON API, and hides whatever in them may be private.

A real device's replies have keys that we have never seen. So every text is hidden unless its key
is known to be harmless, and a number is hidden if its key or its size suggests an identity.
"""

import json
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from .exchanges import Aliases, ExchangeLog

_LARGE_REPLY = 20_000
_LIST_START = 3
"""Of a long list, such as that of the cabinets, this many items and the last one are shown."""
_MOST_KEYS = 200
_DEEPEST = 12
_LONGEST_TEXT = 60
_LARGEST_PLAIN_NUMBER = 10**9
"""Above this are cabinets' serial numbers, and IP addresses as one number."""

_PLAIN_KEY = re.compile(r"(?!.*[0-9A-Fa-f]{8})[A-Za-z][A-Za-z0-9_-]{0,39}")
_PRIVATE_KEY = re.compile(
    r"(?i:pass|psk|pwd|secret|token|serial|ssid|latitude|longitude)"
    r"|^(?i:ip|lip|gw|sn|dns|mac|lt|ln|pin)$|[a-z](?:IP|Ip|SN|Sn|MAC|Mac)$"
)
_ADDRESS = re.compile(
    r"(?<![\w.])\d{1,3}(?:\.\d{1,3}){3}(?![\d.])|(?:[0-9a-f]{0,4}[:-]){3,}[0-9a-f]*|[0-9a-f]{10,}",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class JsonExchange:
    """One request, and what came of it."""

    method: str
    path: str
    body: object
    """What was sent. None for a read."""
    outcome: int | str
    """The HTTP status, or the key of the error."""
    reply: bytes
    seconds: float


class JsonExchanges:
    """One API's part of a log."""

    def __init__(self, log: ExchangeLog, harmless_keys: Collection[str]) -> None:
        """`harmless_keys` hold texts that say what a device is, but not whose or which."""
        self._log = log
        self._harmless_keys = harmless_keys

    def note(self, exchange: JsonExchange) -> None:
        """Keep an exchange."""
        # A short reply to a read is usually an error, which the good replies must not push out.
        size_class = len(exchange.reply).bit_length() // 2
        sort = (exchange.method, exchange.path, exchange.outcome)
        if len(exchange.reply) > _LARGE_REPLY:
            self._log.note_large(sort, self._describe, exchange)
        else:
            self._log.note((*sort, size_class), self._describe, exchange)

    def _describe(self, aliases: Aliases, exchange: JsonExchange) -> str:
        hider = _Hider(aliases, self._harmless_keys)
        line = f"> {exchange.method} {exchange.path}"
        if exchange.body is not None:
            line += f" {hider.text(exchange.body)}"
        time = f"({exchange.seconds * 1000:.0f} ms)"
        if isinstance(exchange.outcome, str):
            return f"{line} ! {exchange.outcome} {time}"
        line += f" < {exchange.outcome}, {len(exchange.reply)} bytes {time}"
        try:
            return f"{line} {hider.text(json.loads(exchange.reply.decode(errors='replace')))}"
        except ValueError, RecursionError:
            return f"{line} no JSON"


@dataclass(frozen=True, slots=True)
class _Hider:
    aliases: Aliases
    harmless_keys: Collection[str]

    def text(self, value: object) -> str:
        return json.dumps(self._value(value, "", 0), separators=(",", ":"))

    def _value(self, value: object, key: str, depth: int) -> object:
        if value is None or isinstance(value, bool) or value == "":
            return value
        if depth > _DEEPEST:
            return "..."
        if _PRIVATE_KEY.search(key) or _could_be_an_address(value):
            return self.aliases.of(str(value))
        if isinstance(value, dict):
            return self._object(value, depth)
        if isinstance(value, list | tuple):
            return self._list(value, key, depth)
        return self._scalar(value, key)

    def _list(self, items: Sequence[object], key: str, depth: int) -> list[object]:
        left_out = len(items) - _LIST_START - 1
        if left_out <= 0:
            return [self._value(item, key, depth + 1) for item in items]
        start = self._list(items[:_LIST_START], key, depth)
        return [*start, f"... {left_out} more", self._value(items[-1], key, depth + 1)]

    def _object(self, fields: dict[str, object], depth: int) -> dict[str, object]:
        shown = {}
        for key, value in list(fields.items())[:_MOST_KEYS]:
            name = key
            if not _PLAIN_KEY.fullmatch(key):
                name = self.aliases.of(key)
            shown[name] = self._value(value, key, depth + 1)
        return shown

    def _scalar(self, value: object, key: str) -> object:
        if isinstance(value, int | float) and abs(value) < _LARGEST_PLAIN_NUMBER:
            return value
        if isinstance(value, str) and key in self.harmless_keys:
            return _ADDRESS.sub(lambda found: self.aliases.of(found[0]), value)[:_LONGEST_TEXT]
        return self.aliases.of(str(value))


def _could_be_an_address(value: object) -> bool:
    """Return whether this is an IP or MAC address as a list of its bytes, as WLED writes them."""
    if not isinstance(value, list) or len(value) not in (4, 6):
        return False
    return all(isinstance(item, int) and 0 <= item <= 255 for item in value)
