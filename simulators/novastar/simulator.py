"""A chain of NovaStar devices behind a TCP port, a serial port or both."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from contextlib import AsyncExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Self

from simulators.link import Stream
from simulators.serial_port import SerialPort
from simulators.tcp_port import HOST, TcpPort

from .cabinet import SAVE as SAVE_CABINET, Cabinet
from .card import Card
from .frames import ALL, FUNCTION_CARD, ON_LINK, WRITE, Ack, Request, take_requests
from .function_card import FunctionCard
from .hazards import find_hazards
from .sending_card import (
    DEFAULT_PAYLOAD,
    EDID,
    EDID_SIZE,
    QUICK_LAYOUT,
    QUICK_LAYOUT_FIELDS,
    RENUMBER,
    SAVE as SAVE_SENDER,
    SendingCard,
)

ABSENT_DELAY = 0.8
SAVE_TIME = 11.0
LOG_SIZE = 20_000
# Half a request is forgotten after this long, as a client may have left in mid-write.
FRAME_TIMEOUT = 1.0
SPLIT_PAUSE = 0.001


class NovaStarSimulator:
    """`devices` are the cascaded sending cards, or one function card alone on the link.

    It listens on TCP, or on a pty if `serial_path` is given; give `port` too for both.
    """

    host = HOST

    def __init__(  # noqa: PLR0913
        self,
        *devices: SendingCard | FunctionCard,
        port: int | None = None,
        serial_path: Path | str | None = None,
        baud: int = 115200,
        line_rate: int | None = None,
        absent_delay: float = ABSENT_DELAY,
        save_time: float = SAVE_TIME,
    ) -> None:
        self.devices = list(devices) or [SendingCard()]
        self.absent_delay = absent_delay
        self.save_time = save_time

        self.echoes_broadcasts = False
        self.answers_all_senders = True
        self.needs_numbering = False
        self.reset_time = 0.0
        """Seconds until a factory reset is answered. A real one can take 60."""
        self.reset_answers = True
        self.reset_drops_link = False

        self.silent = False
        self.noise = b""
        self.split = 0
        self.reply_delay = 0.0
        self.late_replies: list[float] = []
        self.lose_replies = 0
        self.falsely_absent: Callable[[Request], bool] = lambda _request: False
        """Picks requests that miss a card that is there, and get ACK 01."""

        self.requests: deque[Request] = deque(maxlen=LOG_SIZE)
        self.hazards: list[str] = []
        self.flash_writes = 0
        self.timeouts = 0

        self.tcp: TcpPort | None = None
        self.serial: SerialPort | None = None
        if port is not None or serial_path is None:
            self.tcp = TcpPort(self._serve, port or 0, line_rate=line_rate)
        if serial_path is not None:
            self.serial = SerialPort(self._serve, serial_path, baud=baud, line_rate=line_rate)
        self._links = [link for link in (self.tcp, self.serial) if link]
        self._stack = AsyncExitStack()
        self._stale = bytearray()
        self._busy_until = 0.0
        self._numbered = False

    async def __aenter__(self) -> Self:
        async with AsyncExitStack() as stack:
            for link in self._links:
                await stack.enter_async_context(link)
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self._stack.aclose()

    @property
    def port(self) -> int | None:
        """The TCP port."""
        return self.tcp.port if self.tcp else None

    @property
    def senders(self) -> list[SendingCard]:
        """The sending cards, nearest first."""
        return [device for device in self.devices if isinstance(device, SendingCard)]

    @property
    def cabinets(self) -> list[Cabinet]:
        """Every cabinet, by sending card, port and place in the chain."""
        return [cabinet for sender in self.senders for cabinet in sender.cabinets]

    @property
    def writes(self) -> list[Request]:
        """The writes among the logged requests."""
        return [request for request in self.requests if request.is_write]

    @property
    def saving(self) -> bool:
        """Whether a save to flash is still under way."""
        return time.monotonic() < self._busy_until

    def add_bit_errors(self, first: Cabinet, errors: int) -> None:
        """Spoil data on the cable into a cabinet. It and every cabinet behind it count that."""
        chain = next(chain for sender in self.senders for chain in sender.ports if first in chain)
        for cabinet in chain[chain.index(first) :]:
            if cabinet.counting:
                cabinet.bit_errors += errors

    def unplug(self) -> None:
        """Close the link, and keep it from being opened until `plug`."""
        for link in self._links:
            link.unplug()

    def plug(self) -> None:
        """Offer the link again at the same address."""
        for link in self._links:
            link.plug()

    def drop_link(self) -> None:
        """Close the link; the client can reopen it at once."""
        self.unplug()
        self.plug()

    def power_cycle(self, *, link: bool = True) -> None:
        """Return the controllers and the cabinets to their stored values, and drop the link."""
        for card in (*self.devices, *self.cabinets):
            card.power_cycle()
        self._numbered = False
        self._busy_until = 0.0
        if link:
            self.drop_link()

    async def _serve(self, stream: Stream) -> None:
        buffer = bytearray()
        while True:
            idle_since = time.monotonic()
            if not (data := await stream.read()):
                return
            if time.monotonic() - idle_since > FRAME_TIMEOUT:
                buffer.clear()
            buffer += data
            for request in take_requests(buffer):
                self.requests.append(request)
                resets = self._factory_resets()
                reply = await self._answer(request)
                if self._factory_resets() > resets:
                    await self._await_reset(stream, request)
                    if self.reset_drops_link:
                        self.drop_link()
                        return
                    if not self.reset_answers:
                        continue
                if reply:
                    await self._send(stream, reply)

    def _factory_resets(self) -> int:
        return sum(sender.factory_resets for sender in self.senders)

    async def _await_reset(self, stream: Stream, request: Request) -> None:
        if self.reset_time:
            with suppress(TimeoutError):
                async with asyncio.timeout(self.reset_time):
                    while await stream.read():
                        self._report(request, "traffic during a factory reset")
                    self._report(request, "link closed during a factory reset")

    async def _send(self, stream: Stream, reply: bytes) -> None:
        if self.lose_replies:
            self.lose_replies -= 1
            return
        if delay := self.late_replies.pop(0) if self.late_replies else self.reply_delay:
            await asyncio.sleep(delay)
        reply = self.noise + reply
        size = self.split or len(reply)
        for start in range(0, len(reply), size):
            if start:
                await asyncio.sleep(SPLIT_PAUSE)
            await stream.write(reply[start : start + size])

    async def _answer(self, request: Request) -> bytes | None:
        if self.saving:
            self._report(request, "traffic during a save")
            return None
        if self.silent or not (devices := self._addressed(request)):
            return None
        if self._invalid(request, devices[0]):
            return request.reply(Ack.INVALID)
        senders = [device for device in devices if isinstance(device, SendingCard)]
        for sender in senders:
            sender.follow_light_sensor()
        cards: list[Card] = [*devices]
        if request.device_type != ON_LINK:
            cards = [card for sender in senders for card in sender.reached_by(request)]

        ack = Ack.OK if request.intact else Ack.BAD_CHECKSUM
        if request.intact:
            for hazard in find_hazards(request, cards):
                self._report(request, hazard)
            absent = not cards and not (request.is_write and request.is_broadcast)
            if absent or self.falsely_absent(request):
                cards = []
                ack = Ack.TIMEOUT
                self.timeouts += 1
                await asyncio.sleep(self.absent_delay)
        if request.is_write:
            return self._write(request, cards, ack)
        return self._read(request, cards[0] if cards else None, ack)

    def _addressed(self, request: Request) -> list[SendingCard | FunctionCard]:
        live: list[SendingCard | FunctionCard] = []
        for device in self.devices:
            if not device.online:
                break
            live.append(device)
        if request.destination == ALL:
            return live
        if request.destination and self.needs_numbering and not self._numbered:
            return []
        return live[request.destination : request.destination + 1]

    def _invalid(self, request: Request, device: Card) -> bool:
        limit = device.max_payload if isinstance(device, SendingCard) else DEFAULT_PAYLOAD
        if request.length > limit:
            self._report(request, f"payload over the limit of {limit} bytes")
        return request.length > limit or request.code > WRITE or request.device_type > FUNCTION_CARD

    def _read(self, request: Request, card: Card | None, ack: Ack) -> bytes:
        if isinstance(card, SendingCard) and card.garbles_reads:
            if request.touches(EDID, EDID_SIZE):
                return b"\x00\xff"
            if 0 < request.address - QUICK_LAYOUT < QUICK_LAYOUT_FIELDS.size:
                return request.reply(ack, card.layout[QUICK_LAYOUT], length=request.length)
        # The reply buffer is never cleared: an absent card or register leaves old bytes in it.
        data = self._stale[: request.length].ljust(request.length, b"\0")
        if card:
            card.read_into(data, request.address)
        self._stale[: request.length] = data
        return request.reply(ack, bytes(data))

    def _write(self, request: Request, cards: list[Card], ack: Ack) -> bytes | None:
        if ack is Ack.OK:
            self._apply(request, cards)
        if request.destination == ALL:
            renumbers = request.device_type == ON_LINK and request.address == RENUMBER
            self._numbered |= renumbers
            if renumbers or not self.answers_all_senders:
                return None
        if request.is_broadcast and not self.echoes_broadcasts:
            request = replace(request, port=0, board=0)
        return request.reply(ack)

    def _apply(self, request: Request, cards: list[Card]) -> None:
        before = sum(card.flash_writes for card in cards)
        for card in cards:
            if request.touches(SAVE_CABINET if isinstance(card, Cabinet) else SAVE_SENDER):
                card.save()
                self._busy_until = time.monotonic() + self.save_time
            card.write(request.address, request.data)
        self.flash_writes += sum(card.flash_writes for card in cards) > before

    def _report(self, request: Request, hazard: str) -> None:
        if len(self.hazards) < LOG_SIZE:
            self.hazards.append(f"{hazard} (0x{request.address:08X}, {request.length} bytes)")
