"""TeleCortex lines as the firmware really reads and writes them: all numbers are decimal."""

import base64
import re
from dataclasses import dataclass
from enum import IntEnum, StrEnum

BAUD_RATES = (57600, 1000000, 115200)
MOST_PIXELS = 59
"""The most pixels that fit on an unnumbered line."""
LARGEST_NUMBER = 32767

_LONGEST_CHECKED = 255
"""The firmware's checksum covers only the first (length modulo 256) bytes of a line."""
_LAST_LINE = 99_999_999
"""With a higher line number, the firmware truncates the labels of its errors."""
_LONGEST_REPLY = 2048


class Code(StrEnum):
    """Every documented command. The firmware answers those marked E011 with that error."""

    SET_LINE_NUMBER = "M110"
    SAVE_SETTINGS = "M500"
    LOAD_SETTINGS = "M501"
    RESET_SETTINGS = "M502"
    PRINT_SETTINGS = "M503"
    WRITE_EEPROM = "M508"
    DUMP_EEPROM = "M509"
    GET_ID = "P2205"
    SET_ID = "M2205"
    WRITE_RGB = "M2600"
    WRITE_HSV = "M2601"
    FILL_RGB = "M2602"
    FILL_HSV = "M2603"
    SHOW = "M2610"
    GET_PANEL_COUNT = "P2206"  # E011
    DUMP_RGB = "P2600"  # E011
    DUMP_HSV = "P2601"  # E011
    SHOW_PANEL = "M2611"  # E011


class Problem(IntEnum):
    """The error codes."""

    WARNING = 1
    MEMORY = 2
    EEPROM = 3
    PANEL_CONFIG = 5
    LINE_NUMBER = 10
    COMMAND = 11
    PANEL = 12
    NUMBER = 13
    PAYLOAD = 14
    CHECKSUM = 19


@dataclass(frozen=True, slots=True)
class Command:
    """One line. `number` is an offset, an ID, or for M110 the new line number."""

    code: Code
    panel: int | None = None
    number: int | None = None
    payload: bytes = b""
    line: int | None = None

    def encode(self) -> bytes:
        """Return the line with its checksum. Raise ValueError if a firmware bug would spoil it."""
        renumbers = self.code is Code.SET_LINE_NUMBER
        if self.code is Code.FILL_RGB and any(self.payload):
            raise ValueError("An RGB fill applies gamma again at each pixel, so only black works")
        if not renumbers and abs(self.number or 0) > LARGEST_NUMBER:
            raise ValueError("S must fit 16 bits")
        if len(self.payload) % 3:
            raise ValueError("The firmware takes no base64 padding")
        text = f"{self.code} " if self.line is None else f"N{self.line} {self.code} "
        if self.panel is not None:
            text += f"Q{self.panel} "
        if self.number is not None:
            text += f"{'N' if renumbers else 'S'}{self.number} "
        if self.payload:
            text += f"V{base64.b64encode(self.payload).decode()} "
        if self.line is not None and (self.line > _LAST_LINE or ("M110" in text) != renumbers):
            raise ValueError("The firmware would misread this line's number")
        if len(body := text.encode()) > _LONGEST_CHECKED:
            raise ValueError("The line is too long for a checksum")
        return b"%b*%d\n" % (body, _checksum(body))


def _checksum(body: bytes) -> int:
    """Return the XOR of up to 256 bytes. Folding one large number is several times quicker."""
    value = int.from_bytes(body)
    for bits in (1024, 512, 256, 128, 64, 32, 16, 8):
        value ^= value >> bits
    return value & 0xFF


@dataclass(frozen=True, slots=True)
class Ok:
    """A numbered line is queued, and may still fail. Only the July 2018 firmware says so."""

    line: int


@dataclass(frozen=True, slots=True)
class Value:
    """The answer to a query."""

    value: int
    line: int | None = None


@dataclass(frozen=True, slots=True)
class Failure:
    """An error. The July 2018 firmware invents a line number for lines without one."""

    code: int
    text: str
    line: int | None = None

    @property
    def bounds(self) -> tuple[int, int] | None:
        """Return the maximum and the value given, if it is about a parameter that is too large."""
        found = re.search(r"maximum (-?\d{1,5}): (\d{1,5})$", self.text)
        return (int(found[1]), int(found[2])) if found else None


@dataclass(frozen=True, slots=True)
class Resend:
    """The firmware has dropped all unread input, and wants this line next."""

    line: int


@dataclass(frozen=True, slots=True)
class Idle:
    """The queue is empty at this instant, which acknowledges nothing."""


@dataclass(frozen=True, slots=True)
class Comment:
    """Telemetry, a dump, or a line of the boot banner."""

    text: str

    @property
    def is_boot(self) -> bool:
        """Return whether the controller has just started."""
        return "Setup: OK" in self.text


type Reply = Ok | Value | Failure | Resend | Idle | Comment

_ANSWER = re.compile(r"(?:N(\d{1,10}):? )?(?:(OK)|S(-?\d{1,10})|E(\d{3}):(.*))")


def _decode(text: str) -> Reply | None:
    if text.startswith(";"):
        return Comment(text[1:])
    if found := re.fullmatch(r"RS (\d{1,10})", text):
        return Resend(int(found[1]))
    if not (found := _ANSWER.fullmatch(text)):
        return Idle() if text == "IDLE" else None
    line = None if found[1] is None else int(found[1])
    if found[2]:
        return Ok(line or 0)
    return Value(int(found[3]), line) if found[3] else Failure(int(found[4]), found[5], line)


class ReplyParser:
    """Finds replies in a byte stream, and passes over lines that are none."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, data: bytes) -> list[Reply]:
        """Return the replies that these bytes complete."""
        *lines, rest = (self._rest + data).split(b"\n")
        self._rest = rest[:_LONGEST_REPLY]
        # An EEPROM dump holds bytes that are no UTF-8.
        replies = (_decode(line[:_LONGEST_REPLY].decode("latin-1").strip()) for line in lines)
        return [reply for reply in replies if reply]
