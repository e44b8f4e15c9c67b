"""A TeleCortex controller behind a pty."""

import asyncio
import itertools
import re
import time
from pathlib import Path
from typing import Self

import numpy as np

from simulators.link import Stream
from simulators.png import Picture
from simulators.serial_port import SerialPort

from .firmware import Firmware

UART_BUFFER = 63
WS2812_TIME = 30e-6
"""Seconds to send one LED its colour, during which an AVR has its interrupts off."""
SHOW_LINE = re.compile(rb"M2610\b.*\n")
TELEMETRY = ";LOO: FPS:   0, CMD_RATE:     0 cps, PIX_RATE:       0 pps, QUEUE:  0 / 10"


class TeleCortexSimulator:
    """With `baud=None` it takes any rate, as a Teensy does. Replace `firmware` to swap boards."""

    def __init__(
        self,
        path: Path | str,
        firmware: Firmware | None = None,
        *,
        baud: int | None = None,
        line_rate: int | None = None,
        columns: int | None = None,
    ) -> None:
        self.firmware = firmware or Firmware()
        self.serial = SerialPort(self._serve, path, baud=baud, line_rate=line_rate)
        self.columns = columns
        self.received = 0

        self.silent = False
        self.noise = b""
        self.reply_delay = 0.0
        self.lose: slice | None = None
        """These bytes of the next read that holds pixels go missing."""
        self.overruns = False
        """Like a plain UART, keep only a small buffer of what follows a line of pixels."""
        self.rainbow_overruns = False
        """Like a plain UART, keep only a small buffer of each read while the rainbow plays."""
        self.deaf_while_showing = False
        """Like an AVR with WS2812 LEDs, lose what arrives while a frame goes out to them."""
        self.bytes_missed = 0
        """The bytes lost to those two habits."""
        self.misprints: list[tuple[str, str]] = []
        """Each text is replaced once, in this order, in the next reply that has it."""
        self._unsent: list[str] = []
        self._last_reply = self._deaf_until = 0.0

    async def __aenter__(self) -> Self:
        await self.serial.__aenter__()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self.serial.__aexit__()

    @property
    def visible(self) -> Picture:
        """The colours on show, before gamma, in rows of `columns`."""
        colors = self.firmware.leds.sent
        columns = self.columns or len(colors)
        return np.pad(colors, ((0, -len(colors) % columns), (0, 0))).reshape(-1, columns, 3)

    def power_cycle(self, *, usb: bool = True) -> None:
        """Restart into the rainbow. Native USB hangs up; behind a UART there is only the banner."""
        banner = self.firmware.boot()
        if usb:
            self.serial.unplug()
            self.serial.plug()
        else:
            self._unsent += banner

    async def _serve(self, stream: Stream) -> None:
        for ticks in itertools.count(1):
            while data := await self._read(stream):
                self.received += len(data)
                if not self.silent:
                    heard = self._heard(data)
                    self.bytes_missed += len(data) - len(heard)
                    replies = self.firmware.feed(self._damaged(heard))
                    if replies:
                        self._last_reply = time.monotonic()
                    await self._print(stream, [self._misprinted(line) for line in replies])
            if not self.silent and self.serial.intelligible():
                telemetry = [TELEMETRY] if self.firmware.july or ticks % 10 == 0 else []
                await self._print(stream, ["IDLE", *telemetry])

    async def _read(self, stream: Stream) -> bytes:
        """Return the next bytes, or none after the firmware's idle period."""
        return (
            await stream.read() if await stream.readable(1 if self.firmware.july else 0.1) else b""
        )

    def _heard(self, data: bytes) -> bytes:
        """Return the bytes that the firmware isn't too busy to take."""
        if self.rainbow_overruns and self.firmware.rainbow:
            data = data[:UART_BUFFER]
        if time.monotonic() < self._deaf_until:
            return b""
        if self.deaf_while_showing and (show := SHOW_LINE.search(data)):
            # A pty has no arrival times, and a busy machine reads late. Count from the reply
            # before the command, so that a client which waited long enough is always heard.
            self._deaf_until = self._last_reply + WS2812_TIME * sum(self.firmware.leds.lengths)
            if time.monotonic() < self._deaf_until:
                return data[: show.end()]
        return data

    def _misprinted(self, line: str) -> str:
        if self.misprints and self.misprints[0][0] in line:
            return line.replace(*self.misprints.pop(0), 1)
        return line

    def _damaged(self, data: bytes) -> bytes:
        if b" V" not in data:
            return data
        if self.lose:
            data, self.lose = data[: self.lose.start] + data[self.lose.stop :], None
        first, newline, rest = data.partition(b"\n")
        return first + newline + rest[:UART_BUFFER] if self.overruns else data

    async def _print(self, stream: Stream, lines: list[str]) -> None:
        lines, self._unsent = self._unsent + lines, []
        if lines:
            await asyncio.sleep(self.reply_delay)
            noise, self.noise = self.noise, b""
            await stream.write(noise + "".join(f"{line}\r\n" for line in lines).encode("latin-1"))
