"""Read the index of a HEIF file, which lists its pictures and their properties (ISO 23008-12)."""

import io
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field


class _Fields(io.BytesIO):
    """The contents of a box, read field by field."""

    def number(self, size: int) -> int:
        if len(data := self.read(size)) < size:
            raise EOFError
        return int.from_bytes(data)

    def version(self) -> int:
        return self.number(4) >> 24


@dataclass(slots=True)
class Item:
    """A coded picture, a grid of such pictures, or metadata."""

    kind: bytes = b""
    extents: list[memoryview] = field(default_factory=list)
    properties: list[tuple[bytes, bytes]] = field(default_factory=list)
    """Names and values. Cropping, turning and mirroring apply in this order."""
    tiles: list[Item] = field(default_factory=list)
    """A grid's pictures, row by row."""
    auxiliaries: list[Item] = field(default_factory=list)
    """Pictures that belong to this one, such as its transparency or a depth map."""

    def find(self, name: bytes, start: bytes = b"") -> bytes:
        """Return the rest of a property's value after `start`, or no bytes if there is none."""
        values = (value for key, value in self.properties if key == name)
        return next((value[len(start) :] for value in values if value.startswith(start)), b"")

    @property
    def size(self) -> tuple[int, int]:
        """Return the width and height, before cropping and turning."""
        fields = _Fields(self.find(b"ispe")[4:])
        return fields.number(4), fields.number(4)


type _Items = defaultdict[int, Item]


def main_item(data: bytes) -> Item:
    """Return the picture that a file stands for. A damaged index raises a built-in exception."""
    file = memoryview(data)
    meta = dict(_boxes(next(body for name, body in _boxes(file) if name == b"meta")[4:]))
    items: _Items = defaultdict(Item)
    _read_kinds(meta[b"iinf"], items)
    _read_extents(_Fields(meta[b"iloc"]), (file, meta.get(b"idat", file[:0])), items)
    _read_properties(meta[b"iprp"], items)
    if b"iref" in meta:
        _read_references(meta[b"iref"], items)
    primary = _Fields(meta[b"pitm"])
    return items[primary.number(4 if primary.version() else 2)]


def _boxes(data: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    while len(data) >= 8:
        size, start = int.from_bytes(data[:4]) or len(data), 8
        if size == 1:
            size, start = int.from_bytes(data[8:16]), 16
        if size < start:
            raise ValueError("a box is smaller than its header")
        yield bytes(data[4:8]), data[start:size]
        data = data[size:]


def _read_kinds(iinf: memoryview, items: _Items) -> None:
    for _, body in _boxes(iinf[8 if iinf[0] else 6 :]):
        entry = _Fields(body)
        item = items[entry.number(4 if entry.version() > 2 else 2)]
        item.kind = entry.read(6)[2:]


def _read_extents(iloc: _Fields, stores: tuple[memoryview, memoryview], items: _Items) -> None:
    version = iloc.version()
    offset_size, length_size = divmod(iloc.number(1), 16)
    base_size, index_size = divmod(iloc.number(1), 16)
    id_size = 4 if version > 1 else 2
    for _ in range(iloc.number(id_size)):
        item = items[iloc.number(id_size)]
        store = stores[iloc.number(2) & 15 if version else 0]
        iloc.number(2)  # Another file that holds the data, which is never followed.
        base, count = iloc.number(base_size), iloc.number(2)
        # An extent without a length runs to the end, so there can be only one.
        for _ in range(count if length_size else 1):
            iloc.number(index_size if version else 0)
            start, length = base + iloc.number(offset_size), iloc.number(length_size)
            if start + length > len(store):
                raise EOFError
            item.extents.append(store[start : start + length if length else None])
        if sum(map(len, item.extents)) > len(store):
            raise ValueError("an item is larger than its file")


def _read_properties(iprp: memoryview, items: _Items) -> None:
    known = [(name, bytes(body)) for name, body in _boxes(dict(_boxes(iprp))[b"ipco"])]
    for ipma in (_Fields(body) for name, body in _boxes(iprp) if name == b"ipma"):
        version, flags = ipma.number(1), ipma.number(3)
        # An index counts from 1. Its top bit says whether the property is essential.
        size, mask = (2, 0x7FFF) if flags & 1 else (1, 0x7F)
        for _ in range(ipma.number(4)):
            item = items[ipma.number(4 if version else 2)]
            indexes = [ipma.number(size) & mask for _ in range(ipma.number(1))]
            item.properties += [known[index - 1] for index in indexes if index]


def _read_references(iref: memoryview, items: _Items) -> None:
    id_size = 4 if iref[0] else 2
    for name, body in _boxes(iref[4:]):
        fields = _Fields(body)
        item = items[fields.number(id_size)]
        others = [items[fields.number(id_size)] for _ in range(fields.number(2))]
        if name == b"dimg":
            item.tiles = others
        elif name == b"auxl":
            for other in others:
                other.auxiliaries.append(item)
