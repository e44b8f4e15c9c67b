"""A WLED board as a pixel wall."""

import asyncio
import logging
from contextlib import suppress
from enum import Enum, auto
from typing import Any, override

from ...base.errors import DeviceError
from ...base.tasks import Tasks
from ..ddp.colors import Colors
from ..ddp.output import Output
from ..ddp.sender import Sender
from ..display import Display, Frame, Size
from ..placement import Placement
from .api import REPLY_TIMEOUT, Api
from .codec import Settings, Status, problems

_LOGGER = logging.getLogger(__name__)

CHECK_INTERVAL = 5.0
RETRY_DELAY = 1.0
_MISSES = 2
"""After this many failed checks in a row, the wall is unavailable."""
_CHECKS_PER_SETTINGS = 3
"""The settings are a large reply for a small board, and seldom change."""
_LEAVE_TIME = 2 * REPLY_TIMEOUT
"""Enough for a slow board to be read and then switched."""
_MATRIX = "LED matrix"
_STRIP = "LED strip"
_GUESSED_SIZE = (16, 16)
"""For a board whose size was never kept, until it answers."""


class _Mode(Enum):
    IDLE = auto()
    """The LEDs are WLED's."""
    LIT = auto()
    OFF = auto()
    """We stream black and also switch WLED off, so that it stays dark when the stream ends."""


def _size_of(shape: Size | Placement) -> Size:
    if isinstance(shape, Placement):
        return shape.size
    return shape


