"""Notes the exchanges with a JSON API, and hides whatever in them may be private.

A real device's replies have keys that we have never seen. So every text is hidden unless its key
is known to be harmless, and a number is hidden if its key or its size suggests an identity.
"""

import asyncio
import json
import re
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from ..base.errors import LedWallError
from .exchanges import Aliases, ExchangeLog

_LARGE_REPLY = 20_000
_MOST_ITEMS = 64
_LONGEST_LIST = 4000
"""In characters. That is room for a controller's outputs or inputs."""
_LIST_START = 3
"""Of a longer list, such as that of the cabinets, this many items and the last one are shown."""
_MOST_KEYS = 200
_DEEPEST = 12
_LONGEST_TEXT = 60
_LARGEST_PLAIN_NUMBER = 10**9
"""Above this are cabinets' serial numbers, and IP addresses as one number."""

_PLAIN_KEY = re.compile(r"(?!.*[0-9A-Fa-f]{8})[A-Za-z][A-Za-z0-9_-]{0,39}")
_PRIVATE_KEY = re.compile(
    r"(?i:pass|psk|pwd|secret|token|serial|ssid|latitude|longitude|gateway|address)"
    r"|^(?i:ip|lip|gw|sn|dns|mac|lt|ln|pin)$|^ip[A-Zv_]|[a-z](?:IP|Ip|SN|Sn|MAC|Mac)$"
)
_VERSION_KEY = re.compile("firmware|version", re.IGNORECASE)
_ADDRESS = re.compile(
    r"(?<![\w.])\d{1,3}(?:\.\d{1,3}){3}(?![\d.])|(?:[0-9a-f]{0,4}[:-]){3,}[0-9a-f]*|[0-9a-f]{10,}",
    re.IGNORECASE,
)


@dataclass(slots=True)
class JsonExchange:
    """One request. Its sender fills in the status and the reply as they come."""

    method: str
    path: str
    body: object
    """What is sent. None for a read."""
    status: int | None = None
    reply: bytes = b""
    failure: str | None = None
    seconds: float = 0


class JsonExchanges:
    """One API's part of a log."""

    def __init__(self, log: ExchangeLog, harmless_keys: Collection[str]) -> None:
        """`harmless_keys` hold texts that say what a device is, but not whose or which."""
        self._log = log
        self._harmless_keys = harmless_keys

    @contextmanager
    def noting(self, method: str, path: str, body: object) -> Iterator[JsonExchange]:
        """Keep the exchange that is made in this block, however that ends."""
        exchange = JsonExchange(method, path, body)
        began = time.monotonic()
        try:
            yield exchange
        except LedWallError as err:
            exchange.failure = err.key
            raise
        except asyncio.CancelledError:
            exchange.failure = "given up"
            raise
        except Exception as err:
            # Only its type: the message may hold an address.
            exchange.failure = type(err).__name__
            raise
        finally:
            exchange.seconds = time.monotonic() - began
            self._note(exchange)

    def _note(self, exchange: JsonExchange) -> None:
        sort = (exchange.method, exchange.path, exchange.status, exchange.failure)
        if len(exchange.reply) > _LARGE_REPLY:
            self._log.note_large(sort, self._describe, exchange)
            return
        # A reply of an unusual size is usually an error, which the good ones must not push out.
        size_class = len(exchange.reply).bit_length()
        self._log.note((*sort, size_class), self._describe, exchange)

    def _describe(self, aliases: Aliases, exchange: JsonExchange) -> str:
        hider = _Hider(aliases, self._harmless_keys)
        parts = [f"> {exchange.method} {exchange.path}"]
        if exchange.body is not None:
            parts.append(hider.text(exchange.body))
        if exchange.status:
            parts.append(f"< {exchange.status}, {len(exchange.reply)} bytes")
        if exchange.failure:
            parts.append(f"! {exchange.failure}")
        parts.append(f"({exchange.seconds * 1000:.0f} ms)")
        if exchange.reply:
            try:
                parts.append(hider.text(json.loads(exchange.reply.decode(errors="replace"))))
            except ValueError, RecursionError:
                parts.append("no JSON")
        return " ".join(parts)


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
        count = len(items)
        if count > _MOST_ITEMS:
            items = [*items[:_LIST_START], items[-1]]
        shown = [self._value(item, key, depth + 1) for item in items]
        left_out = count - _LIST_START - 1
        if left_out <= 0 or (count <= _MOST_ITEMS and len(str(shown)) <= _LONGEST_LIST):
            return shown
        return [*shown[:_LIST_START], f"... {left_out} more", shown[-1]]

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
        if not isinstance(value, str) or key not in self.harmless_keys:
            return self.aliases.of(str(value))
        # A version such as 4.6.6.68 only looks like an address.
        if not _VERSION_KEY.search(key):
            value = _ADDRESS.sub(lambda found: self.aliases.of(found[0]), value)
        return value[:_LONGEST_TEXT]


def _could_be_an_address(value: object) -> bool:
    """Return whether this is an IP or MAC address as a list of its bytes, as WLED writes them."""
    if not isinstance(value, list) or len(value) not in (4, 6):
        return False
    return all(isinstance(item, int) and 0 <= item <= 255 for item in value)
