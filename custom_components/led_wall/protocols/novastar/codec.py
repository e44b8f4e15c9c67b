"""NovaStar frames: requests to bytes, bytes to replies."""

import struct
from dataclasses import dataclass
from enum import IntEnum

ALL_SENDERS = 0xFF
ALL_PORTS = 0xFF
ALL_BOARDS = 0xFFFF
MAX_PAYLOAD = 256
"""Every controller takes this much. A longer read has been seen to return other registers' data."""

_REQUEST_HEAD = b"\x55\xaa"
_REPLY_HEAD = b"\xaa\x55"
_COMPUTER = 0xFE
# head, ack, serial, source, destination, device type, port, board, code, zero, address, length
_HEADER = struct.Struct("<2sBBBBBBHBxIH")
_CHECKSUM_SIZE = 2
_PRESET_STORE = range(0x1351_0101, 0x1351_0200)
"""The bytes after "load preset". Writing there overwrites or deletes a preset."""


class Kind(IntEnum):
    """The device type. One address means something different on each."""

    DIRECT = 0
    """On the link itself: a sending card, or a function card on the serial port."""
    RECEIVER = 1
    FUNCTION = 2


class Ack(IntEnum):
    """The status of a reply."""

    OK = 0
    ABSENT = 1
    REQUEST_CORRUPT = 2
    REPLY_CORRUPT = 3
    INVALID = 4


@dataclass(frozen=True, order=True, slots=True)
class Target:
    """One card, or many when the port or the board is a wildcard. Counts start at 0."""

    kind: Kind
    sender: int = 0
    port: int = 0
    board: int = 0

    @property
    def label(self) -> str:
        """Return sending card, port and place in the chain, counted from 1 as on the panel."""
        if self.kind is Kind.DIRECT:
            return str(self.sender + 1)
        return f"{self.sender + 1}-{self.port + 1}-{self.board + 1}"


@dataclass(frozen=True, slots=True)
class Request:
    """A read of `length` bytes, or a write when there is data."""

    target: Target
    address: int
    length: int
    data: bytes | None = None

    def __post_init__(self) -> None:
        if not 0 < self.length <= MAX_PAYLOAD:
            raise ValueError(f"A request carries 1 to {MAX_PAYLOAD} bytes, not {self.length}")
        if self.data is not None and len(self.data) != self.length:
            raise ValueError(f"Register takes {self.length} bytes, not {len(self.data)}")
        end = self.address + self.length
        if self.data and self.address < _PRESET_STORE.stop and end > _PRESET_STORE.start:
            raise ValueError("A write here would overwrite or delete a preset")

    def encode(self, serial: int) -> bytes:
        """Return the frame, stamped with a serial number that the reply echoes."""
        target = self.target
        body = _HEADER.pack(
            _REQUEST_HEAD,
            0,
            serial,
            _COMPUTER,
            target.sender,
            target.kind,
            target.port,
            target.board,
            self.data is not None,
            self.address,
            self.length,
        ) + (self.data or b"")
        return body + _checksum(body)


@dataclass(frozen=True, slots=True)
class Reply:
    """An answer. Port and board are left out: replies to broadcasts don't echo them."""

    ack: int
    serial: int
    is_write: bool
    address: int
    data: bytes
    """Empty unless the ack is OK: an absent card's reply is padded with believable stale bytes."""

    def answers(self, request: Request, serial: int) -> bool:
        """Tell this request's reply from a late one to an earlier request."""
        is_write = request.data is not None
        return (self.serial, self.is_write, self.address) == (serial, is_write, request.address)


def _checksum(body: bytes | bytearray) -> bytes:
    return ((0x5555 + sum(body[2:])) & 0xFFFF).to_bytes(2, "little")


class ReplyParser:
    """Finds replies in a byte stream that may be split, joined, cut short or noisy."""

    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> list[Reply]:
        """Return the replies that these bytes complete."""
        buffer = self._buffer
        buffer += data
        replies = []
        unfinished: int | None = None
        position = 0
        while (start := buffer.find(_REPLY_HEAD, position)) >= 0:
            end = self._frame_end(start)
            if end is not None and end > len(buffer):
                # Keep searching: a truncated frame must not hold up the next one.
                unfinished = start if unfinished is None else unfinished
            elif end is not None and (reply := _decode(buffer[start:end])):
                replies.append(reply)
                unfinished, position = None, end
                continue
            position = start + 1
        # The last byte may be the first half of a head.
        del buffer[: max(position, len(buffer) - 1) if unfinished is None else unfinished]
        return replies

    def _frame_end(self, start: int) -> int | None:
        """Return where a frame from here would end at the earliest, or None if it is no frame."""
        if len(self._buffer) < start + _HEADER.size:
            return start + _HEADER.size
        *_, code, _, length = _HEADER.unpack_from(self._buffer, start)
        if code > 1 or length > MAX_PAYLOAD:
            return None
        return start + _HEADER.size + (0 if code else int(length)) + _CHECKSUM_SIZE


def _decode(frame: bytearray) -> Reply | None:
    body = frame[:-_CHECKSUM_SIZE]
    if _checksum(body) != frame[-_CHECKSUM_SIZE:]:
        return None
    _, ack, serial, *_, code, address, _ = _HEADER.unpack_from(body)
    data = bytes(body[_HEADER.size :]) if ack == Ack.OK else b""
    return Reply(ack, serial, bool(code), address, data)
