"""Requests in, replies out."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

HEADER = struct.Struct("<2s6BHBxIH")
REQUEST_HEAD = b"\x55\xaa"
REPLY_HEAD = b"\xaa\x55"
COMPUTER = 0xFE
ALL = 0xFF
ALL_BOARDS = 0xFFFF
READ, WRITE = 0, 1
ON_LINK, RECEIVING_CARD, FUNCTION_CARD = 0, 1, 2
# No model takes this much, so a header that announces more is noise.
LONGEST_WRITE = 4096


class Ack(IntEnum):
    """A reply's result."""

    OK = 0
    TIMEOUT = 1
    BAD_CHECKSUM = 2
    INVALID = 4


def _checksum(frame: bytes | bytearray) -> bytes:
    return ((0x5555 + sum(frame[2:])) & 0xFFFF).to_bytes(2, "little")


@dataclass(frozen=True, slots=True)
class Request:
    """A decoded request."""

    serial: int
    destination: int
    device_type: int
    port: int
    board: int
    code: int
    address: int
    length: int
    data: bytes
    intact: bool

    @property
    def is_write(self) -> bool:
        """Whether it is a write."""
        return self.code == WRITE

    @property
    def is_broadcast(self) -> bool:
        """Whether it names every port or every board."""
        return self.port == ALL or self.board == ALL_BOARDS

    def touches(self, address: int, length: int = 1) -> bool:
        """Whether it covers any of these bytes."""
        return self.address < address + length and address < self.address + self.length

    def reply(self, ack: Ack, data: bytes = b"", *, length: int | None = None) -> bytes:
        """Encode the reply. `length` makes the length field disagree with the data."""
        route = (self.destination, COMPUTER, self.device_type, self.port, self.board)
        length = len(data) if length is None else length
        header = HEADER.pack(REPLY_HEAD, ack, self.serial, *route, self.code, self.address, length)
        return header + data + _checksum(header + data)


def take_requests(buffer: bytearray) -> Iterator[Request]:
    """Remove whole requests from the buffer, and any noise before them."""
    while len(buffer) >= HEADER.size:
        head, _, serial, source, target, kind, port, board, code, address, length = (
            HEADER.unpack_from(buffer)
        )
        carried = length if code == WRITE else 0
        if head != REQUEST_HEAD or source != COMPUTER or carried > LONGEST_WRITE:
            del buffer[0]
            continue
        end = HEADER.size + carried
        if len(buffer) < end + 2:
            return
        data = bytes(buffer[HEADER.size : end])
        intact = buffer[end : end + 2] == _checksum(buffer[:end])
        del buffer[: end + 2]
        yield Request(serial, target, kind, port, board, code, address, length, data, intact)
