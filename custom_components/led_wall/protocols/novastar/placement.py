"""Ask the controller where each cabinet sits in the picture."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from . import registers
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import MAX_PAYLOAD, Kind, Target
from .topology import Cabinet

type Boxes = NDArray[np.int32]
"""A row of left, top, width and height for each cabinet."""

_PER_READ = MAX_PAYLOAD // 4
_LONGEST_SIDE = 16384


async def place(client: Client, cabinets: Sequence[Cabinet]) -> tuple[Cabinet, ...]:
    """Return the cabinets with their boxes, or unchanged if the boxes aren't a valid layout.

    These registers aren't documented, and a model that lacks them answers with stale bytes.
    """
    wall: Boxes = np.zeros((0, 4), np.int32)
    for _, of_sender in itertools.groupby(cabinets, lambda cabinet: cabinet.target.sender):
        chains = itertools.groupby(of_sender, lambda cabinet: cabinet.target.port)
        try:
            boxes = np.vstack([await _chain(client, list(chain)) for _, chain in chains])
        except AbsentError, RefusedError, SilenceError:
            return tuple(cabinets)
        if not _is_plausible(boxes):
            return tuple(cabinets)
        if not _is_plausible(np.vstack([wall, boxes])):
            # Each sending card has a video input of its own, and may count from its own corner.
            boxes[:, 0] += (wall[:, 0] + wall[:, 2]).max() - boxes[:, 0].min()
        wall = np.vstack([wall, boxes])
    return tuple(replace(cab, box=box) for cab, box in zip(cabinets, wall.tolist(), strict=True))


async def _chain(client: Client, chain: Sequence[Cabinet]) -> Boxes:
    sender, port = Target(Kind.DIRECT, chain[0].target.sender), chain[0].target.port
    sizes = [await client.read(registers.CABINET_SIZE, cabinet.target) for cabinet in chain]
    positions: list[int] = []
    for start in range(0, len(chain), _PER_READ):
        part = range(start, min(start + _PER_READ, len(chain)))
        positions += await client.read(registers.cabinet_positions(port, part), sender)
    boxes: Boxes = np.hstack([np.reshape(positions, (-1, 2)), sizes], dtype=np.int32)
    if port < len(registers.PORT_AREAS):
        area = await client.read(registers.PORT_AREAS[port], sender)
        if (boxes[:, :2] + boxes[:, 2:] <= area[:2]).all():
            boxes[:, :2] += area[2:]
    return boxes


def _is_plausible(boxes: Boxes) -> bool:
    start, end = boxes[:, :2], boxes[:, :2] + boxes[:, 2:]
    overlaps = ((start[:, None] < end) & (start < end[:, None])).all(axis=2)
    # A box that isn't empty overlaps itself, and must overlap no other.
    return bool(end.max() <= _LONGEST_SIDE and (overlaps == np.eye(len(boxes), dtype=bool)).all())
