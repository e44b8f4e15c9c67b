"""A WLED board as a pixel wall."""

import asyncio
import logging
from contextlib import suppress
from typing import Any, override

from ...base.errors import DeviceError
from ...base.tasks import Tasks
from ...base.waiters import Waiters
from ..ddp.output import Output
from ..ddp.sender import Sender
from ..display import Display, Frame, Size
from ..exchanges import Aliases
from ..placement import Placement
from . import codec
from .api import REPLY_TIMEOUT, Api, BusyError
from .codec import Settings, Status
from .sharing import Mode, Sharing, Step

_LOGGER = logging.getLogger(__name__)

CHECK_INTERVAL = 5.0
RETRY_DELAY = 1.0
SETTINGS_RETRY = 30.0
"""How soon settings are read again that couldn't be read, or that the owner was asked to change."""
LONGEST_WAIT = 0.5
"""How long a picture or a command waits for a reading of WLED's switch."""
_FADE_WAIT = 0.3
"""Enough for the short fade that our commands start."""
_MISSES = 2
"""After this many failed checks in a row, the wall is unavailable."""
_LEAVE_TIME = 2 * REPLY_TIMEOUT
"""Enough for a slow board to be read and then switched."""
_MATRIX = "LED matrix"
_STRIP = "LED strip"
_GUESSED_SIZE = (16, 16)
"""For a board whose size was never kept, until it answers."""


def _now() -> float:
    return asyncio.get_running_loop().time()


def _size_of(shape: Size | Placement) -> Size:
    if isinstance(shape, Placement):
        return shape.size
    return shape


def _change(_aliases: Aliases, on: bool, restarted: bool) -> str:  # noqa: FBT001
    """Say in the log of exchanges what a status has shown, since later ones soon push it out."""
    return f"< that status is a change: on is {on}, restarted is {restarted}"


