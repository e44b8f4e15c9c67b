"""Ask the controller where each cabinet sits in the picture."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from . import registers
from .client import AbsentError, Client, RefusedError, SilenceError
from .codec import MAX_PAYLOAD, Kind, Target
from .models import model
from .topology import Cabinet, Sender

type Boxes = NDArray[np.int32]
"""A row of left, top, width and height for each cabinet."""

_PER_READ = MAX_PAYLOAD // 4
_LONGEST_SIDE = 16384


async def place(
    client: Client, senders: Sequence[Sender], cabinets: Sequence[Cabinet]
) -> tuple[Cabinet, ...]:
    """Return the cabinets with their boxes, or unchanged if the boxes aren't a valid layout.

    These registers aren't documented, and a model that lacks them answers with stale bytes.
    """
    wall: Boxes = np.zeros((0, 4), np.int32)
    for index, of_sender in itertools.groupby(cabinets, lambda cabinet: cabinet.target.sender):
        chains = itertools.groupby(of_sender, lambda cabinet: cabinet.target.port)
        try:
            ports = {port: await _chain(client, list(chain)) for port, chain in chains}
            boxes = await _join(client, senders[index], ports)
        except AbsentError, RefusedError, SilenceError:
            return tuple(cabinets)
        if boxes is None:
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
    return boxes


async def _join(client: Client, sender: Sender, ports: Mapping[int, Boxes]) -> Boxes | None:
    """Move each port's boxes into its area. None if that gives no valid layout."""
    for first in model(sender.model).area_tables:
        moved = []
        for port, boxes in ports.items():
            register = registers.port_area(port, first_in_second_table=first)
            area = await client.read(register, sender.target)
            fits = (boxes[:, :2] + boxes[:, 2:] <= area[:2]).all()
            moved.append(boxes + np.array([*area[2:], 0, 0], np.int32) if fits else boxes)
        if _is_plausible(joined := np.vstack(moved)):
            return joined
    return None


def _is_plausible(boxes: Boxes) -> bool:
    start, end = boxes[:, :2], boxes[:, :2] + boxes[:, 2:]
    overlaps = ((start[:, None] < end) & (start < end[:, None])).all(axis=2)
    # A box that isn't empty overlaps itself, and must overlap no other.
    return bool(end.max() <= _LONGEST_SIDE and (overlaps == np.eye(len(boxes), dtype=bool)).all())
