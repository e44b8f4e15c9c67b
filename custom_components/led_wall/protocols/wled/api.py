"""Requests to WLED's JSON API."""

import asyncio
import json
import socket
from collections.abc import Callable, Mapping
from http import HTTPStatus
from ipaddress import IPv4Address

import aiohttp
from yarl import URL

from ...base.errors import DeviceError, InputError, LinkError
from ..exchanges import ExchangeLog
from ..json_exchanges import JsonExchange, JsonExchanges
from .codec import MALFORMED, Json, Settings, Status

HTTP_PORT = 80
REPLY_TIMEOUT = 4.0
_CONNECT_TIMEOUT = aiohttp.ClientTimeout(connect=3.0)
"""Shorter than REPLY_TIMEOUT, to tell a board that is gone from one that is busy."""
BUSY_WAIT = 0.25
_LARGEST_REPLY = 1_000_000
"""WLED builds a reply in a buffer of some tens of kilobytes."""
_HARMLESS_KEYS = frozenset(("ver", "release", "arch", "core", "brand", "product", "lm"))


class BusyError(LinkError):
    """The board is on the network, but its web server is slow or answers with status 503."""

    def __init__(self, *, refused: bool) -> None:
        super().__init__("wled_no_answer")
        self.refused = refused
        """It answered with 503. A request that got no answer may still be obeyed."""


def split_address(text: str) -> tuple[str, int]:
    """Return the host and the HTTP port of `host`, `host:port` or a URL."""
    text = text.strip()
    try:
        url = URL(text if "://" in text else f"http://{text}")
        host, port = url.host, url.explicit_port
    except ValueError:
        raise InputError("wled_address") from None
    # WLED takes DDP over IPv4 only.
    if not host or port == 0 or ":" in host or " " in host:
        raise InputError("wled_address")
    return host.lower(), port or HTTP_PORT


class Api:
    """One board's API. It keeps no connection between requests."""

    def __init__(
        self, session: aiohttp.ClientSession, host: str, port: int, exchanges: ExchangeLog
    ) -> None:
        self.exchanges = exchanges
        self._json_exchanges = JsonExchanges(exchanges, _HARMLESS_KEYS)
        self._session = session
        self._host = host
        self._port = port

    @property
    def location(self) -> str:
        """Return the host, with the port unless that is the usual one."""
        if self._port == HTTP_PORT:
            return self._host
        return f"{self._host}:{self._port}"

    async def status(self) -> Status:
        """Read the board's size and state."""
        return _parse(Status.parse, await self._request("si"))

    async def settings(self) -> Settings:
        """Read how the board treats a stream."""
        return _parse(Settings.parse, await self._request("cfg"))

    async def set_state(self, state: Mapping[str, Json]) -> None:
        """Switch the board, or end its live mode. Neither is written to flash."""
        await self._request("state", state)

    async def address(self, status: Status) -> str:
        """Return the IPv4 address to send pictures to."""
        try:
            async with asyncio.timeout(REPLY_TIMEOUT):
                records = await asyncio.get_running_loop().getaddrinfo(
                    self._host, None, family=socket.AF_INET
                )
            return str(records[0][4][0])
        except OSError:
            # The HTTP session may resolve a .local name that the system can't.
            try:
                return str(IPv4Address(status.ip))
            except ValueError:
                raise LinkError("host_unknown") from None

    async def _request(self, path: str, body: Json = None) -> bytes:
        refused = False
        try:
            async with asyncio.timeout(REPLY_TIMEOUT):
                while (reply := await self._exchange(path, body)) is None:
                    refused = True
                    await asyncio.sleep(BUSY_WAIT)
        except ValueError, aiohttp.ClientConnectorDNSError:
            raise LinkError("host_unknown") from None
        except aiohttp.ClientResponseError:
            raise DeviceError("wled_not_wled") from None
        except aiohttp.ConnectionTimeoutError:
            raise LinkError("wled_no_answer") from None
        except TimeoutError:
            raise BusyError(refused=refused) from None
        except aiohttp.ClientError, OSError:
            raise LinkError("wled_no_answer") from None
        return reply

    async def _exchange(self, path: str, body: Json) -> bytes | None:
        """Return the reply, or None if the board is busy."""
        method = "GET" if body is None else "POST"
        with self._json_exchanges.noting(method, f"/json/{path}", body) as exchange:
            await self._send_request(exchange)
        if exchange.status == HTTPStatus.SERVICE_UNAVAILABLE:
            return None
        if exchange.status != HTTPStatus.OK:
            raise DeviceError("wled_not_wled")
        return exchange.reply

    async def _send_request(self, exchange: JsonExchange) -> None:
        async with self._session.request(
            exchange.method,
            URL.build(scheme="http", host=self._host, port=self._port, path=exchange.path),
            json=exchange.body,
            # The session is shared, so a connection that it kept would outlive the wall.
            headers={"Connection": "close"},
            allow_redirects=False,
            timeout=_CONNECT_TIMEOUT,
        ) as response:
            exchange.status = response.status
            reply = bytearray()
            async for chunk in response.content.iter_any():
                reply += chunk
                if len(reply) > _LARGEST_REPLY:
                    raise DeviceError("wled_not_wled")
            exchange.reply = bytes(reply)


def _parse[T](parse: Callable[[Json], T], reply: bytes) -> T:
    try:
        # WLED cuts a long name off, even in the middle of a character.
        return parse(json.loads(reply.decode(errors="replace")))
    except MALFORMED:
        raise DeviceError("wled_not_wled") from None
