"""Requests to a controller: their limits, the reply's envelope, and what each failure means."""

import asyncio
import errno
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from http import HTTPStatus

import aiohttp
from yarl import URL

from ...base.errors import DeviceError, LinkError
from ..controller import LockedError
from ..exchanges import ExchangeLog
from ..json_exchanges import JsonExchange, JsonExchanges
from .codec import LOCK_HOLDER, Page
from .fields import Json, at, text, whole

REPLY_TIMEOUT = 10.0
CONNECT_TIMEOUT = 4.0
PROBE_TIMEOUT = 2.0
"""After one page got no answer, how long to wait for another."""
STALLED_REST = 30.0
"""For how long a page that timed out isn't asked for, so that it doesn't hold up commands."""
LARGEST_REPLY = 16_000_000
LAG = 1.5
"""How long a write may take to show in a read. Hardware was seen to take up to a second."""
RECHECK = 0.1
_PARSED_IN_PLACE = 20_000
_SUCCESS = (0, 200)
_NOT_SUPPORTED = 6
_HARMLESS_KEYS = frozenset(
    ("message", "hwVersion", "swVersion", "firmware", "rvCardName", "fanName", "fanNameEn")
)


class Write(Enum):
    """All that we ever write. The paths beside these take VMP's lock and change presets."""

    BRIGHTNESS = "PUT", "screen/brightness"
    CABINET_BRIGHTNESS = "PUT", "device/cabinet/brightness"
    MODE = "PUT", "screen/output/displaymode"
    CANVAS_MODE = "PUT", "device/displaymode"
    COLOR_TEMPERATURE = "PUT", "screen/colortemperature"
    GAMMA = "PUT", "screen/gamma"
    PATTERN = "PUT", "device/cabinet/testpattern"
    NUMBERS = "PUT", "device/cabinet/mapping"
    INPUT = "PUT", "screen/layer/input"
    LOAD_PRESET = "POST", "preset/current/update"


class MissingError(DeviceError):
    """The controller doesn't have this path."""


class NoAnswerError(LinkError):
    """The controller took the connection, and gave no complete answer."""


@contextmanager
def optional() -> Iterator[None]:
    """Skip the rest of a block if a page fails. Only a failed link raises."""
    try:
        yield
    except LinkError:
        raise
    except DeviceError:
        return


def _unpack[T](page: Page[T], body: bytes) -> T:
    """Return a reply's data. Errors come with HTTP status 200, as a code or as no body at all."""
    if not body.strip():
        raise MissingError("coex_missing", path=page.path)
    try:
        reply = page.decode(body)
        code, message = whole(at(reply, "code")), text(at(reply, "message")) or ""
        if code in _SUCCESS:
            return page.parse(reply["data"] if page.parse is not _nothing else None)
    except ValueError, KeyError, RecursionError:
        code = None
    # Raised out here, so that it has no context: the parser's error holds the whole reply.
    if code is None:
        raise DeviceError("coex_bad_reply", path=page.path)
    if "locked" in message.lower():
        raise LockedError("coex_locked")
    if code == _NOT_SUPPORTED:
        raise MissingError("coex_missing", path=page.path)
    raise DeviceError("coex_refused", code=code, message=message)


def _nothing(_data: object) -> None:
    """Ignore the data of a reply to a write."""