class WledWall(Display):
    """Streams over DDP. One task does all HTTP: it reads the board, then makes it fit the mode."""

    manufacturer = "WLED"

    def __init__(
        self, api: Api, *, mac: str, ddp_port: int, frame_rate: int, placement: Placement | None
    ) -> None:
        """`placement` arranges the LEDs, as long as the board is a strip of that length."""
        self.frame_interval = 1 / frame_rate
        self.address = api.location
        self._api = api
        self._mac = mac
        self._ddp_port = ddp_port
        self._placement = placement
        self._tasks = Tasks()
        self._check_now = asyncio.Event()
        self._mode: _Mode | None = None
        self._picture: tuple[Frame, int] | None = None
        self._streamed = False
        """WLED may be in live mode because of us."""
        self._was_off = False
        self._status: Status | None = None
        self._settings: Settings | None = None
        self._started = False
        self._checks = 0
        self._misses = 0
        if placement:
            self._lay_out(placement, _STRIP)
        else:
            self._lay_out(_GUESSED_SIZE, _MATRIX)

    @override
    async def start(self) -> None:
        self._recall_shape()
        await self._try_check()
        if self.fault and self.fault.key == "wled_other_board":
            raise self.fault
        self._started = True
        self._tasks.start(self._watch())

    def _lay_out(self, shape: Size | Placement, model: str) -> None:
        """Prepare a stream of this shape. It sends nothing until a check gives it an address."""
        self._shape = shape
        self.size = _size_of(shape)
        self.model = model
        self._output = Output(shape, Colors())
        self._sender = Sender([self._output], 1 / self.frame_interval)

    def _recall_shape(self) -> None:
        """Assume that the board is as it was when it last answered."""
        if "size" not in self.kept:
            return
        width, height = self.kept["size"]
        model = self.kept["model"]
        if model == _STRIP and self._placement and self._placement.size == (width, height):
            self._lay_out(self._placement, model)
        else:
            self._lay_out((width, height), model)

    def _follow_shape(self, status: Status) -> None:
        """Keep the board's size. Adopt it while starting, and later ask to be replaced."""
        shape: Size | Placement = (status.leds, 1)
        model = _STRIP
        if status.matrix:
            shape = status.matrix
            model = _MATRIX
        elif self._placement and self._arranged == status.leds:
            shape = self._placement
        self._keep(size=list(_size_of(shape)), model=model)
        if not self._started:
            self._lay_out(shape, model)
        elif (shape, model) != (self._shape, self.model):
            self.resized = True
            self._changed()

    @override
    async def stop(self) -> None:
        await self._tasks.stop()
        mode, self._mode = self._mode, None
        if mode is None:
            return
        try:
            if mode is _Mode.OFF or self._streamed or self._switched_off:
                with suppress(DeviceError, TimeoutError):
                    async with asyncio.timeout(_LEAVE_TIME):
                        await self._leave(dark=mode is _Mode.OFF)
        finally:
            await self._sender.stop()

    @override
    async def show(self, frame: Frame, level: int) -> None:
        self._picture, self._streamed = (frame, level), True
        try:
            await self._send()
        finally:
            # After the frame, so that a stream that is started anew has this picture.
            self._enter(_Mode.LIT if level else _Mode.OFF)

    @override
    async def idle(self, black: Frame, level: int) -> None:
        self._picture = None
        if self._sender.sending:
            await self._sender.stop()
        self._enter(_Mode.IDLE)

    @override
    def diagnostics(self) -> dict[str, Any]:
        status = self._status
        return {
            "version": status and status.version,
            "leds": status and status.leds,
            "matrix": status and status.matrix,
            "own_gamma": self._settings and self._settings.own_gamma,
            "mode": self._mode and self._mode.name,
            "switched_off": self._switched_off,
            "frames_sent": self._output.frames_sent,
            "frames_failed": self._output.frames_failed,
            "send_error": self._output.error,
        }

    @property
    def _arranged(self) -> int | None:
        return len(self._placement.pixels) if self._placement else None

    @property
    def _switched_off(self) -> bool:
        """Return whether it was we who switched WLED off. Only then do we switch it on."""
        return bool(self.kept.get("switched_off"))

    def _keep(self, **values: object) -> None:
        kept = {**self.kept, **values}
        if kept != self.kept:
            self.kept = kept
            self._changed()

    def _enter(self, mode: _Mode) -> None:
        if mode is not self._mode:
            self._mode = mode
            self._was_off |= mode is _Mode.OFF
            self._check_now.set()

    async def _send(self) -> None:
        """Send the picture, or black while the wall is unavailable and can't be switched off."""
        if self._picture:
            frame, level = self._picture
            await self._sender.show(frame, level if self.available else 0)

    async def _set_fault(self, fault: DeviceError | None) -> None:
        was_available = self.available
        self._report(fault)
        if self.available != was_available:
            await self._send()

    async def _watch(self) -> None:
        while True:
            delay = CHECK_INTERVAL
            if 0 < self._misses < _MISSES:
                delay = RETRY_DELAY
            with suppress(TimeoutError):
                async with asyncio.timeout(delay):
                    await self._check_now.wait()
            self._check_now.clear()
            await self._try_check()

    async def _try_check(self) -> None:
        """Check the board, and report whether it is available."""
        settings_due = bool(self._misses) or self._checks % _CHECKS_PER_SETTINGS == 0
        self._checks += 1
        try:
            await self._check(settings=settings_due)
        except DeviceError as err:
            _LOGGER.debug("Checking WLED failed: %s", err.key)
            self._misses += 1
            # The stream goes on. Without it, a board that only fails to answer would light up.
            if self._misses >= _MISSES or not self.available:
                await self._set_fault(err)
        else:
            self._misses = 0
            await self._set_fault(None)

    async def _read_status(self) -> Status:
        status = await self._api.status()
        if status.mac != self._mac:
            self._output.address = None
            raise DeviceError("wled_other_board")
        return status

    async def _check(self, *, settings: bool) -> None:
        self._status = status = await self._read_status()
        await self._fit_mode(status)
        self._follow_shape(status)
        if self.resized:
            return
        if settings or self._settings is None:
            self._output.address = await self._api.address(status), self._ddp_port
            self._settings = await self._api.settings()
        if self._output.colors != (colors := self._settings.colors):
            self._output.colors = colors
            await self._send()
        found = problems(status, self._settings, self._arranged)
        if found != self.problems:
            self.problems = found
            self._changed()

    async def _fit_mode(self, status: Status) -> None:
        if self._mode is _Mode.OFF:
            await self._switch_off(status)
        elif self._mode is _Mode.LIT and self._picture:
            if status.on:
                self._keep(switched_off=False)
            elif self._was_off:
                # Switched off in mid-stream, WLED stays dark until a new stream. Switching it on
                # would light it too, but would leave its effect on if the stream broke.
                await self._api.set_state({"live": False})
                await self._send()
            self._was_off = self._mode is not _Mode.LIT
        elif self._mode is _Mode.IDLE and not self._picture:
            await self._hand_back()

    async def _switch_off(self, status: Status) -> None:
        if status.on:
            # Noted first: WLED may obey a request whose reply is lost.
            self._keep(switched_off=True)
            await self._api.set_state({"on": False, "tt": 0})

    async def _hand_back(self) -> None:
        if self._streamed or self._switched_off:
            await self._api.set_state(
                {"live": False} | ({"on": True} if self._switched_off else {})
            )
            self._streamed = self._sender.sending
            self._keep(switched_off=False)

    async def _leave(self, *, dark: bool) -> None:
        status = await self._read_status()
        if dark:
            # While black is still being sent, or the effect would come back in between.
            await self._switch_off(status)
        await self._sender.stop()
        if dark:
            await self._api.set_state({"live": False})
        else:
            await self._hand_back()
