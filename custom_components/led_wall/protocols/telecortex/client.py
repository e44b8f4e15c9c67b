"""A TeleCortex controller as a pixel wall."""

import asyncio
import math
from contextlib import suppress
from dataclasses import replace
from typing import Any, override

from ...base.errors import DeviceError, LinkError
from ...base.tasks import Tasks
from ...base.waiters import Waiters
from ..display import Display, Frame
from ..placement import Placement
from ..streams import SerialPort, port_name
from .codec import Code, Command
from .link import Board, GarbledError, Link
from .painter import Colors, Painter

HEARTBEAT = 2.0
RETRY_DELAY = 1.0
_LONGEST_RETRY = 4.0
"""With a failed attempt before it and a slow start after it, the picture is back within 15 s."""
_REPAINT_INTERVAL = 30.0
_MOST_FAILURES_IN_A_ROW = 5
_WIDE_WINDOW = 5
"""Lines sent in one batch. Each is followed by a query, and the firmware queues ten commands."""
_FIRST_NARROW_BATCHES = 50
"""How many lines are sent one at a time after the first error. Further errors double it."""


class TeleCortexWall(Display):
    """Keeps one controller's pixels equal to the newest frame."""

    manufacturer = "TeleCortex"
    frame_interval = 1 / 30

    def __init__(
        self, port: SerialPort, board: Board, placement: Placement, color_order: str
    ) -> None:
        self.board = board
        self.size = placement.size
        self.model = f"{sum(board.panels)} LEDs"
        self.address = port_name(port.device)
        self._port = port
        self._painter = Painter(board.panels, placement, color_order)
        self._tasks = Tasks()
        self._link: Link | None = None
        self._link_lock = asyncio.Lock()
        self._wanted: tuple[Frame, int] | None = None
        self._held: Colors | None = None
        """The colours that the controller is known to hold, or None if they are unknown."""
        self._held_at_last_rest: Colors | None = None
        self._paint_needed = asyncio.Event()
        self._waiters = Waiters()
        self._repaint_at = math.inf
        self._narrow_batches = self._errors = self._frames = 0

    @override
    async def start(self) -> None:
        tried = asyncio.Event()
        self._tasks.start(self._stay_connected(tried))
        await tried.wait()
        if (fault := self.fault) and fault.key == "other_board":
            await self.stop()
            raise fault

    @override
    async def stop(self) -> None:
        await self._tasks.stop()

    @override
    async def show(self, frame: Frame, level: int) -> None:
        self._wanted = (frame, level)
        self._paint_needed.set()
        if self._link:
            await self._waiters.wait()

    async def _stay_connected(self, tried: asyncio.Event) -> None:
        """Connect whenever there is no link. Set `tried` once the first attempt has an outcome."""
        delay = RETRY_DELAY
        while True:
            try:
                async with Link.open(self._port, self.exchanges, self._forget_pixels) as link:
                    self._check(await link.survey())
                    self._link = link
                    delay = RETRY_DELAY
                    self._report(None)
                    tried.set()
                    await self._serve(link)
            except DeviceError as err:
                self._report(err)
                # A board that is plugged in plays a bright rainbow until it hears from us.
                if err.key == "port_missing":
                    delay = RETRY_DELAY
            finally:
                self._link = None
                self._waiters.release_all()
            tried.set()
            await asyncio.sleep(delay)
            delay = min(2 * delay, _LONGEST_RETRY)

    def _check(self, found: Board) -> None:
        if found != self.board:
            leds = sum(found.panels)
            raise LinkError("other_board", found=found.id, leds=leds, expected=self.board.id)

    def _forget_pixels(self) -> None:
        self._held = self._held_at_last_rest = None
        self._paint_needed.set()

    async def _serve(self, link: Link) -> None:
        self._forget_pixels()
        failures = 0
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._paint_needed.wait(), HEARTBEAT)
            # The current firmware silently accepts a line that has lost its checksum. So send
            # changed pixels again once the picture is at rest, and all pixels from time to time.
            if at_rest := not self._paint_needed.is_set():
                self._held = self._held_at_last_rest
            if asyncio.get_running_loop().time() > self._repaint_at:
                self._held = None
            self._paint_needed.clear()
            batch = self._waiters.batch()
            async with self._link_lock:
                if link.restarted:
                    await link.synchronize()
                try:
                    await self._paint(link)
                except GarbledError as err:
                    self.exchanges.note_failure("picture", err)
                    if (failures := failures + 1) > _MOST_FAILURES_IN_A_ROW:
                        raise
                    self._narrow_batches = _FIRST_NARROW_BATCHES << min(self._errors, 10)
                    self._errors += 1
                    self._forget_pixels()
                    await link.synchronize()
                    continue
            failures = 0
            if at_rest:
                self._held_at_last_rest = self._held
            self._waiters.release(batch)

    async def _paint(self, link: Link) -> None:
        lines: list[bytes] = []
        if self._wanted:
            if (held := self._held) is None:
                self._repaint_at = asyncio.get_running_loop().time() + _REPAINT_INTERVAL
            colors, lines = await asyncio.to_thread(self._painter.paint, *self._wanted, held)
            # If the controller restarted while we were encoding, its colours must stay unknown.
            if self._held is held:
                self._held = colors
        changed = bool(lines)
        while lines:
            # USB has flow control, but a plain UART loses bytes. After an error, send single lines.
            window = 1 if self._narrow_batches else _WIDE_WINDOW
            self._narrow_batches = max(self._narrow_batches - 1, 0)
            await self._run(link, lines[:window])
            del lines[:window]
        # Show the frame only after every line has succeeded, so that a damaged one never shows.
        if changed:
            await link.show(sum(self.board.panels))
        await self._run(link, [])
        self._frames += changed

    async def _run(self, link: Link, lines: list[bytes]) -> None:
        board_id, failures = await link.exchange(lines)
        if failures:
            raise GarbledError("telecortex_garbled")
        if board_id != self.board.id:
            self._check(replace(self.board, id=await link.read_id()))

    async def set_id(self, board_id: int) -> None:
        """Give the controller an ID, and store it in its EEPROM."""
        async with self._link_lock:
            if (link := self._link) is None:
                raise LinkError("telecortex_silent")
            try:
                if await link.run(Command(Code.SET_ID, number=board_id)) != board_id:
                    raise GarbledError("telecortex_garbled")
                await link.run(Command(Code.SAVE_SETTINGS))
                if await link.run(Command(Code.LOAD_SETTINGS)) != board_id:
                    raise GarbledError("telecortex_garbled")
            except DeviceError:
                # Restore the old ID, or we would take it for another board until its next restart.
                with suppress(DeviceError):
                    await link.synchronize()
                    await link.run(Command(Code.SET_ID, number=self.board.id))
                raise
            self.board = replace(self.board, id=board_id)

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "baud_rate": self._port.baud_rate,
            "frames_sent": self._frames,
            "errors": self._errors,
            "one_line_at_a_time": self._narrow_batches > 0,
        }
