"""One open serial port, on which commands are known to have run."""

import asyncio
import itertools
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from typing import override

from ...base.errors import DeviceError, LinkError
from ..streams import SerialPort, close_transport
from .codec import (
    LARGEST_NUMBER,
    Code,
    Command,
    Comment,
    Failure,
    Problem,
    Reply,
    ReplyParser,
    Resend,
    Value,
)

REPLY_TIMEOUT = 2.5
"""A controller that is starting, or playing its rainbow, reads its port once a second."""
_QUIET_TIME = 0.1
_SYNC_ATTEMPTS = 12
_MOST_WAITING = 256
_MOST_PANELS = 64
_ASK_ID = Command(Code.GET_ID).encode()


class GarbledError(DeviceError):
    """Bytes were lost or damaged, so it is unknown which commands ran."""


@dataclass(frozen=True, slots=True)
class Board:
    """A controller's ID, and the length of the panel in each slot. An unused slot has 0."""

    id: int
    panels: tuple[int, ...]


class Link(asyncio.Protocol):
    """Sends unnumbered lines. Both firmwares accept those, and their bugs don't affect them."""

    _transport: asyncio.Transport

    def __init__(self, baud_rate: int, on_restart: Callable[[], None]) -> None:
        self._byte_time = 10 / baud_rate
        self._on_restart = on_restart
        self._parser = ReplyParser()
        self._replies: asyncio.Queue[Reply] = asyncio.Queue(_MOST_WAITING)
        # Panel numbers for `synchronize`. A panel number equal to the slot count crashes the
        # firmware, and none of these becomes that number if its last digits are lost.
        self._tokens = itertools.cycle(range(9000, 10000))

    @classmethod
    @asynccontextmanager
    async def open(
        cls, port: SerialPort, on_restart: Callable[[], None] = lambda: None
    ) -> AsyncIterator[Link]:
        """Open a port. `on_restart` is called when the controller boots or the port vanishes."""
        link = cls(port.baud_rate, on_restart)
        link._transport = await port.open(link)
        try:
            yield link
        finally:
            await close_transport(link._transport)

    @override
    def data_received(self, data: bytes) -> None:
        for reply in self._parser.feed(data):
            if isinstance(reply, Comment) and reply.is_boot:
                self._on_restart()
            elif isinstance(reply, Value | Failure | Resend):
                with suppress(asyncio.QueueFull, asyncio.QueueShutDown):
                    self._replies.put_nowait(reply)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self._replies.shutdown(immediate=True)
        self._on_restart()

    def _send(self, data: bytes) -> asyncio.Timeout:
        """Send, and return the time that the answer may take."""
        if self._transport.is_closing():
            raise LinkError("port_missing")
        self._transport.write(data)
        return asyncio.timeout(len(data) * self._byte_time + REPLY_TIMEOUT)

    async def _next(self) -> Reply:
        try:
            return await self._replies.get()
        except asyncio.QueueShutDown:
            raise LinkError("port_missing") from None

    async def synchronize(self) -> int:
        """Discard any replies still under way, and return the number of panel slots.

        We write to a panel that doesn't exist. The error repeats that panel's number, which tells
        it apart from older replies.
        """
        silences = 0
        for token in itertools.islice(self._tokens, _SYNC_ATTEMPTS):
            try:
                # The newline ends any half line, which would otherwise wait for good.
                async with self._send(b"\n" + Command(Code.WRITE_RGB, token).encode()):
                    while not isinstance(reply := await self._next(), Resend):
                        bounds = reply.bounds if isinstance(reply, Failure) else None
                        if bounds and bounds[1] == token:
                            return min(bounds[0], _MOST_PANELS)
            except TimeoutError:
                if (silences := silences + 1) > 1:
                    break
            await asyncio.sleep(_QUIET_TIME)
            while not self._replies.empty():
                self._replies.get_nowait()
        raise LinkError("telecortex_silent")

    async def exchange(self, lines: Sequence[bytes]) -> tuple[int, list[Failure]]:
        """Send lines, and once they have run return the controller's ID and their errors.

        The firmware doesn't confirm success, so each line is followed by a query. If a newline is
        lost, one query goes unanswered.
        """
        failures, unanswered = [], len(lines) or 1
        with suppress(TimeoutError):
            async with self._send(_ASK_ID.join(lines) + _ASK_ID):
                while not isinstance(reply := await self._next(), Resend):
                    if isinstance(reply, Failure):
                        failures.append(reply)
                    elif isinstance(reply, Value) and not (unanswered := unanswered - 1):
                        return reply.value, failures
        raise GarbledError("telecortex_garbled")

    async def run(self, command: Command) -> int:
        """Run one command, or raise why it failed. Return the controller's ID."""
        board_id, failures = await self.exchange([command.encode()])
        for failure in failures:
            key = "command_lacking" if failure.code == Problem.COMMAND else "command_failed"
            raise DeviceError(key, command=command.code, error=f"E{failure.code:03}")
        return board_id

    async def survey(self) -> Board:
        """Learn the panels' lengths from the errors about offsets beyond them. No pixel changes."""
        with suppress(GarbledError):
            return await self._survey()
        return await self._survey()

    async def _survey(self) -> Board:
        slots = await self.synchronize()
        (board_id, _), panels = await self.exchange([]), []
        for slot in range(slots):
            _, failures = await self.exchange(
                [Command(Code.WRITE_RGB, slot, LARGEST_NUMBER).encode()]
            )
            match failures:
                case [Failure(code=Problem.NUMBER, bounds=(int(last), _))]:
                    panels.append(last + 1)
                case _:
                    raise GarbledError("telecortex_garbled")
        return Board(board_id, tuple(panels))
