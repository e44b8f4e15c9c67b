"""Reads a DDP datagram."""

from dataclasses import dataclass
from typing import Self

HEADER = 10
TIMECODE = 4


@dataclass(frozen=True, slots=True)
class Packet:
    """The header's fields, and the data."""

    push: bool
    query: bool
    sequence: int
    rgbw: bool
    id: int
    offset: int
    data: bytes

    @classmethod
    def read(cls, datagram: bytes) -> Self:
        """Raise ValueError if the datagram is malformed."""
        if len(datagram) < HEADER or datagram[0] >> 6 != 1:
            raise ValueError("not a DDP version 1 header")
        flags, sequence, kind, target = datagram[:4]
        data = datagram[HEADER + (TIMECODE if flags & 0x10 else 0) :]
        if len(data) != int.from_bytes(datagram[8:10]):
            raise ValueError("the length field doesn't match the data")
        return cls(
            push=bool(flags & 0x01),
            query=bool(flags & 0x02),
            sequence=sequence & 0x0F,
            rgbw=kind & 0x38 == 0x18,
            id=target,
            offset=int.from_bytes(datagram[4:8]),
            data=data,
        )
