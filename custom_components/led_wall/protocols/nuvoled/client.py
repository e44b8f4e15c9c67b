"""A NuvoLED wall, and the search for its modules."""

import asyncio
from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any, override

from ...base.errors import LinkError
from ...base.level import FULL
from ...base.tasks import Tasks
from ..display import Display, Frame
from ..exchanges import ExchangeLog
from ..presence import Presence
from ..tiles import Layout, Tile
from . import codec
from .network import Address, Network
from .sender import Dialect, Picture, Sender

SEARCH_TIME = 2.1
"""Covers two of the registrations that an unconfigured module sends each second."""
_SEARCH_CALLS = 3
_GATHER_TIME = 0.02
"""All modules answer a roll call at once, and one config serves them all."""
_REOPEN_INTERVAL = 2.0


async def find_modules(address: Address, exchanges: ExchangeLog) -> list[Tile]:
    """Return the modules that answer, ordered by id."""
    found: dict[str, Tile] = {}

    def note(message: codec.Registration | codec.ResendRequest) -> None:
        if isinstance(message, codec.Registration):
            found[message.module.id] = message.module

    network = await asyncio.to_thread(Network, address, exchanges)
    try:
        network.listen(note)
        for _ in range(_SEARCH_CALLS):
            await asyncio.to_thread(network.send, codec.register_again())
            await asyncio.sleep(SEARCH_TIME / _SEARCH_CALLS)
    except OSError as err:
        raise LinkError("adapter_failed", interface=address.interface, reason=err.strerror) from err
    finally:
        network.close()
    return [found[module_id] for module_id in sorted(found)]


def _thread_event() -> tuple[asyncio.Event, Callable[[], None]]:
    """Return an event, and a function that sets it from another thread."""
    loop, event = asyncio.get_running_loop(), asyncio.Event()

    def set_event() -> None:
        loop.call_soon_threadsafe(event.set)

    return event, set_event


class NuvoLedWall(Display):
    """The master of one network segment."""

    manufacturer = "NuvoLED"

    def __init__(
        self, address: Address, layout: Layout, dialect: Dialect, answering: Iterable[str]
    ) -> None:
        """`answering` are the modules known to answer. One entered by hand may never answer."""
        codec.config(layout, dialect.line_number)
        self.size = layout.size
        self.model = "{} \N{MULTIPLICATION SIGN} {}".format(*self.size)
        self.frame_interval = dialect.frame_interval(self.size)
        self.address = address.interface
        self._address = address
        self._layout = layout
        self._dialect = dialect
        self._ids = {tile.id for tile in layout.tiles}
        self._presence = Presence(self._ids & set(answering), self._roll_call, self._on_presence)
        self._tasks = Tasks()
        self._link: tuple[Network, Sender] | None = None
        self._picture: Picture | None = None
        self._answer: asyncio.Task[None] | None = None
        self._modules_present = False
        self._link_fault: LinkError | None = None
        """Why the last attempt to open the link failed."""

    @override
    async def start(self) -> None:
        await self._connect()
        self._tasks.start(self._stay_connected())
        self._tasks.start(self._presence.watch())
        await self._presence.check(attempts=1)

    @override
    async def stop(self) -> None:
        await self._tasks.stop()
        if self._picture and self._picture.numbers:
            await self.show(self._picture.frame * 0, FULL)
        await self._close()
        # Stop again: a registration may have started a task while the last frame went out.
        await self._tasks.stop()

    async def _open(self) -> None:
        """Open the sockets and send the config and the picture, or raise LinkError."""
        network = await asyncio.to_thread(Network, self._address, self.exchanges)
        sender = Sender(network, self._layout, self._dialect)
        sent, on_sent = _thread_event()
        sender.configure(on_sent)
        if self._picture:
            sender.show(self._picture)
        sender.start()
        network.listen(self._on_message)
        self._link = (network, sender)
        try:
            await sent.wait()
        except asyncio.CancelledError:
            await self._close()
            raise
        # Sockets open even on an adapter that is down. Only sending shows that the link works.
        if error := sender.error:
            await self._close()
            interface = self._address.interface
            raise LinkError("adapter_failed", interface=interface, reason=error.strerror) from error

    async def _close(self) -> None:
        link, self._link = self._link, None
        if link:
            network, sender = link
            sender.finish()
            try:
                await asyncio.to_thread(sender.join)
            finally:
                network.close()

    async def _stay_connected(self) -> None:
        while True:
            await asyncio.sleep(_REOPEN_INTERVAL)
            if not self._link or self._link[1].error:
                await self._connect()

    async def _connect(self) -> None:
        """Open new sockets. A replugged adapter needs them, even if it has the same name."""
        await self._close()
        try:
            await self._open()
        except LinkError as err:
            self._link_fault = err
        else:
            self._link_fault = None
            self._roll_call()
        self._on_presence(self._modules_present, self.missing)

    @override
    async def show(self, frame: Frame, level: int) -> None:
        await self._send(Picture(frame, level))

    @override
    async def identify(self, labels: Frame) -> None:
        # Send the labels too, for firmware that can't show its own module numbers.
        await self._send(Picture(labels, FULL, numbers=True))

    async def _send(self, picture: Picture) -> None:
        self._picture = picture
        if self._link:
            sent, on_sent = _thread_event()
            self._link[1].show(picture, on_sent)
            await sent.wait()

    def _roll_call(self) -> None:
        if not self._link:
            return
        self._link[1].roll_call()
        # A module that we can't hear may have lost its config and picture in a power cut.
        if self._ids - self._presence.answering:
            self._configure_soon()

    def _on_presence(self, anyone: bool, missing: tuple[str, ...]) -> None:  # noqa: FBT001
        self._modules_present = anyone
        fault = self._link_fault
        if fault is None and not anyone:
            fault = LinkError("wall_silent")
        self._report(fault, missing)

    def _on_message(self, message: codec.Registration | codec.ResendRequest) -> None:
        if isinstance(message, codec.ResendRequest):
            if self._link:
                self._link[1].resend(message)
            return
        if message.module.id in self._ids:
            self._presence.heard(message.module.id)
        self._configure_soon()

    def _configure_soon(self) -> None:
        if self._answer is None or self._answer.done():
            self._answer = self._tasks.start(self._configure())

    async def _configure(self) -> None:
        await asyncio.sleep(_GATHER_TIME)
        if self._link:
            self._link[1].configure()

    @override
    def diagnostics(self) -> dict[str, Any]:
        counters = self._link and {
            "segmenting": self._link[0].segmenting,
            "frames_sent": self._link[1].frames_sent,
            "packets_resent": self._link[1].packets_resent,
        }
        return {"dialect": asdict(self._dialect), "link": counters}
