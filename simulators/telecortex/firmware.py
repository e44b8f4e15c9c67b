"""The firmware's line handling, in its July 2018 and its current form."""

import operator
import re
from collections import deque
from collections.abc import Sequence
from functools import reduce

from .leds import CommandError, Leds, in_range, number, payload

STOCK_PANELS = (316, 260, 260, 260)
QUEUE_SIZE = 10
EEPROM_CODE = 1024


class Firmware:
    """Bytes in, lines out. `lacks` are commands to answer with E011."""

    def __init__(
        self, panels: Sequence[int] = STOCK_PANELS, *, july: bool = False, saved_id: int = 0
    ) -> None:
        self.july = july
        self.saved_id = saved_id
        self.eeprom_code = bytearray(b"\xff" * EEPROM_CODE)
        self.eeprom_writes = 0
        self.eeprom_broken = False
        self.lacks: set[str] = set()
        self.hazards: list[str] = []
        self._panels = (*panels, *[0] * (4 - len(panels)))
        self.boot()

    def boot(self) -> list[str]:
        """Start afresh, and return the banner."""
        self.id = self.saved_id
        self.leds = Leds(self._panels, self.hazards)
        self.rainbow = True
        """Whether the start-up rainbow is playing. The first command that succeeds ends it."""
        self._last_line = 0
        self._input = b""
        self._queue: deque[tuple[int | None, str]] = deque()
        self._output: list[str] = []
        banner = ["", ""]
        for slot, length in enumerate(self._panels):
            pins = f"data_pin: {(7, 11)[slot // 2 % 2]}, clk_pin: {13 + slot % 2}"
            banner += [
                ";PAN: Free SRAM 40000",
                f";PAN: initializing PANEL_{slot:02}, {pins}, len: {length}",
            ]
        return banner + [f";SET: {part} Setup: OK" for part in ("Panel", "Queue", "Clock")]

    def feed(self, data: bytes) -> list[str]:
        """Take bytes in, run until idle, and return what was printed."""
        self._input += data.replace(b"\r", b"\n")
        while self._queue or b"\n" in self._input:
            while len(self._queue) < QUEUE_SIZE and b"\n" in self._input:
                line, _, self._input = self._input.partition(b"\n")
                self._receive(line[: 259 if self.july else 1499].decode("latin-1"))
            if self._queue:
                self._execute(*self._queue.popleft())
        output, self._output = self._output, []
        return output

    def _receive(self, line: str) -> None:
        if not (line := line.partition(";")[0].lstrip(" ")):
            return
        numbered = re.match(r"N(\d{0,9}) *", line)
        count = int(numbered[1] or 0) if numbered else None
        if numbered and "M110" in line:
            # The firmware also finds "M110" inside a payload.
            if renumbered := re.search(r"N(\d{0,9})", line[4:]):
                count = int(renumbered[1] or 0)
        elif self.july and count not in (None, self._last_line + 1):
            text = f"Line numbers not sequential. Current: {count}, Previous: {self._last_line}"
            self._refuse(self._last_line + 1, CommandError(10, text), line)
            return
        body, star, given = line.partition("*")
        expected = number(f" S{given}", "S")
        calculated = reduce(operator.xor, body[: len(body) % 256].encode("latin-1"), 0)
        if star and expected != calculated:
            text = (
                f"Checksum mismatch: Client expected: {expected}, Server calculated: {calculated}"
            )
            self._refuse(count, CommandError(19, text), line)
        elif self.july and not star:
            self._refuse(count, CommandError(19, "Checksum missing"), line)
        else:
            self._queue.append((count, body[numbered.end() if numbered else 0 :].rstrip()))
            if count is not None:
                self._last_line = count
                self._output += [f"N{count}: OK"] if self.july else []

    def _refuse(self, count: int | None, error: CommandError, line: str) -> None:
        self._complain(count, error)
        self._output += [f";GSC: Previous command: {line}", f"RS {self._last_line + 1}"]
        self._input = b""

    def _complain(self, count: int | None, error: CommandError) -> None:
        code, text = error.args
        self._output.append(f"{'' if count is None else f'N{count} '}E{code:03}:{text}")

    def _execute(self, count: int | None, command: str) -> None:
        found = re.match(r"([GMP])(\d{1,9})", command)
        code = found[0] if found and found[0] not in self.lacks else ""
        try:
            if not (self._pixels(code, command) or self._settings(code, command, count)):
                kind = " ".join(found.groups()) if found else "? 0"
                raise CommandError(11, f"Unknown Command: {command} ({kind})")  # noqa: TRY301
        except CommandError as error:
            self._complain(self._last_line + 1 if self.july and count is None else count, error)
        else:
            self.rainbow = False

    def _pixels(self, code: str, command: str) -> bool:
        if code in ("M2600", "M2601", "M2602", "M2603"):
            self.leds.write(command, rgb=code[-1] in "02", fill=code[-1] in "23")
        elif code == "M2610":
            self.leds.show()
        elif code == "M110":
            # The firmware sets the number again here, and so forgets the lines queued since.
            self._last_line = number(command, "N")
        elif code == "M9999":
            self._queue.clear()
            self._last_line = 0
        else:
            return False
        return True

    def _settings(self, code: str, command: str, count: int | None) -> bool:
        match code:
            case "P2205":
                self._output.append(f"N{count}: S{self.id}" if count else f"S{self.id}")
            case "M2205":
                self.id = number(command, "S")
            case "M500":
                self._write_eeprom()
                self.saved_id = self.id
            case "M501" | "M502":
                self.id = self.saved_id if code == "M501" else 0
            case "M503":
                self._output.append(f";SET: Controller ID: {self.id}")
            case "M508":
                offset, text = in_range(command, "S", 13, EEPROM_CODE), payload(command)
                self._write_eeprom()
                self.eeprom_code[offset : offset + len(text)] = text
            case "M509":
                memory = b"\xff" * EEPROM_CODE + self.eeprom_code
                rows = (memory[start : start + 16] for start in range(0, 127 * 16, 16))
                self._output += (f";{row.hex(' ')} {row.decode('latin-1')}" for row in rows)
            case _:
                return False
        return True

    def _write_eeprom(self) -> None:
        if self.eeprom_broken:
            raise CommandError(3, "EEPROM write failed")
        self.eeprom_writes += 1
