"""A TeleCortex controller behind a pty."""

import asyncio
import itertools
from pathlib import Path
from typing import Self

import numpy as np

from simulators.link import Stream
from simulators.png import Picture
from simulators.serial_port import SerialPort

from .firmware import Firmware

UART_BUFFER = 64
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
        self._unsent: list[str] = []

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
                    await self._print(stream, self.firmware.feed(self._damaged(data)))
            if not self.silent and self.serial.intelligible():
                telemetry = [TELEMETRY] if self.firmware.july or ticks % 10 == 0 else []
                await self._print(stream, ["IDLE", *telemetry])

    async def _read(self, stream: Stream) -> bytes:
        """Return the next bytes, or none after the firmware's idle period."""
        return (
            await stream.read() if await stream.readable(1 if self.firmware.july else 0.1) else b""
        )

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
