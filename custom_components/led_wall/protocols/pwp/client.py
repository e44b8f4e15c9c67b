"""A wall of PRON panels, and the search for them."""

import asyncio
import itertools
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import Any, override

from ...base.errors import DeviceError, InputError, LinkError
from ...base.tasks import Tasks
from ...base.waiters import Waiters
from ..display import Display, Frame, dim
from ..exchanges import ExchangeLog
from ..presence import Presence
from ..tiles import Layout
from . import codec
from .codec import Eye
from .panel import Panel
from .port import Port

SEARCH_TIME = 1.5
_SEARCH_CALLS = 3
_FASTEST_RATE = 25
_STILL_AFTER = 1.0
"""A picture that hasn't changed for this many seconds counts as a still."""
_REPEAT_TIMES = (0.25, 1.0)
"""The shortest and longest time between repeats of a still. It is repeated because we don't know
what a panel shows once a frame's time is over. A large wall repeats less often, to save CPU."""
_REPEAT_RATE = 96
"""The Ethernet frames a second that repeats aim for, within those times."""
_SEND_AHEAD = 0.005
_GATHER_TIME = 0.05
"""How long to collect panels' claims to be master before choosing one."""
_LASTING_FAULTS = ("raw_socket_denied", "subpanel_too_large")
"""Waiting doesn't mend these."""

type Part = tuple[bytes, int, int, bytes]
"""A panel's address, a subpanel, a kind of frame, and its pixels."""


async def find_panels(interface: str, exchanges: ExchangeLog) -> list[Panel]:
    """Return the panels that answer, ordered by address."""
    found: dict[str, Panel] = {}

    def note(mac: str, reply: codec.Reply) -> None:
        if isinstance(reply, codec.Description):
            found[mac] = Panel.described(mac, reply)

    with closing(Port(interface, exchanges, note)) as port:
        for _ in range(_SEARCH_CALLS):
            port.send(codec.scan())
            await asyncio.sleep(SEARCH_TIME / _SEARCH_CALLS)
    for panel in found.values():
        panel.check_size(port.mtu)
    return [found[mac] for mac in sorted(found)]


