"""The panels, and the commands that write their pixels."""

import base64
import re
from collections.abc import Sequence

import numpy as np

from simulators.png import Picture

LIMIT = 85
GAMMA = np.round(np.outer((np.arange(256) / 255) ** 2.8, (230, 255, 200))).astype(np.uint8)


class CommandError(Exception):
    """A code and a text, as the firmware prints them."""


def parameter(command: str, letter: str) -> str | None:
    """Return what follows a letter, up to the next space."""
    found = re.search(rf" {letter}(\S*)", command)
    return found[1] if found else None


def number(command: str, letter: str) -> int:
    """Read a decimal parameter into 16 bits. Anything that isn't a number reads as 0."""
    digits = re.match(r"-?\d{1,18}", parameter(command, letter) or "")
    return (int(digits[0]) + 0x8000) % 0x10000 - 0x8000 if digits else 0


def in_range(command: str, letter: str, code: int, maximum: int) -> int:
    """Return a parameter from 0 to a maximum."""
    if (value := number(command, letter)) < 0:
        raise CommandError(code, f"{letter} Parameter less than minimum 0: {value}")
    if value > maximum:
        raise CommandError(code, f"{letter} Parameter greater than maximum {maximum}: {value}")
    return value


def payload(command: str) -> bytes:
    """Decode V, which ends at the first character that is no base64."""
    given = parameter(command, "V") or ""
    if not (text := re.split(r"[^A-Za-z0-9+/]", given)[0]):
        raise CommandError(14, "panel payload must not be empty")
    if len(text) % 4:
        problem = "base64 panel payload should be a multiple of 4 bytes"
        raise CommandError(14, f"{problem}. panel_payload ({len(text)}): '{given}'")
    return base64.b64decode(text)


def _corrected(pixels: Picture) -> Picture:
    return np.asarray(GAMMA[pixels, np.arange(3)])


class Leds:
    """All panels end to end. `sent` are the bytes as written, `shown` the same after gamma."""

    def __init__(self, lengths: Sequence[int], hazards: list[str]) -> None:
        self.lengths = tuple(lengths)
        self._hazards = hazards
        count = sum(lengths)
        rainbow = np.sin(np.arange(count)[:, None] / 20 + np.arange(3) * 2.1) * 127 + 128
        self._buffer: Picture = np.stack([rainbow, rainbow]).astype(np.uint8)
        self.sent, self.shown = self._buffer.copy()
        self.shows = 0

    @property
    def light(self) -> Picture:
        """What the LEDs give. With fewer than four panels the firmware forgets its limit."""
        limit = LIMIT if sum(map(bool, self.lengths)) >= 4 else 255
        return np.asarray((self.shown * (limit / 255)).round(), np.uint8)

    def show(self) -> None:
        """Make what was written visible."""
        self.sent, self.shown = self._buffer.copy()
        self.shows += 1

    def write(self, command: str, *, rgb: bool, fill: bool) -> None:
        """Carry out M2600 to M2603. HSV bytes are kept as they are."""
        panel = in_range(command, "Q", 12, len(self.lengths))
        if panel == len(self.lengths):
            self._hazards.append("the slot count as a panel number reaches past the panels")
            return
        length = self.lengths[panel]
        offset = in_range(command, "S", 13, length - 1)
        pixels = np.frombuffer(payload(command), np.uint8).reshape(-1, 3)
        if fill and len(pixels) != 1:
            raise CommandError(
                14, f"encoded panel payload should be 4 chars not: {4 * len(pixels)}"
            )
        if offset + len(pixels) > length:
            raise CommandError(
                14,
                "base64 panel payload too long for panel. panel_payload_len (encoded bytes): "
                f"{4 * len(pixels)} pixel_offset: {offset}, panel_len: {length}",
            )
        start = sum(self.lengths[:panel]) + offset
        sent, stored = self._buffer[:, start : start + (length - offset if fill else len(pixels))]
        sent[:] = pixels
        stored[:] = _corrected(sent) if rgb else sent
        if rgb and fill and pixels.any():
            for index in range(1, len(stored)):
                stored[index] = _corrected(stored[index - 1])
