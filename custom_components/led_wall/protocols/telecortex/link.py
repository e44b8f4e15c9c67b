"""One open serial port, on which commands are known to have run."""

import asyncio
import itertools
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import override

from ...base.errors import DeviceError, LinkError
from ..exchanges import ExchangeLog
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
from .exchanges import note_reply, note_sent

REPLY_TIMEOUT = 2.5
"""A controller that is starting, or playing its rainbow, reads its port once a second."""
_QUIET_TIME = 0.1
_SYNC_ATTEMPTS = 12
_MOST_WAITING = 256
_MOST_PANELS = 64
_MOST_READINGS = 5
_LED_TIME = 30e-6
"""Seconds for each WS2812 LED in which an AVR hears nothing, while it shows a frame."""
_SHOW_MARGIN = 0.003
"""For the delays of a USB serial adapter, and of the firmware's loop."""
_ASK_ID = Command(Code.GET_ID).encode()
_SHOW = Command(Code.SHOW).encode()


class GarbledError(DeviceError):
    """Bytes were lost or damaged, so it is unknown which commands ran."""


@dataclass(frozen=True, slots=True)
class Board:
    """A controller's ID, and the length of the panel in each slot. An unused slot has 0."""

    id: int
    panels: tuple[int, ...]


async def _confirmed(read: Callable[[], Awaitable[int]]) -> int:
    """Read a number until it is the same twice in a row: replies have no checksum."""
    last = None
    for _ in range(_MOST_READINGS):
        if (number := await read()) == last:
            return number
        last = number
    raise GarbledError("telecortex_garbled")


class Link(asyncio.Protocol):
    """Sends unnumbered lines. Both firmwares accept those, and their bugs don't affect them."""

    _transport: asyncio.Transport

    def __init__(
        self, baud_rate: int, exchanges: ExchangeLog, on_restart: Callable[[], None]
    ) -> None:
        self.restarted = False
        """Whether the controller has booted since `synchronize`, and so plays its rainbow."""
        self._byte_time = 10 / baud_rate
        self._exchanges = exchanges
        self._on_restart = on_restart
        self._parser = ReplyParser()
        self._replies: asyncio.Queue[Reply] = asyncio.Queue(_MOST_WAITING)
        # Panel numbers for `synchronize`. A panel number equal to the slot count crashes the
        # firmware, and none of these becomes that number if its last digits are lost.
        self._tokens = itertools.cycle(range(9000, 10000))

    @classmethod
    @asynccontextmanager
    async def open(
        cls, port: SerialPort, exchanges: ExchangeLog, on_restart: Callable[[], None] = lambda: None
    ) -> AsyncIterator[Link]:
        """Open a port. `on_restart` is called when the controller boots or the port vanishes."""
        link = cls(port.baud_rate, exchanges, on_restart)
        link._transport = await port.open(link)
        try:
            yield link
        finally:
            await close_transport(link._transport)

    @override
    def data_received(self, data: bytes) -> None:
        for reply in self._parser.feed(data):
            note_reply(self._exchanges, reply)
            if isinstance(reply, Comment) and reply.is_boot:
                self.restarted = True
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
        note_sent(self._exchanges, data)
        return asyncio.timeout(len(data) * self._byte_time + REPLY_TIMEOUT)

    async def _next(self) -> Reply:
        try:
            return await self._replies.get()
        except asyncio.QueueShutDown:
            raise LinkError("port_missing") from None

    async def synchronize(self) -> int:
        """Discard any replies still under way, end the rainbow, and return the number of slots.

        We write to a panel that doesn't exist. The error repeats that panel's number, which tells
        it apart from older replies. Only a command that succeeds ends the rainbow, so a query
        follows. Until then the firmware seldom reads its port, and long lines overflow a UART.
        """
        silences = 0
        for token in itertools.islice(self._tokens, _SYNC_ATTEMPTS):
            try:
                if (slots := await self._probe_slots(token)) is not None:
                    self.restarted = False
                    await self._ask_id()
                    return slots
            except TimeoutError, GarbledError:
                if (silences := silences + 1) > 1:
                    break
            await asyncio.sleep(_QUIET_TIME)
            while not self._replies.empty():
                self._replies.get_nowait()
        raise LinkError("telecortex_silent")

    async def _probe_slots(self, token: int) -> int | None:
        """Return the number of panel slots, or None if the firmware dropped our line."""
        # The newline ends any half line, which would otherwise wait for good.
        async with self._send(b"\n" + Command(Code.WRITE_RGB, token).encode()):
            while not isinstance(reply := await self._next(), Resend):
                bounds = reply.bounds if isinstance(reply, Failure) else None
                if bounds and bounds[1] == token:
                    return min(bounds[0], _MOST_PANELS)
        return None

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

    async def show(self, leds: int) -> None:
        """Show what was written, and wait until the controller can hear again."""
        self._send(_SHOW)
        await asyncio.sleep(len(_SHOW) * self._byte_time + leds * _LED_TIME + _SHOW_MARGIN)

    async def read_id(self) -> int:
        """Return the controller's ID, safe from a damaged digit."""
        return await _confirmed(self._ask_id)

    async def _ask_id(self) -> int:
        board_id, _ = await self.exchange([])
        return board_id

    async def run(self, command: Command) -> int:
        """Run one command, or raise why it failed. Return the controller's ID."""
        _, failures = await self.exchange([command.encode()])
        for failure in failures:
            key = "command_lacking" if failure.code == Problem.COMMAND else "command_failed"
            raise DeviceError(key, command=command.code, error=f"E{failure.code:03}")
        return await self.read_id()

    async def survey(self) -> Board:
        """Learn the panels' lengths from the errors about offsets beyond them. No pixel changes."""
        with suppress(GarbledError):
            return await self._survey()
        return await self._survey()

    async def _survey(self) -> Board:
        # With a slot count that is too high, we would probe the panel that crashes the firmware.
        slots = await _confirmed(self.synchronize)
        panels = [await _confirmed(partial(self._probe_length, slot)) for slot in range(slots)]
        return Board(await self.read_id(), tuple(panels))

    async def _probe_length(self, slot: int) -> int:
        _, failures = await self.exchange([Command(Code.WRITE_RGB, slot, LARGEST_NUMBER).encode()])
        match failures:
            case [Failure(code=Problem.NUMBER, bounds=(int(last), _))]:
                return last + 1
            case _:
                raise GarbledError("telecortex_garbled")