class PwpWall(Display):
    """The client of one Ethernet segment."""

    manufacturer = "PRON-Wall"

    def __init__(
        self,
        interface: str,
        layout: Layout,
        panels: Sequence[Panel],
        color_order: str,
        *,
        stereo: bool,
    ) -> None:
        known = {panel.id: panel for panel in panels}
        self._placed = [(tile, known[tile.id]) for tile in layout.tiles]
        self.size = width, height = layout.size
        self.views = 2 if stereo else 1
        self.model = f"{width} \N{MULTIPLICATION SIGN} {height}"
        rates = (panel.refresh_rate or _FASTEST_RATE for _, panel in self._placed)
        self.frame_interval = 1 / min(*rates, _FASTEST_RATE)
        self.address = interface
        self._layout = layout
        self._color_order = color_order
        self._ids = {tile.id for tile in layout.tiles}
        self._presence = Presence(self._ids, self._roll_call, self._on_presence, self._on_silence)
        self._tasks = Tasks()
        self._port: Port | None = None
        self._parts: list[Part] = []
        self._waiters = Waiters()
        self._sequence = itertools.count()
        self._sending = asyncio.Lock()
        self._master: str | None = None
        self._claims: set[str] = set()
        self._running = False
        self._reopen_needed = False
        self._link_fault: DeviceError | None = None
        """Why the socket could not be opened, or the last echo could not be sent."""
        self._sent = self._replies = 0

    @override
    async def start(self) -> None:
        await self._connect()
        if self._link_fault and self._link_fault.key in _LASTING_FAULTS:
            raise self._link_fault
        self._running = True
        self._tasks.start(self._presence.watch())
        await self._presence.check(attempts=1)
        self._roll_call()
        self._tasks.start(self._keep_showing())

    @override
    async def stop(self) -> None:
        self._running = False
        self._waiters.release_all()
        # Take the lock, so that the socket isn't closed while a thread is sending on it.
        async with self._sending:
            self._close()
            await self._tasks.stop()

    def _open(self) -> None:
        self._port = port = Port(self.address, self.exchanges, self._on_reply)
        try:
            for _, panel in self._placed:
                panel.check_size(port.mtu)
        except InputError as err:
            self._close()
            raise DeviceError(err.key, **err.details) from None

    def _close(self) -> None:
        port, self._port = self._port, None
        if port:
            port.close()

    @override
    async def show(self, frame: Frame, level: int) -> None:
        self._parts = await asyncio.to_thread(self._split, frame, level)
        if self._running:
            await self._waiters.wait()

    def _split(self, frame: Frame, level: int) -> list[Part]:
        frame, width = dim(frame, level), self._layout.size[0]
        views = {Eye.LEFT: frame[:, :width], Eye.RIGHT: frame[:, -width:]}
        return [
            (bytes.fromhex(tile.id), subpanel, eye | plane, pixels)
            for eye, view in (views if self.views > 1 else {Eye.BOTH: frame}).items()
            for tile, panel in self._placed
            for subpanel, plane, pixels in panel.planes(
                self._layout.orient(view)[tile.y :, tile.x :], self._color_order
            )
        ]

    async def _keep_showing(self) -> None:
        """Send each picture just before the last one's time is over, so that none queues up."""
        now = asyncio.get_running_loop().time
        due = changed = now()
        while True:
            await asyncio.sleep(due - _SEND_AHEAD - now())
            batch = self._waiters.batch()
            changed = now() if batch else changed
            repeat = min(max(len(self._parts) / _REPEAT_RATE, _REPEAT_TIMES[0]), _REPEAT_TIMES[1])
            is_still = now() - changed > _STILL_AFTER
            milliseconds = round(1000 * max(self.frame_interval, is_still * repeat))
            due = max(due, now()) + milliseconds / 1000
            async with self._sending:
                try:
                    if self._port:
                        await asyncio.to_thread(self._send, self._port, self._parts, milliseconds)
                except LinkError:
                    # Keep the socket: it works again after a short break of the link.
                    self._reopen_needed = True
            self._waiters.release(batch)

    def _send(self, port: Port, parts: list[Part], milliseconds: int) -> None:
        sequence = next(self._sequence)
        for mac, subpanel, kind, pixels in parts:
            port.send(codec.frame(subpanel, kind, milliseconds, sequence, pixels), mac, wait=True)
        self._sent += len(parts)

    def _on_silence(self) -> None:
        # If the adapter was replaced, the old socket still sends by its name, but hears nothing.
        self._reopen_needed = True

    def _roll_call(self) -> None:
        if self._reopen_needed:
            self._tasks.start(self._connect())
        else:
            self._ask_panels()

    async def _connect(self) -> None:
        """Open a new socket. A replugged adapter needs one, even if it has the same name."""
        async with self._sending:
            self._close()
            try:
                self._open()
            except DeviceError as err:
                self._link_fault = err
            self._reopen_needed = self._port is None
        self._ask_panels()

    def _ask_panels(self) -> None:
        if not self._port:
            return
        try:
            self._port.send(codec.echo(self._sent))
        except LinkError as err:
            self._link_fault = err
            return
        self._link_fault = None
        # Panels that became master while we couldn't hear them won't say so again.
        if (present := self._ids - set(self.missing)) and self.available:
            master = self._master
            self._claim(master if master and master not in self.missing else min(present))

    def _on_presence(self, anyone: bool, missing: tuple[str, ...]) -> None:  # noqa: FBT001
        fault = None
        if not anyone:
            fault = self._link_fault or LinkError("wall_silent")
        self._report(fault, missing)

    def _on_reply(self, mac: str, reply: codec.Reply) -> None:
        if mac in self._ids:
            self._replies += 1
            self._presence.heard(mac)
        # A panel that was left out of the layout may still share the interrupt line.
        if reply == codec.MasterReply(is_master=True) and mac != self._master:
            self._claim(mac)

    def _claim(self, mac: str) -> None:
        if not self._claims:
            self._tasks.start(self._name_master())
        self._claims.add(mac)

    async def _name_master(self) -> None:
        """Choose a master from the panels that claim the role. The previous one may be gone."""
        await asyncio.sleep(_GATHER_TIME)
        self._master = min(self._claims)
        self._claims.clear()
        if self._port:
            with suppress(LinkError):
                self._port.send(codec.set_master(bytes.fromhex(self._master)))

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {"frames_sent": self._sent, "replies": self._replies, "failed": self._reopen_needed}