class WledWall(Display):
    """Streams over DDP. One task does all HTTP: it reads the board, and takes `Sharing`'s steps."""

    manufacturer = "WLED"

    def __init__(
        self, api: Api, *, mac: str, ddp_port: int, frame_rate: int, placement: Placement | None
    ) -> None:
        """`placement` arranges the LEDs, as long as the board is a strip of that length."""
        self.frame_interval = 1 / frame_rate
        self.address = api.location
        self.exchanges = api.exchanges
        self._api = api
        self._mac = mac
        self._ddp_port = ddp_port
        self._placement = placement
        self._tasks = Tasks()
        self._check_now = asyncio.Event()
        self._awaiting_reading = Waiters()
        self._sharing = Sharing()
        self._picture: tuple[Frame, int] | None = None
        self._holding_packets = False
        self._status: Status | None = None
        self._status_time = 0.0
        self._settings = Settings()
        self._settings_due: float | None = 0.0
        """Reading them can make the LEDs flash, so it takes a reason."""
        self._started = False
        self._stopped = False
        self._misses = 0
        if placement:
            self._lay_out(placement, _STRIP)
        else:
            self._lay_out(_GUESSED_SIZE, _MATRIX)

    @override
    async def start(self) -> None:
        self._recall_shape()
        self._sharing.we_switched_off = bool(self.kept.get("switched_off"))
        await self._try_check()
        self._started = True
        self._tasks.start(self._watch())

    @override
    async def stop(self) -> None:
        if self._stopped:
            return
        self._stopped = True
        await self._tasks.stop()
        self._awaiting_reading.release_all()
        self._picture = None
        sharing = self._sharing
        sharing.leave(may_idle=self.may_idle)
        try:
            if sharing.mode is Mode.OFF or sharing.next_step():
                with suppress(DeviceError, TimeoutError):
                    async with asyncio.timeout(_LEAVE_TIME):
                        await self._read_status()
                        await self._take_steps()
        finally:
            await self._sender.stop()

    @override
    def diagnostics(self) -> dict[str, Any]:
        status = self._status
        return {
            "version": status and status.version,
            "leds": status and status.leds,
            "matrix": status and status.matrix,
            "own_gamma": self._settings.own_gamma,
            "timeout": self._settings.timeout,
            "mode": self._sharing.mode.name,
            "switch_on": self._sharing.switch_on,
            "switched_off": self._sharing.we_switched_off,
            "frames_sent": self._output.frames_sent,
            "frames_failed": self._output.frames_failed,
            "send_error": self._output.error,
        }

    def _keep(self, **values: object) -> None:
        kept = {**self.kept, **values}
        if kept != self.kept:
            self.kept = kept
            self._changed()

    # The board's shape

    @property
    def _arranged(self) -> int | None:
        if self._placement is None:
            return None
        return len(self._placement.pixels)

    def _lay_out(self, shape: Size | Placement, model: str) -> None:
        """Prepare a stream of this shape. It sends nothing until a check gives it an address."""
        self._shape = shape
        self.size = _size_of(shape)
        self.model = model
        self._output = Output(shape, self._settings.colors)
        self._sender = Sender([self._output], self.exchanges, 1 / self.frame_interval)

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

    # The stream

    @override
    async def show(self, frame: Frame, level: int) -> None:
        if not level:
            self._enter(Mode.OFF)
        elif self._sharing.mode is not Mode.LIT:
            await self._begin_stream()
        self._picture = (frame, level)
        await self._send()

    @override
    async def idle(self, black: Frame, level: int) -> None:
        if not self.may_idle:
            await self.show(black, 0)
            return
        self._picture = None
        if self._sender.sending:
            await self._sender.stop()
        self._enter(Mode.IDLE)

    @override
    async def prepare_to_light(self, *, insist: bool) -> None:
        sharing = self._sharing
        if sharing.mode is Mode.LIT and sharing.switch_on:
            await self._wait_for_reading()
        # Under a switch that is off, another program's command darkens the LEDs unseen.
        doubtful = sharing.darkened or (insist and not sharing.switch_on)
        if sharing.mode is Mode.LIT and doubtful:
            sharing.relight()
            self._check_now.set()

    def _enter(self, mode: Mode) -> None:
        if mode is not self._sharing.mode:
            self._sharing.enter(mode)
            self._check_now.set()

    async def _begin_stream(self) -> None:
        """Read the switch before the first packet, to know whether a later off is the owner's."""
        self._enter(Mode.LIT)
        self._settings_due = _now()
        await self._wait_for_reading()
        self._sharing.stream_begins()

    async def _wait_for_reading(self) -> None:
        if not self.available:
            return
        self._check_now.set()
        with suppress(TimeoutError):
            async with asyncio.timeout(LONGEST_WAIT):
                await self._awaiting_reading.wait()

    async def _send(self) -> None:
        if self._picture is None or self._holding_packets:
            return
        frame, level = self._picture
        # Black covers the time until WLED is off. After that it would only power the LEDs' supply.
        if level or self._sender.sending or self._sharing.switch_on:
            self._sharing.streamed = True
            await self._sender.show(frame, level)

    # Reading the board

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
        """Check the board, and report whether it is available. The stream goes on either way."""
        try:
            await self._check()
        except DeviceError as err:
            _LOGGER.debug("Checking WLED failed: %s", err.key)
            if self.available and self._is_harmless(err):
                return
            self._misses += 1
            if self._misses >= _MISSES or not self.available:
                self._report(err)
        else:
            self._misses = 0
            self._report(None)

    def _is_harmless(self, err: DeviceError) -> bool:
        """Return whether only the web server has stalled, as a stream can make it do."""
        return isinstance(err, BusyError) and self._sender.sending and self._sharing.stream_suffices

    async def _check(self) -> None:
        waiting = self._awaiting_reading.batch()
        try:
            status = await self._read_status()
        finally:
            self._awaiting_reading.release(waiting)
        if self.resized:
            return
        await self._take_steps()
        await self._follow_settings(status)

    async def _read_status(self) -> Status:
        status = await self._api.status()
        if status.mac != self._mac:
            self._output.address = None
            raise DeviceError("wled_other_board")
        self._follow_shape(status)
        earlier = self._status
        is_new_address = earlier is None or status.ip != earlier.ip
        if not self.resized and (is_new_address or self._misses or not self._output.address):
            self._output.address = (await self._api.address(status), self._ddp_port)
        restarted = False
        if earlier:
            restarted = status.restarted_since(earlier, _now() - self._status_time)
        if restarted:
            self._settings_due = _now()
        if earlier and (restarted or status.on != earlier.on):
            self.exchanges.note("change", _change, status.on, restarted)
        self.firmware = status.version
        self._status = status
        self._status_time = _now()
        self._sharing.observe(status, restarted=restarted)
        self._keep_who_switched_off()
        return status

    async def _follow_settings(self, status: Status) -> None:
        if self._settings_due is not None and _now() >= self._settings_due:
            await self._read_settings()
        if self._settings_due is None and codec.settings_problems(status, self._settings):
            self._settings_due = _now() + SETTINGS_RETRY
        found = codec.problems(status, self._settings, self._arranged)
        if found != self.problems:
            self.problems = found
            self._changed()

    async def _read_settings(self) -> None:
        """Make the stream fit the settings. If they can't be read, the last ones stay in use."""
        self._settings_due = None
        try:
            settings = await self._api.settings()
        except DeviceError as err:
            _LOGGER.debug("Reading WLED's settings failed: %s", err.key)
            self._settings_due = _now() + SETTINGS_RETRY
            return
        if settings == self._settings:
            return
        self._settings = settings
        self._output.colors = settings.colors
        self._sender.repeat_interval = settings.repeat_interval
        if self._sender.sending:
            await self._send()

    # Commands

    async def _take_steps(self) -> None:
        sharing = self._sharing
        while step := sharing.next_step():
            match step:
                case Step.WAKE:
                    await self._wake()
                case Step.SWITCH_OFF:
                    await self._command(step, codec.SWITCH_OFF)
                    # Black goes on meanwhile, or the effect would show as it fades.
                    await asyncio.sleep(_FADE_WAIT)
                case Step.END_STREAM:
                    await self._sender.stop()
                    await self._command(step, codec.END_LIVE_MODE)
                case Step.HAND_BACK:
                    await self._sender.stop()
                    await self._command(step, codec.hand_back(switch_on=sharing.we_switched_off))
                case Step.REPORT_SWITCH:
                    if self.on_switch:
                        self.on_switch(sharing.switch_on)
                    return

    async def _wake(self) -> None:
        is_precaution = not self._sharing.darkened
        self._holding_packets = True
        try:
            await self._sender.stop()
            await self._command(Step.WAKE, codec.END_LIVE_MODE)
            await asyncio.sleep(_FADE_WAIT)
        except BusyError as err:
            # To try again would interrupt a picture that works.
            if not (err.refused and is_precaution):
                raise
            self._sharing.done(Step.WAKE)
        finally:
            self._holding_packets = False
            await self._send()

    async def _command(self, step: Step, command: dict[str, codec.Json]) -> None:
        self._sharing.attempted(step)
        self._keep_who_switched_off()
        frames_sent = self._output.frames_sent
        await self._api.set_state(command)
        self._sharing.done(step)
        if self._sender.sending or self._output.frames_sent != frames_sent:
            # Packets that left after the command have begun live mode again.
            self._sharing.streamed = True
        self._keep_who_switched_off()

    def _keep_who_switched_off(self) -> None:
        self._keep(switched_off=self._sharing.we_switched_off)
