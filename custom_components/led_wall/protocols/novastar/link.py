"""One connection to a controller, with one request in flight."""

import asyncio
import heapq
import itertools
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import override

from ...base.errors import LinkError
from ..exchanges import ExchangeLog
from ..streams import Endpoint, close_transport
from .codec import Reply, ReplyParser, Request
from .exchanges import note_exchange, note_late_reply, note_noise

REPLY_TIMEOUT = 2.0
"""A controller takes up to 1.5 s to say that a card is absent."""


class Link:
    """Carries requests in turns. An urgent turn goes ahead of all that are waiting."""

    def __init__(self, endpoint: Endpoint, exchanges: ExchangeLog) -> None:
        self.on_lost: Callable[[Exception | None], None] | None = None
        """Called when the other side, or an unplugged cable, ends the connection.

        The argument is None if the other side closed it in good order.
        """
        self._endpoint = endpoint
        self._exchanges = exchanges
        self._connection: _Connection | None = None
        self._serials = itertools.cycle(range(256))
        self._tickets = itertools.count()
        self._waiting: list[tuple[bool, int, asyncio.Future[None]]] = []
        self._holder: object | None = None

    @property
    def is_open(self) -> bool:
        """Return whether requests can be sent."""
        return self._connection is not None and not self._connection.closed

    async def open(self) -> None:
        """Connect, in place of any earlier connection."""
        await self.close()
        connection = _Connection(self._lost, self._exchanges)
        try:
            connection.transport = await self._endpoint.open(connection)
        except LinkError as err:
            self._exchanges.note_failure("connect", err)
            raise
        self._connection = connection

    async def close(self) -> None:
        """Disconnect. A request in flight fails."""
        connection, self._connection = self._connection, None
        if connection:
            connection.fail()
            await close_transport(connection.transport)

    def abandon(self) -> None:
        """Give up on a connection that doesn't work, without waiting for it to close."""
        if self._connection and not self._connection.closed:
            self._connection.fail()
            self._connection.transport.abort()

    def _lost(self, error: Exception | None) -> None:
        if self._connection and self.on_lost:
            self.on_lost(error)

    @asynccontextmanager
    async def turn(self, *, urgent: bool) -> AsyncIterator[None]:
        """Keep the link for the calling task. Turns nest."""
        task = asyncio.current_task()
        if self._holder is task:
            yield
            return
        granted: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        heapq.heappush(self._waiting, (not urgent, next(self._tickets), granted))
        if self._holder is None:
            self._pass_on()
        try:
            await granted
            self._holder = task
            yield
        finally:
            if self._holder in (task, granted):
                self._pass_on()

    def _pass_on(self) -> None:
        self._holder = None
        while self._waiting and self._holder is None:
            *_, granted = heapq.heappop(self._waiting)
            if not granted.cancelled():
                granted.set_result(None)
                self._holder = granted

    async def exchange(self, request: Request, *, patience: float | None = None) -> Reply | None:
        """Send a request and return its reply, or None after silence.

        `patience` is the seconds to wait, for a request that takes longer than REPLY_TIMEOUT.
        """
        async with self.turn(urgent=False):
            if self._connection is None:
                raise LinkError("link_closed")
            return await self._connection.exchange(
                request, next(self._serials), patience or REPLY_TIMEOUT
            )


class _Connection(asyncio.Protocol):
    transport: asyncio.Transport

    def __init__(self, on_lost: Callable[[Exception | None], None], exchanges: ExchangeLog) -> None:
        self.closed = False
        self._on_lost = on_lost
        self._exchanges = exchanges
        self._bytes_in_flight = 0
        """How many bytes have come since the last request."""
        self._parser = ReplyParser()
        self._flight: tuple[Request, int, asyncio.Future[Reply | None]] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._idle = asyncio.Event()
        self._idle.set()

    async def exchange(self, request: Request, serial: int, patience: float) -> Reply | None:
        # The controller may still be working on a request whose caller was cancelled.
        await self._idle.wait()
        if self.closed:
            raise LinkError("link_closed")
        loop = asyncio.get_running_loop()
        answer: asyncio.Future[Reply | None] = loop.create_future()
        self._flight = (request, serial, answer)
        self._timer = loop.call_later(patience, self._land, None)
        self._idle.clear()
        self._bytes_in_flight = 0
        sent = loop.time()
        self.transport.write(request.encode(serial))
        reply = await answer
        note_exchange(self._exchanges, request, serial, reply, loop.time() - sent)
        if reply is None and self._bytes_in_flight:
            note_noise(self._exchanges, self._bytes_in_flight)
        if reply is None and self.closed:
            raise LinkError("link_closed")
        return reply

    def fail(self) -> None:
        self.closed = True
        self._land(None)

    def _land(self, reply: Reply | None) -> None:
        if self._flight and self._timer:
            self._timer.cancel()
            if not self._flight[2].cancelled():
                self._flight[2].set_result(reply)
            self._flight = None
            self._idle.set()

    @override
    def data_received(self, data: bytes) -> None:
        self._bytes_in_flight += len(data)
        for reply in self._parser.feed(data):
            if self._flight and reply.answers(*self._flight[:2]):
                self._land(reply)
            else:
                note_late_reply(self._exchanges, reply)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        if not self.closed:
            self._exchanges.note_failure("link", LinkError("link_closed"))
            self.fail()
            self._on_lost(exc)