async def _body(response: aiohttp.ClientResponse, path: str) -> bytes:
    if response.status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
        raise DeviceError("coex_login")
    if response.status == HTTPStatus.NOT_FOUND:
        raise MissingError("coex_missing", path=path)
    chunks, size = [], 0
    async for chunk in response.content.iter_any():
        if (size := size + len(chunk)) > LARGEST_REPLY:
            raise DeviceError("coex_reply_too_large", limit=LARGEST_REPLY // 1_000_000)
        chunks.append(chunk)
    if not size and response.status != HTTPStatus.OK:
        raise DeviceError("coex_bad_reply", path=path)
    return b"".join(chunks)


def now() -> float:
    """Return the event loop's time."""
    return asyncio.get_running_loop().time()


async def shows(done: Callable[[], Awaitable[bool]]) -> bool:
    """Wait for a write to show, and return whether it did. "Success" doesn't mean that it will."""
    deadline = now() + LAG
    while True:
        last_try = now() >= deadline
        if (shown := await done()) or last_try:
            return shown
        await asyncio.sleep(RECHECK)


class Api:
    """One controller's API. It keeps no connection between requests."""

    def __init__(
        self, session: aiohttp.ClientSession, host: str, port: int, exchanges: ExchangeLog
    ) -> None:
        self.exchanges = exchanges
        self._json_exchanges = JsonExchanges(exchanges, _HARMLESS_KEYS)
        self._session = session
        self._host = host
        self._port = port
        self._resting_until: dict[str, float] = {}

    async def get[T](self, page: Page[T]) -> T:
        """Read a page. If it alone gets no answer, the link hasn't failed."""
        began = now()
        if began >= self._resting_until.get(page.path, began):
            try:
                return await self._request("GET", page)
            except NoAnswerError:
                timed_out = now() - began >= REPLY_TIMEOUT
                if not await self._answers():
                    raise
            if timed_out:
                self._resting_until[page.path] = now() + STALLED_REST
        raise DeviceError("coex_bad_reply", path=page.path)

    async def _answers(self) -> bool:
        """Return whether the controller answers for its smallest page, if only that it lacks it."""
        try:
            async with asyncio.timeout(PROBE_TIMEOUT):
                await self._exchange("GET", LOCK_HOLDER.path, None)
        except LinkError, TimeoutError:
            return False
        except DeviceError:
            return True
        return True

    async def get_or[T, D](self, page: Page[T], default: D) -> T | D:
        """Read a page that the wall can be dimmed without. Only a failed link raises."""
        with optional():
            return await self.get(page)
        return default

    async def send(self, write: Write, body: Json) -> None:
        """Write, without waiting for the result to show."""
        method, path = write.value
        await self._request(method, Page(path, _nothing), body)

    async def change(self, write: Write, body: Json, done: Callable[[], Awaitable[bool]]) -> None:
        """Write something unless it is so already, and read it back."""
        if not await done():
            await self.send(write, body)
            if not await shows(done):
                raise DeviceError("not_obeyed")

    async def _request[T](self, method: str, page: Page[T], body: Json | None = None) -> T:
        reply = await self._exchange(method, page.path, body)
        try:
            if len(reply) <= _PARSED_IN_PLACE:
                return _unpack(page, reply)
            return await asyncio.to_thread(_unpack, page, reply)
        except LockedError:
            holder = ""
            if page is not LOCK_HOLDER:
                with suppress(DeviceError):
                    holder = await self._request("GET", LOCK_HOLDER)
            if holder:
                raise LockedError("coex_locked_by", holder=holder) from None
            raise

    async def _exchange(self, method: str, path: str, body: Json | None) -> bytes:
        with self._json_exchanges.noting(method, path, body) as exchange:
            exchange.reply = await self._send_request(exchange)
        return exchange.reply

    async def _send_request(self, exchange: JsonExchange) -> bytes:
        try:
            origin = URL.build(scheme="http", host=self._host, port=self._port)
            async with self._session.request(
                exchange.method,
                f"{origin}/api/v1/{exchange.path}",
                json=exchange.body,
                # The session is shared, so a connection that it kept would outlive the wall.
                headers={"Connection": "close"},
                allow_redirects=False,
                timeout=aiohttp.ClientTimeout(REPLY_TIMEOUT, sock_connect=CONNECT_TIMEOUT),
            ) as response:
                exchange.status = response.status
                return await _body(response, exchange.path)
        except ValueError, aiohttp.ClientConnectorDNSError:
            failure = LinkError("host_unknown")
        except aiohttp.ClientConnectorError as err:
            refused = err.errno == errno.ECONNREFUSED
            failure = LinkError("coex_standby") if refused else LinkError("cannot_connect")
        except aiohttp.ConnectionTimeoutError:
            failure = LinkError("cannot_connect")
        except aiohttp.ClientError, OSError:
            failure = NoAnswerError("coex_no_answer")
        raise failure
